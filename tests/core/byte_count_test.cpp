#include "bake/core/byte_count.h"

#include "support/fixtures.h"

namespace bake::test {
namespace {

TEST_CASE("a size is told in the largest unit that it fills") {
    CHECK(byteCountText(0) == "0 bytes");
    CHECK(byteCountText(999) == "999 bytes");
    CHECK(byteCountText(1000) == "1.0 kB");
    CHECK(byteCountText(4'649'000) == "4.6 MB");
    CHECK(byteCountText(5'368'709'120) == "5.37 GB");
}

}  // namespace
}  // namespace bake::test
