// A real-time light as light.frag takes it, in the headless renderer and in the viewer.
#pragma once

#include "bake/format/shadowmask.h"
#include "bake/preview/program.h"
#include "bake/scene/scene.h"

namespace bake {

/// The uniforms of light.frag that say where a light is and where it shines.
Uniforms lightUniforms(const Light& light);
/// Those that a mixed light has besides.
Uniforms maskUniforms(const MaskedLight& mask);

}  // namespace bake
