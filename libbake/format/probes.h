// The contents of probes.bin and probes.json, and of their keyed twins. docs/formats.md describes the files.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "bake/format/bytes.h"
#include "bake/format/free_distances.h"
#include "bake/format/key_light.h"

namespace bake {

/// Irradiance / pi as nine RGB coefficients, to be weighted by shPolynomials(normal).
using IrradianceSh = std::array<Vec3, 9>;

constexpr std::array<float, 9> shPolynomials(Vec3 n) {
    return {1, n.y, n.z, n.x, n.x * n.y, n.y * n.z, 3 * n.z * n.z - 1, n.x * n.z, n.x * n.x - n.y * n.y};
}

constexpr Vec3 evaluateSh(const IrradianceSh& sh, Vec3 normal) {
    const std::array<float, 9> weights = shPolynomials(normal);
    Vec3 sum;
    for (size_t i = 0; i < sh.size(); ++i) sum += sh[i] * weights[i];
    return sum;
}

/// Adds light that arrives from the unit vector `toLight`. `energy` is its radiance times its solid angle.
inline void addToSh(IrradianceSh& sh, Vec3 toLight, Vec3 energy) {
    // Each basis function's squared normalisation, times its band's share of the cosine lobe: 1, 2/3, 1/4.
    constexpr float kFactors[] = {1 / 4.f,   1 / 2.f,  1 / 2.f,   1 / 2.f,  15 / 16.f,
                                  15 / 16.f, 5 / 64.f, 15 / 16.f, 15 / 64.f};
    const std::array<float, 9> basis = shPolynomials(toLight);
    for (size_t i = 0; i < sh.size(); ++i) sh[i] += energy * (basis[i] * kFactors[i] / kPi);
}

/// Probe (x, y, z) stands at origin + spacing * (x, y, z).
struct ProbeGrid {
    Vec3 origin;
    float spacing = 0;
    std::array<int, 3> counts{};
    std::vector<std::string> lights;  ///< The dynamic lights, in the order of Receivers::lights.
    std::vector<IrradianceSh> sh;     ///< The static layer, then one for each light. In a layer x runs fastest, then y.

    std::vector<KeyLight> keyLights;  ///< Their direct light is not in `sh`.

    std::vector<FreeDistances> freeDistances;  ///< One for each probe, or none if the walls are not known.

    size_t probeCount() const { return size_t(counts[0]) * size_t(counts[1]) * size_t(counts[2]); }
    std::array<int, 3> cellOf(size_t index) const {
        return {int(index % counts[0]), int(index / counts[0] % counts[1]), int(index / counts[0] / counts[1])};
    }
    Vec3 positionOf(size_t index) const {
        const auto [x, y, z] = cellOf(index);
        return origin + Vec3{float(x), float(y), float(z)} * spacing;
    }
    void move(Vec3 step) {
        origin += step;
        for (KeyLight& light : keyLights) light.position += step;
    }
};

std::string probesJson(const ProbeGrid& grid);
Bytes probesBinary(const ProbeGrid& grid);
/// Throws an Error unless the two files agree.
ProbeGrid parseProbes(std::string_view json, ByteSpan binary);

}  // namespace bake
