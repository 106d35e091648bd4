#include "bake/probes/trace_probe.h"

#include "bake/probes/key_lights.h"
#include "bake/probes/walls.h"

namespace bake {
namespace {

/// No denoiser helps a probe, and it has nine coefficients to find.
constexpr uint32_t kRaysForSample = 32;
/// A probe on the ground sees no back at all, and one under it sees backs in half of its sphere.
constexpr float kBuriedShare = 0.4f;

class ProbeAccumulator : public Accumulator {
public:
    ProbeAccumulator(const Lights& lights, Vec3 position, float spacing, TracedProbe& probe)
        : keys_(chooseKeyLights(lights)), position_(position), spacing_(spacing), probe_(probe) {}

    void add(size_t /*patch*/, std::span<const Arrival> arrivals) override {
        for (const Arrival& arrival : arrivals) {
            const auto* lamp = dynamic_cast<const Lamp*>(arrival.source);
            ProbeLayer& layer = probe_.layerAt(arrival.layer);
            IrradianceSh& sh = std::ranges::count(keys_, lamp) > 0 ? layer.keyed : layer.ambient;
            // The values add up to the mean radiance, and addToSh() wants radiance times solid angle.
            addToSh(sh, arrival.direction, arrival.value * (4 * kPi * nearness(lamp)));
        }
    }

private:
    /// A probe that happens to stand by a lamp would flood its whole cell, so the lamp counts as half a spacing away.
    float nearness(const Lamp* lamp) const {
        if (lamp == nullptr) return 1;
        return std::min(square(2 * lamp->punctual.at(position_).distance / spacing_), 1.0f);
    }

    std::vector<const Lamp*> keys_;
    Vec3 position_;
    float spacing_;
    TracedProbe& probe_;
};

}  // namespace

TracedProbe traceProbe(const Transport& transport, const ProbeGrid& grid, size_t index, int samples) {
    constexpr uint64_t kGatherStream = 3;
    const ShadingPoint point{nudgedProbe(grid.positionOf(index), grid.spacing)};
    const Patch patch{{&point, 1}};
    TracedProbe probe;
    ProbeAccumulator accumulator(transport.lights, point.origin, grid.spacing, probe);
    const RaySet set{kRaysForSample * uint32_t(samples), Random(index, kGatherStream).uniform2()};
    probe.buried = transport.gatherer().gather(patch, set, 0, accumulator) > kBuriedShare;
    const ShadowSettings shadows{.rays = std::max(uint32_t(samples), kRaysForSample), .leaveToChance = false};
    transport.addSmallLights({&patch, 1}, {}, shadows, index, accumulator);
    return probe;
}

}  // namespace bake
