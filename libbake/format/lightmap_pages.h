// What lightmap.json says of the lightmap as a whole, and where the files of its pages are.
#pragma once

#include <array>
#include <string>
#include <string_view>

namespace bake {

class Json;

/// Together they have no more texels than an image may.
constexpr int kMaxAtlasPages = 1024;

struct AtlasFacts {
    int size = 0;  ///< The side of each page.
    int pageCount = 1;
    bool sharedMeshes = false;  ///< Some nodes of scene.glb have a scale and an offset for their TEXCOORD_1.
    int padding = 0;            ///< Texels around each chart that hold its light, beyond those that it needs.
    bool directional = false, shadowmask = false;  ///< Each page has those files too.

    /// 2 if a reader that knows only format 1 would draw it wrongly.
    int formatVersion() const { return pageCount > 1 || sharedMeshes ? 2 : 1; }
};

/// Throws unless `file` states format 1 or 2. Every other file of a folder is always in format 1.
void requireLightmapVersion(const Json& file);

/// From the text of lightmap.json. Throws an Error if it is malformed, or from a newer release.
AtlasFacts parseAtlasFacts(std::string_view json);

/// What goes before the name of a page's file: nothing for page 0, and "pages/N/" for the others.
std::string pagePrefix(size_t page);

/// The files that bake-receivers writes for each page, besides the layers.
constexpr std::array<const char*, 6> kPageFiles{"lightmap.exr",  "lightmap.ktx2",  "lightmap.json",
                                                "receivers.bin", "receivers.json", "overflow.png"};

/// Those that it writes where AtlasFacts says so.
constexpr std::array<const char*, 3> kOptionalPageFiles{"direction.ktx2", "direction.bin", "shadowmask.ktx2"};

}  // namespace bake
