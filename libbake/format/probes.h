// The contents of probes.bin and probes.json. docs/formats.md describes the files.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "bake/format/bytes.h"
#include "bake/format/vector.h"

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

/// Probe (x, y, z) stands at origin + spacing * (x, y, z).
/// probes.json holds `origin`, `spacing`, `counts` and `lights: [{"name"}]`; probes.bin holds `sh` as 32-bit floats.
struct ProbeGrid {
    Vec3 origin;
    float spacing = 0;
    std::array<int, 3> counts{};
    std::vector<std::string> lights;  ///< The dynamic lights, in the order of Receivers::lights.
    std::vector<IrradianceSh> sh;     ///< The static layer, then one for each light. In a layer x runs fastest, then y.

    size_t probeCount() const { return size_t(counts[0]) * size_t(counts[1]) * size_t(counts[2]); }
    std::array<int, 3> cellOf(size_t index) const {
        return {int(index % counts[0]), int(index / counts[0] % counts[1]), int(index / counts[0] / counts[1])};
    }
    Vec3 positionOf(size_t index) const {
        const auto [x, y, z] = cellOf(index);
        return origin + Vec3{float(x), float(y), float(z)} * spacing;
    }
};

std::string probesJson(const ProbeGrid& grid);
/// Throws an Error unless the two files agree.
ProbeGrid parseProbes(std::string_view json, ByteSpan coefficients);

}  // namespace bake
