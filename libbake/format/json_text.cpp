// Json from and to text.
#include <nlohmann/json.hpp>

#include "bake/format/error.h"
#include "bake/format/json.h"
#include "bake/format/limits.h"

namespace bake {

class JsonBuilder : public nlohmann::json_sax<nlohmann::json> {
public:
    Json root;

    bool null() override { return add({}); }
    bool boolean(bool value) override { return add(value); }
    bool number_integer(int64_t value) override { return number_float(double(value), std::to_string(value)); }
    bool number_unsigned(uint64_t value) override { return number_float(double(value), std::to_string(value)); }
    bool number_float(double value, const std::string& spelling) override {
        Json number;
        number.kind_ = Json::Kind::Number;
        number.number_ = value;
        number.text_ = spelling;
        return add(std::move(number));
    }
    bool string(std::string& value) override { return add(std::move(value)); }
    bool binary(binary_t&) override { return false; }
    bool start_object(size_t) override { return open(Json::object()); }
    bool start_array(size_t) override { return open(Json::array()); }
    bool end_object() override { return end_array(); }
    bool end_array() override {
        Json done = std::move(open_.back());
        open_.pop_back();
        return add(std::move(done));
    }
    bool key(std::string& name) override {
        open_.back().members_.push_back({std::move(name), {}});
        return true;
    }
    bool parse_error(size_t position, const std::string&, const nlohmann::json::exception&) override {
        throwError("its JSON is cut off or malformed at byte ", position);
    }

private:
    bool open(Json container) {
        if (open_.size() >= kMaxNesting) throwError("its JSON is nested past the limit of ", kMaxNesting, " levels");
        open_.push_back(std::move(container));
        return true;
    }

    bool add(Json value) {
        if (open_.empty()) {
            root = std::move(value);
        } else if (open_.back().kind() == Json::Kind::Array) {
            open_.back().push(std::move(value));
        } else {
            open_.back().members_.back().value = std::move(value);
        }
        return true;
    }

    std::vector<Json> open_;
};

namespace {

std::string inQuotes(const std::string& text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

constexpr int kIndentedLevels = 2;

}  // namespace

Json Json::parse(std::string_view text) {
    JsonBuilder builder;
    nlohmann::json::sax_parse(text.data(), text.data() + text.size(), &builder);
    return std::move(builder.root);
}

void Json::write(std::string& out, int depth) const {
    if (kind_ != Kind::Array && kind_ != Kind::Object) {
        out += null() ? "null" : kind_ == Kind::String ? inQuotes(text_) : text_;
        return;
    }
    const bool list = kind_ == Kind::Array;
    const size_t count = list ? items_.size() : members_.size();
    const bool lines = depth < kIndentedLevels && count > 0 && !(list && items_[0].kind_ == Kind::Number);
    out += list ? '[' : '{';
    for (size_t i = 0; i < count; ++i) {
        if (i > 0) out += ',';
        if (lines) out.append("\n").append(2 * size_t(depth + 1), ' ');
        if (!list) out.append(inQuotes(members_[i].key)).append(lines ? ": " : ":");
        (list ? items_[i] : members_[i].value).write(out, depth + 1);
    }
    if (lines) out.append("\n").append(2 * size_t(depth), ' ');
    out += list ? ']' : '}';
}

std::string Json::dump(bool indented) const {
    std::string out;
    write(out, indented ? 0 : kIndentedLevels);
    if (indented) out += '\n';
    return out;
}

}  // namespace bake
