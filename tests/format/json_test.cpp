#include "bake/format/json.h"

#include "bake/core/base64.h"
#include "bake/core/names.h"
#include "bake/core/sampling.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

TEST_CASE("JSON keeps its order and the spelling of its numbers") {
    const std::string text = R"({"z":[1.50,18446744073709551615,-3,1e-7],"a":{"é\n":null,"t":true}})";
    CHECK(Json::parse(text).dump(false) == text);
    CHECK(Json::parse(Json::parse(text).dump()).dump(false) == text);
}

TEST_CASE("any float survives JSON") {
    Random random(1);
    for (int i = 0; i < 2000; ++i) {
        const float value = random.uniform(-1, 1) * std::exp2(random.uniform(-60, 60));
        REQUIRE(Json::parse(Json(value).dump()).real(0) == value);
    }
}

TEST_CASE("JSON of the wrong type or past the nesting limit is refused") {
    CHECK_THAT(errorOf([] { Json::parse(std::string(100000, '[')); }), Contains("limit of 1000"));
    CHECK_THAT(errorOf([] { Json::parse("1.5").index(); }), Contains("whole number"));
    CHECK_THAT(errorOf([] { Json::parse("[1]")[1]; }), Contains("past the end"));
    CHECK_THAT(errorOf([] { requireFormatVersion(Json::parse(R"({"format_version":2})")); }),
               Contains("newer release"));
}

TEST_CASE("base64 matches RFC 4648") {
    for (const auto& pair :
         {std::pair<std::string, std::string>{"f", "Zg=="}, {"fo", "Zm8="}, {"foobar", "Zm9vYmFy"}}) {
        CHECK(encodeBase64(asBytes(pair.first)) == pair.second);
        CHECK(asText(decodeBase64(pair.second)) == pair.first);
    }
}

TEST_CASE("a name never becomes a path or markup") {
    CHECK(safeName("../a/b") == "___a_b");
    CHECK(safeName("台所 (école)/हिंदी") == "台所__école__हिंदी");
    CHECK(safeName("a\xE2\x80\xAEz\xFF\xC0\xAF") == "a_z___");
    CHECK(safeName(std::string(199, 'a') + "é").size() == 199);
    CHECK(safeName("Lamp-1_a") == "Lamp-1_a");
    CHECK(escapedForMarkup("<b>&\"\xff") == "&#60;b&#62;&#38;&#34;\xEF\xBF\xBD");
}

}  // namespace
}  // namespace bake::test
