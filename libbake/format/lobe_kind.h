#pragma once

#include <array>

namespace bake {

/// What a cubemap is blurred by: GGX for specular light, or Charlie for the sheen of cloth.
enum class LobeKind { Ggx, Charlie };
constexpr std::array<const char*, 2> kLobeNames{"ggx", "charlie"};

/// No mip of a Charlie cubemap is smoother than this: below it the lobe is a ring too thin for any texel.
constexpr float kLeastCharlieRoughness = 0.07f;

}  // namespace bake
