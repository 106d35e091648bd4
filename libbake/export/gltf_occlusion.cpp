#include "bake/export/gltf_occlusion.h"

#include "bake/atlas/dilate.h"
#include "bake/export/gltf_materials.h"
#include "bake/format/pixel.h"
#include "bake/gltf/gltf.h"
#include "bake/gltf/patch.h"

namespace bake {
namespace {

bool hasCones(const Surface& surface) { return !surface.cones.empty() || surface.coneTexture.image >= 0; }

bool hasOwnMap(const Scene& scene, const Surface& surface) {
    return scene.materials[surface.material].occlusionTexture.image >= 0;
}

/// A direction in a node's space, taken to the world as a normal is.
Vec3 worldNormal(const Mat4& worldFromNode, Vec3 normal) {
    const Vec3 x = worldFromNode.columns[0].xyz();
    const Vec3 y = worldFromNode.columns[1].xyz();
    const Vec3 z = worldFromNode.columns[2].xyz();
    const Vec3 scaled = cross(y, z) * normal.x + cross(z, x) * normal.y + cross(x, y) * normal.z;
    return normalize(dot(x, cross(y, z)) < 0 ? -scaled : scaled);
}

VisibilityCone coneAt(const Scene& scene, const SurfacePoint& point, Vec3 normal) {
    const Surface& surface = scene.surfaces[point.surface];
    const Triangle& corners = surface.triangles[point.triangle];
    if (!surface.cones.empty()) {
        const VisibilityCone& a = surface.cones[corners[0]];
        const VisibilityCone& b = surface.cones[corners[1]];
        const VisibilityCone& c = surface.cones[corners[2]];
        return {normalize(interpolate(a.axis, b.axis, c.axis, point.barycentrics), normal),
                interpolate(a.aperture, b.aperture, c.aperture, point.barycentrics),
                interpolate(a.scale, b.scale, c.scale, point.barycentrics)};
    }
    VisibilityCone cone = decodeCone(textureAt(scene, surface.coneTexture, Encoding::Linear, point));
    if (surface.coneTextureSpace == ConeSpace::Object) {
        cone.axis = worldNormal(scene.nodes[surface.node].worldFromNode, cone.axis);
    } else {
        // Any tangent will do: only the axis's angle to the normal counts.
        cone.axis = Frame::around(normal).toWorld(cone.axis);
    }
    return cone;
}

float occlusionAt(const Scene& scene, const SurfacePoint& point) {
    const Surface& surface = scene.surfaces[point.surface];
    const Material& material = scene.materials[surface.material];
    const float mapped = textureAt(scene, material.occlusionTexture, Encoding::Linear, point).x;
    const float own = 1 + material.occlusionStrength * (mapped - 1);
    if (!hasCones(surface)) return own;
    const Vec3 normal = normalAt(scene, point);
    VisibilityCone cone = coneAt(scene, point, normal);
    // As in the shader, a cone that describes the other side counts as its mirror image.
    if (dot(cone.axis, normal) < 0) cone.axis = -cone.axis;
    return std::min(own, ambientOcclusion(cone, normal));
}

std::vector<Grid<float>> occlusionPages(const Scene& scene, const AtlasLayout& layout) {
    std::vector pages(size_t(layout.pageCount), Grid<float>(layout.size, layout.size, 1));
    auto covered = forEachTexel(scene, layout, [&](size_t page, const TexelPoints& texel) {
        float sum = 0;
        for (int i = 0; i < texel.count; ++i) sum += occlusionAt(scene, texel.points[size_t(i)]);
        pages[page].at(texel.x, texel.y) = sum / float(texel.count);
    });
    for (size_t page = 0; page < pages.size(); ++page)
        dilate(pages[page], covered[page], kExportPadding, [](size_t, size_t) { return true; });
    return pages;
}

/// Only red is read. An optimiser drops an image of one colour, and the coordinates with it, and merges the materials
/// of pages whose images are equal. So green and blue of the first texel hold the page's number.
Rgba8Image imageOf(const Grid<float>& occlusion, size_t page) {
    Rgba8Image image = mapPixels(occlusion, [](float value) {
        const uint8_t grey = encodeUnorm8(value);
        return Rgba8{grey, grey, grey, 255};
    });
    image.pixels[0][1] = uint8_t(page % 256);
    image.pixels[0][2] = uint8_t(page / 256);
    return image;
}

}  // namespace

bool hasCones(const Scene& scene) {
    return std::ranges::any_of(scene.surfaces, [](const Surface& surface) { return hasCones(surface); });
}

AtlasLayout layOutOcclusion(Master& master, Journal& journal) {
    constexpr int kSideForVertexCones = 1024;
    flattenAgain(master, Images::All, journal);
    LayoutSettings settings{.size = kSideForVertexCones, .mayGrow = true};
    for (const Surface& surface : master.scene.surfaces) {
        if (surface.coneTexture.image < 0) continue;
        settings.size = std::max(master.scene.images[size_t(surface.coneTexture.image)].width, 2);
    }
    // Its advice is for one who bakes a lightmap.
    Journal unread;
    AtlasLayout layout = layOutAtlas(master.scene, settings, unread);
    setUvs(master.document.value(), master.scene, layout.uvs, 1);
    flattenAgain(master, Images::None, journal);
    return layout;
}

size_t addOcclusionTextures(Master& master, const AtlasLayout& layout, std::span<const int> materialPages,
                            Journal& journal) {
    const Stage stage(journal, "draw occlusion");
    const bool needsImages = std::ranges::any_of(master.scene.surfaces, [&](const Surface& surface) {
        return surface.coneTexture.image >= 0 || hasOwnMap(master.scene, surface);
    });
    if (needsImages) flattenAgain(master, Images::All, journal);
    const std::vector<Grid<float>> pages = needsImages || hasCones(master.scene)
                                               ? occlusionPages(master.scene, layout)
                                               : std::vector(size_t(layout.pageCount), Grid<float>(2, 2, 1));
    Document& document = master.document.value();
    std::vector<Json> references;
    for (size_t page = 0; page < pages.size(); ++page)
        references.push_back(addAtlasTexture(document, imageOf(pages[page], page), concat("occlusion_", page)));

    size_t ownMaps = 0;
    for (size_t index = 0; index < materialPages.size(); ++index) {
        if (materialPages[index] == kNoPage) continue;
        Json& slot = document.gltf().json.at("materials").at(index).at("occlusionTexture");
        if (!slot.null()) ++ownMaps;
        slot = references[size_t(materialPages[index])];
    }
    return ownMaps;
}

}  // namespace bake
