#pragma once

#include <cstdint>

namespace bake {

// Inputs past these are refused before anything is allocated for them.
constexpr int kMaxImageSide = 65536;
constexpr int64_t kMaxImagePixels = int64_t{1} << 30;
constexpr int kMaxCubeFaceSide = 8192;
constexpr int kMaxAtlasSide = 16384;
constexpr int64_t kMaxTriangles = 200'000'000;
constexpr int kMaxNesting = 1000;
constexpr int kMaxDynamicLights = 4096;

}  // namespace bake
