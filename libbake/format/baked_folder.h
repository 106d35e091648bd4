// The device files of a baked folder, checked and in memory. docs/formats.md describes them.
#pragma once

#include <functional>
#include <optional>

#include "bake/format/directions.h"
#include "bake/format/ktx2.h"
#include "bake/format/lightmap_pages.h"
#include "bake/format/lobe_kind.h"
#include "bake/format/mip_mapping.h"
#include "bake/format/probes.h"
#include "bake/format/receivers.h"
#include "bake/format/reflections.h"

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
    float sunAngularRadius = 0;         ///< In radians.
    LobeKind lobe = LobeKind::Ggx;

    /// What bake_normalisation() divides by.
    Vec3 average() const { return sh[0] + sunIlluminance / (4 * kPi); }
};

/// Every page has the same size and the same lights, but scales and ranges of its own.
struct LightmapPage {
    ScaledTexture lightmap;
    Receivers receivers;
};

/// Any part may be missing.
struct BakedFolder {
    std::optional<BakedCubemap> environment, sheen;
    std::optional<Texture> fgd, specularOcclusion;
    std::optional<ScaledTexture> lightmap;
    std::optional<Receivers> receivers;
    std::optional<ProbeGrid> probes;
    std::optional<ProbeGrid> keyedProbes;  ///< The same grid with key lights, which have sharp shadows.
    /// Page 1 and up; `lightmap` and `receivers` are page 0. Each primitive of scene.glb says which one it lies on.
    std::vector<LightmapPage> furtherPages;
    bool sharedMeshes = false;  ///< Some nodes of scene.glb have a scale and an offset for their TEXCOORD_1.
    int lightmapPadding = 0;    ///< Texels around each chart that hold its light, beyond those that it needs.
    std::optional<Reflections> reflections;
    std::vector<Directions> directions;  ///< One for each page, or none.
    std::vector<Texture> shadowmasks;  ///< One for each page, or none. Mixed lights' nodes in scene.glb name a channel.

    size_t pageCount() const { return lightmap ? 1 + furtherPages.size() : 0; }

    /// The better of the two; null if there is neither.
    const ProbeGrid* bestProbes() const { return keyedProbes ? &*keyedProbes : probes ? &*probes : nullptr; }
};

/// Gives the bytes of one of the folder's files by its name, such as "env.ktx2", or nothing if it is not there.
using FileSource = std::function<std::optional<Bytes>(const std::string& name)>;

/// Throws an Error that names the file if one is damaged, lacks its companion, or does not match the others.
BakedFolder loadBakedFolder(const FileSource& files, Expand zstandard = nullptr);

/// Takes one of the folder's files, by its name. Those of further pages are in folders: "pages/1/lightmap.ktx2".
using FileSink = std::function<void(const std::string& name, ByteSpan bytes)>;

/// The inverse of loadBakedFolder(): gives `files` each file of the parts that are there. If the parts would not load
/// again, it throws an Error that names the file, and gives it none.
void saveBakedFolder(const BakedFolder& folder, const FileSink& files, Compress zstandard = nullptr);

/// The JSON beside a lightmap or a skybox. Of the texture it reads only the format and the shape.
std::string scaledTextureJson(const ScaledTexture& stored);
/// The JSON beside a prefiltered cubemap. Of the texture it reads only the format, the shape and the number of levels.
std::string cubemapJson(const BakedCubemap& cubemap);

}  // namespace bake
