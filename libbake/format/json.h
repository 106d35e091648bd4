// The only door to nlohmann JSON, whose header is too heavy to include widely.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "bake/format/vector.h"

namespace bake {

struct JsonMember;

/// A JSON value whose objects keep their order. Asking for the wrong type throws an Error; an absent value is null,
/// and gives the fallback.
class Json {
public:
    enum class Kind { Null, Boolean, Number, String, Array, Object };

    Json();
    Json(bool value);
    Json(double value);
    /// Written with the fewest digits that give the same float.
    Json(float value);
    template <class Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
    Json(Integer value) : Json(double(value)) {}
    Json(std::string value);
    Json(const char* value);
    Json(Vec3 value);
    Json(const Json&);
    Json(Json&&) noexcept;
    Json& operator=(const Json&);
    Json& operator=(Json&&) noexcept;
    ~Json();

    static Json array(std::initializer_list<Json> items = {});
    static Json object(std::initializer_list<JsonMember> members = {});
    template <class Container>
    static Json arrayOf(const Container& values) {
        Json result = array();
        for (const auto& value : values) result.push(value);
        return result;
    }

    /// Refuses nesting past kMaxNesting. Numbers are written back as they were spelled.
    static Json parse(std::string_view text);
    /// `indented` puts the first two levels on lines of their own. Bytes that are not UTF-8 become U+FFFD.
    std::string dump(bool indented = true) const;

    Kind kind() const { return kind_; }
    bool null() const { return kind_ == Kind::Null; }
    bool has(std::string_view key) const { return !(*this)[key].null(); }
    size_t size() const { return items_.size(); }

    /// Null if this is no object or has no such key.
    const Json& operator[](std::string_view key) const;
    /// Throws past the end.
    const Json& operator[](size_t index) const;
    const std::vector<Json>& items() const;
    const std::vector<JsonMember>& members() const;

    double number() const;
    float real(float fallback) const { return null() ? fallback : float(number()); }
    /// A whole number from 0 to 2^53.
    size_t index() const;
    size_t index(size_t fallback) const { return null() ? fallback : index(); }
    bool flag(bool fallback = false) const;
    std::string text(std::string_view fallback = {}) const;
    Vec3 vec3(Vec3 fallback = {}) const;

    /// For changing: adds the key if it is absent, and turns null into an object. Adding moves the other members.
    Json& at(std::string_view key);
    Json& at(size_t index);
    std::vector<Json>& editItems();
    std::vector<JsonMember>& editMembers();
    /// Turns null into an array, and returns the new item's index.
    size_t push(Json item);
    void erase(std::string_view key);

private:
    friend class JsonBuilder;
    void require(Kind kind, const char* name) const;
    void write(std::string& out, int depth) const;

    Kind kind_ = Kind::Null;
    double number_ = 0;
    std::string text_;
    std::vector<Json> items_;
    std::vector<JsonMember> members_;
};

struct JsonMember {
    std::string key;
    Json value;
};

/// Throws unless `file` states a `format_version` that this release reads.
void requireFormatVersion(const Json& file);

}  // namespace bake
