// The files of the shader pack, compiled in.
#pragma once

#include <span>
#include <string>

#include "bake/format/lobe_kind.h"
#include "bake/format/mip_mapping.h"

namespace bake {

/// By its path in the pack, such as "ibl.glsl" or "programs/surface.frag". Empty if there is no such file.
std::string_view shaderFile(std::string_view name);

/// A file with its #include lines filled in, and a #define after its #version for each of `options`, such as
/// "LIGHTMAP" or "ENV_MIP bake_mipUnity". Throws an Error for an unknown file.
std::string shaderSource(const std::string& name, std::span<const std::string> options = {});

/// The name of the function of ibl.glsl that turns a roughness into a mip of such a cubemap.
const char* mipFunctionOf(MipMapping mapping, LobeKind lobe);

}  // namespace bake
