#include "bake/atlas/layout.h"

#include "bake/format/error.h"

namespace bake {

AtlasLayout layOutAtlas(const Scene& scene, const LayoutSettings& settings, Journal& journal) {
    const Stage stage(journal, "atlas");
    AtlasLayout layout{.size = settings.size};
    for (const Surface& surface : scene.surfaces) {
        std::vector<Vec2>& corners = layout.uvs.emplace_back();
        if (scene.marksOf(surface).ignored || scene.marksOf(surface).occluderOnly) continue;
        if (surface.uvs.size() < 2 || surface.uvs[1].empty()) {
            throw Error("node '", scene.nodes[surface.node].name, "' has no TEXCOORD_1 to keep");
        }
        for (const Triangle& triangle : surface.triangles) {
            for (const uint32_t vertex : triangle) corners.push_back(surface.uvs[1][vertex]);
        }
    }
    return layout;
}

}  // namespace bake
