#include "bake/format/json.h"

#include <charconv>

#include "bake/format/error.h"

namespace bake {
namespace {

template <class Number>
std::string shortest(Number value) {
    if (!std::isfinite(value)) return "null";
    char text[40];
    const bool whole = value == std::floor(value) && std::abs(value) < 1e16;
    return {text, whole ? std::to_chars(text, text + sizeof text, int64_t(value)).ptr
                        : std::to_chars(text, text + sizeof text, value).ptr};
}

}  // namespace

Json::Json() = default;
Json::Json(bool value) : kind_(Kind::Boolean), number_(value), text_(value ? "true" : "false") {}
Json::Json(double value) : kind_(Kind::Number), number_(value), text_(shortest(value)) {}
Json::Json(float value) : kind_(Kind::Number), number_(value), text_(shortest(value)) {}
Json::Json(std::string value) : kind_(Kind::String), text_(std::move(value)) {}
Json::Json(const char* value) : Json(std::string(value)) {}
Json::Json(Vec3 value) : Json(array({value.x, value.y, value.z})) {}
Json::Json(const Json&) = default;
Json::Json(Json&&) noexcept = default;
Json& Json::operator=(const Json&) = default;
Json& Json::operator=(Json&&) noexcept = default;
Json::~Json() = default;

Json Json::array(std::initializer_list<Json> items) {
    Json result;
    result.editItems() = items;
    return result;
}

Json Json::object(std::initializer_list<JsonMember> members) {
    Json result;
    result.editMembers() = members;
    return result;
}

void Json::require(Kind kind, const char* name) const {
    if (kind_ == kind) return;
    throwError("expected ", name, ", but found ", null() ? "nothing" : dump(false).substr(0, 40));
}

const Json& Json::operator[](std::string_view key) const {
    static const Json absent;
    for (const JsonMember& member : members_) {
        if (member.key == key) return member.value;
    }
    return absent;
}

const Json& Json::operator[](size_t index) const {
    if (index >= items().size()) throwError("index ", index, " is past the end of a list of ", size());
    return items_[index];
}

const std::vector<Json>& Json::items() const {
    if (!null()) require(Kind::Array, "a list");
    return items_;
}

const std::vector<JsonMember>& Json::members() const {
    if (!null()) require(Kind::Object, "an object");
    return members_;
}

double Json::number() const {
    require(Kind::Number, "a number");
    return number_;
}

size_t Json::index() const {
    if (!(number() >= 0 && number_ <= 0x1p53) || number_ != std::floor(number_)) {
        throwError("expected a whole number that is not negative, but found ", text_);
    }
    return size_t(number_);
}

bool Json::flag(bool fallback) const {
    if (null()) return fallback;
    require(Kind::Boolean, "true or false");
    return number_ != 0;
}

std::string Json::text(std::string_view fallback) const {
    if (null()) return std::string(fallback);
    require(Kind::String, "a string");
    return text_;
}

Vec3 Json::vec3(Vec3 fallback) const {
    return null() ? fallback : Vec3{(*this)[0].real(0), (*this)[1].real(0), (*this)[2].real(0)};
}

std::vector<Json>& Json::editItems() {
    if (null()) kind_ = Kind::Array;
    require(Kind::Array, "a list");
    return items_;
}

std::vector<JsonMember>& Json::editMembers() {
    if (null()) kind_ = Kind::Object;
    require(Kind::Object, "an object");
    return members_;
}

Json& Json::at(std::string_view key) {
    for (JsonMember& member : editMembers()) {
        if (member.key == key) return member.value;
    }
    members_.push_back({std::string(key), {}});
    return members_.back().value;
}

Json& Json::at(size_t index) { return const_cast<Json&>((*this)[index]); }

size_t Json::push(Json item) {
    editItems().push_back(std::move(item));
    return size() - 1;
}

void Json::erase(std::string_view key) {
    std::erase_if(members_, [&](const JsonMember& member) { return member.key == key; });
}

void requireFormatVersion(const Json& file) {
    if (!file.has("format_version")) throwError("it has no format_version, so no bake wrote it");
    const size_t version = file["format_version"].index();
    if (version != 1) throwError("its format_version is ", version, ", which needs a newer release");
}

}  // namespace bake
