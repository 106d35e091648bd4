#include "bake/core/machine_memory.h"
#include "baked.h"

namespace bake::test {
namespace {

TEST_CASE("a bake that would not fit in memory is refused, with a size that does") {
    constexpr double kRoom = 1e9;
    Scene scene = floorScene();
    addLight(scene, {.name = "lamp", .position = {0, 1, 0}, .intensity = {1, 1, 1}});
    const LightmapSettings settings{.samples = 2, .mostRounds = 1, .bounces = 0, .mostBytes = residentMemory() + kRoom};
    // 67 million texels of 75 to 85 bytes each. Half of the room then holds about 2,500 a side.
    CHECK_THROWS_WITH(Baked(scene, {.size = 8192, .settings = settings}),
                      Catch::Matches("this bake needs about [45]\\.?[0-9]* GB.*use --size 2[0-9]{3}, or .*"));
    CHECK_NOTHROW(Baked(scene, {.size = 64, .settings = settings}));
}

}  // namespace
}  // namespace bake::test
