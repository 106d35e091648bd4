#include "bake/transport/accumulator.h"

namespace bake {

void Accumulator::addReflections(size_t patch, std::span<const Reflection> reflections, const LayerTable& surfelLight) {
    std::vector<Arrival> arrivals;
    for (const Reflection& reflection : reflections) {
        arrivals.clear();
        for (const LayerValue& light : surfelLight[reflection.surfel]) {
            if (light.value() == Vec3{}) continue;
            arrivals.push_back(
                {reflection.direction, light.value() * reflection.weight, light.layer(), reflection.part});
        }
        add(patch, arrivals);
    }
}

}  // namespace bake
