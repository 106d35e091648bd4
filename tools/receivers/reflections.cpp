#include "receivers/reflections.h"

#include "bake/reflections/reflections.h"

namespace bake {

void declareReflectionsFlag(Flags& flags, size_t& mostProbes) {
    const auto parse = [&mostProbes](const std::string& text) {
        try {
            mostProbes =
                text == "auto" ? kMaxReflectionProbes : size_t(parseNumber(text, 1, int{kMaxReflectionProbes}));
        } catch (const Error&) {
            throw Error("give auto, or a number from 1 to ", kMaxReflectionProbes);
        }
    };
    flags
        .custom("--reflections", "auto|N", parse,
                "Also bake reflection probes that follow the switches: one for each room, or at most N. Nodes named "
                "reflection_probe... place them by hand.")
        .byDefault("none");
}

void writeReflections(Run& run, const Path& folder, const LightmapJob& job, const Lightmaps& lightmaps,
                      size_t mostProbes, const TextureOptions& texture) {
    BakedFolder parts;
    parts.reflections = bakeReflections(job, lightmaps, {mostProbes, texture.format}, run.journal);
    if (!parts.reflections) return;
    writeBakedFolder(run, folder, parts, texture);
    run.summary.push_back(
        concat(parts.reflections->probes.size(), " reflection probes in ", parts.reflections->tileCount(), " tiles"));
}

}  // namespace bake
