#include "bake/preview/local_light.h"

#include <GLES3/gl3.h>

#include "bake/preview/renderer.h"

namespace bake {

void addLocalLight(const StageSet& set, const Box& bounds, Draw& draw) {
    if (!set.baked.reflections) return;
    const ReflectionList list = reflectionsAround(set.baked.reflections->probes, bounds);
    draw.options.emplace_back("REFLECTIONS");
    draw.uniforms["u_reflectionList"] = floatsOf(list.indices);
    draw.uniforms["u_reflectionCount"] = {float(list.count)};
}

LocalLight::LocalLight(const StageSet& set, bool eightBit) {
    if (!set.baked.reflections) return;
    Reflections usable = *set.baked.reflections;
    usable.texture = inUsableFormat(usable.texture, canSample);
    lightCount_ = usable.lights.size();
    reflections_.emplace(usable, eightBit);
}

void LocalLight::update(const Shot& shot) {
    if (!reflections_) return;
    for (size_t light = 0; light < lightCount_; ++light) reflections_->setLight(light, shot.colorOf(int(light)));
    reflections_->update();
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, reflections_->uniformBuffer());
}

void LocalLight::addTextures(Textures& textures) const {
    if (reflections_) textures["u_reflections"] = reflections_->texture();
}

}  // namespace bake
