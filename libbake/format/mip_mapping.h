// Which roughness each mip of a prefiltered cubemap holds.
#pragma once

#include <array>

namespace bake {

enum class MipMapping { Unreal, Filament, Unity, Linear };
constexpr std::array<const char*, 4> kMipMappingNames{"unreal", "filament", "unity", "linear"};

/// Perceptual roughness, from 0 at mip 0 to at most 1. `size` is the side of mip 0, a power of two.
float roughnessOfMip(MipMapping mapping, int size, int mip);

}  // namespace bake
