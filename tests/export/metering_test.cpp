#include "bake/export/flat_light.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

TEST_CASE("a sunlit outside is not burnt out for a larger dim inside, and a small patch of sun changes nothing") {
    const auto meteredWith = [](size_t sunlit) {
        std::vector<Vec3> samples(100, Vec3::all(1));
        std::fill_n(samples.begin(), sunlit, Vec3::all(1000));
        return meteredLuminance(samples);
    };
    CHECK(meteredWith(30) == Approx(250));
    CHECK(meteredWith(5) == Approx(1));
}

}  // namespace
}  // namespace bake::test
