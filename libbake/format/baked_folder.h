// The device files of a baked folder, checked and in memory. docs/formats.md describes them.
#pragma once

#include <functional>
#include <optional>

#include "bake/format/ktx2.h"
#include "bake/format/mip_mapping.h"
#include "bake/format/probes.h"
#include "bake/format/receivers.h"

namespace bake {

/// A light's value is its texel times `scale`.
struct ScaledTexture {
    Texture texture;
    float scale = 1;
};

struct BakedCubemap : ScaledTexture {
    MipMapping mapping = MipMapping::Unreal;
    IrradianceSh sh{};
    Vec3 sunDirection, sunIlluminance;  ///< Towards a sun that was extracted, and its lux; zero if there is none.

    /// What bake_normalisation() divides by.
    Vec3 average() const { return sh[0] + sunIlluminance / (4 * kPi); }
};

/// Any part may be missing.
struct BakedFolder {
    std::optional<BakedCubemap> environment, sheen;
    std::optional<Texture> fgd, specularOcclusion;
    std::optional<ScaledTexture> lightmap;
    std::optional<Receivers> receivers;
    std::optional<ProbeGrid> probes;
    std::optional<ProbeGrid> keyedProbes;  ///< The same grid with key lights, which have sharp shadows.

    /// The better of the two; null if there is neither.
    const ProbeGrid* bestProbes() const { return keyedProbes ? &*keyedProbes : probes ? &*probes : nullptr; }
};

/// Gives the bytes of one of the folder's files by its name, such as "env.ktx2", or nothing if it is not there.
using FileSource = std::function<std::optional<Bytes>(const std::string& name)>;

/// Throws an Error that names the file if one is damaged, lacks its companion, or does not match the others.
BakedFolder loadBakedFolder(const FileSource& files, Expand zstandard = nullptr);

}  // namespace bake
