#include "bake/runtime/paged_lightmap.h"

#include "bake/runtime/internal/gl_state.h"

namespace bake {

PagedLightmap::PagedLightmap(const BakedFolder& folder, ReceiverPass pass) {
    if (!folder.lightmap || !folder.receivers) throwError("the folder has no lightmap.ktx2, or no receivers.json");
    pages_.reserve(folder.pageCount());
    const auto nextDirections = [&] {
        return pages_.size() < folder.directions.size() ? &folder.directions[pages_.size()] : nullptr;
    };
    pages_.emplace_back(*folder.lightmap, *folder.receivers, pass, nextDirections());
    for (const LightmapPage& page : folder.furtherPages)
        pages_.emplace_back(page.lightmap, page.receivers, pass, nextDirections());
    const PlainState state;
    for (const Texture& mask : folder.shadowmasks) shadowmasks_.push_back(uploadTexture(mask));
}

void PagedLightmap::setLight(size_t light, Vec3 color) {
    for (DynamicLightmap& page : pages_) page.setLight(light, color);
}

size_t PagedLightmap::update(UpdatePattern pattern) {
    size_t drawn = 0;
    for (DynamicLightmap& page : pages_) drawn += page.update(pattern);
    return drawn;
}

}  // namespace bake
