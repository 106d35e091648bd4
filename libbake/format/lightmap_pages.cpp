#include "bake/format/lightmap_pages.h"

#include "bake/format/error.h"
#include "bake/format/json.h"
#include "bake/format/limits.h"

namespace bake {

void requireLightmapVersion(const Json& file) {
    if (file["format_version"].index(1) != 2) requireFormatVersion(file);
}

AtlasFacts parseAtlasFacts(std::string_view json) {
    const Json file = Json::parse(json);
    requireLightmapVersion(file);
    const auto bounded = [&](const char* key, size_t least, size_t most) {
        const size_t value = file[key].index(least);
        if (value < least || value > most) throwError("its '", key, "' is not between ", least, " and ", most);
        return int(value);
    };
    return {bounded("size", 1, kMaxImageSide),    bounded("pages", 1, kMaxAtlasPages), file["shared_meshes"].flag(),
            bounded("padding", 0, kMaxAtlasSide), file["directional"].flag(),          file["shadowmask"].flag()};
}

std::string pagePrefix(size_t page) { return page == 0 ? "" : concat("pages/", page, "/"); }

}  // namespace bake
