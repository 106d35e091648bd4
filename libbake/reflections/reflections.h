// Bakes local reflection probes from a finished lightmap.
#pragma once

#include <optional>

#include "bake/format/reflections.h"
#include "bake/lightmap/lightmap.h"

namespace bake {

struct ReflectionSettings {
    size_t mostProbes = kMaxReflectionProbes;
    PixelFormat format = PixelFormat::Rgb9e5;  ///< One with a high range.
};

/// In the file's own coordinates. None, with a warning, if the scene has no surface for a probe to serve.
/// Throws an Error if there would be more tiles than a texture holds.
std::optional<Reflections> bakeReflections(const LightmapJob& job, const Lightmaps& lightmaps,
                                           const ReflectionSettings& settings, Journal& journal);

}  // namespace bake
