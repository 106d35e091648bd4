#include "bake/preview/local_light.h"

#include <GLES3/gl3.h>

#include "bake/preview/usable_formats.h"

namespace bake {
namespace {

void addLattice(const Surface& surface, float spacing, Draw& draw) {
    std::vector<uint32_t> indices;
    for (const Triangle& triangle : surface.triangles) indices.insert(indices.end(), triangle.begin(), triangle.end());
    draw.lattice = fitLightLattice(surface.positions, indices, spacing);
    draw.options.emplace_back("LIGHT_VOLUME");
    draw.uniforms["u_volumeFromObject"] = floatsOf(draw.lattice->placeFromObject());
}

}  // namespace

void addLocalLight(const StageSet& set, const Surface& surface, const Box& bounds, Draw& draw) {
    if (set.baked.reflections) {
        const ReflectionList list = reflectionsAround(set.baked.reflections->probes, bounds);
        draw.options.emplace_back("REFLECTIONS");
        draw.uniforms["u_reflectionList"] = floatsOf(list.indices);
        draw.uniforms["u_reflectionCount"] = {float(list.count)};
    }
    const ProbeGrid* grid = set.baked.bestProbes();
    if (grid != nullptr && !draw.lightmapped && maxComponent(bounds.size()) > grid->spacing)
        addLattice(surface, grid->spacing / 2, draw);
}

LocalLight::LocalLight(const StageSet& set, const DrawList& list, bool eightBit) : baked_(set.baked) {
    for (const Draw& draw : list.draws) {
        if (draw.lattice) volumes_.try_emplace(&draw, *draw.lattice);
    }
    if (!baked_.reflections || set.exported) return;
    Reflections usable = *baked_.reflections;
    usable.texture = inUsableFormat(usable.texture, canSample);
    reflections_.emplace(usable, eightBit);
}

void LocalLight::update(const Shot& shot, float exposure) {
    exposure_ = exposure;
    // The draw list is in world space.
    for (auto& [draw, volume] : volumes_) volume.update(*baked_.bestProbes(), Mat4{}, shot.lights);
    if (!reflections_ || !baked_.reflections) return;
    for (size_t light = 0; light < baked_.reflections->lights.size(); ++light)
        reflections_->setLight(light, shot.colorOf(int(light)));
    reflections_->update();
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, reflections_->uniformBuffer());
}

void LocalLight::prepare(const Draw& draw, const Program& program, Textures& textures) const {
    if (reflections_) textures["u_reflections"] = reflections_->texture();
    const auto volume = volumes_.find(&draw);
    if (volume == volumes_.end()) return;
    textures["u_lightVolume"] = volume->second.texture();
    program.set({{"u_lightVolumeScale", {volume->second.scale() * exposure_}}});
}

}  // namespace bake
