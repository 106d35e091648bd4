#include "bake/reflections/finished_light.h"

#include "bake/scene/surface_point.h"

namespace bake {

FinishedLight::Page::Page(const Image& light, const Receivers& lists)
    : staticLight(light), receivers(lists), links(lists.records.size()) {
    if (links.empty()) return;
    firstRecords = Grid<uint32_t>(light.width, light.height, kEnd);
    for (uint32_t index = 0; index < receivers.batches.size(); ++index) {
        const ReceiverBatch& batch = receivers.batches[index];
        for (uint32_t record = batch.first; record < batch.first + batch.count; ++record) {
            uint32_t& first = firstRecords.at(receivers.records[record].x, receivers.records[record].y);
            links[record] = {index, first};
            first = record;
        }
    }
}

void FinishedLight::Page::addTexel(int x, int y, Vec3 weight, LayeredLight& sum) const {
    if (!firstRecords.contains(x, y)) return;
    for (uint32_t record = firstRecords.at(x, y); record != kEnd; record = links[record].next) {
        const std::vector<uint32_t>& lights = receivers.batches[links[record].batch].lights;
        for (size_t slot = 0; slot < lights.size(); ++slot) {
            const Vec3 light = decodeRgbm(receivers.records[record].rgbm[slot]) * receivers.lights[lights[slot]].range;
            sum.push_back({lights[slot] + 1, light * weight});
        }
    }
}

FinishedLight::FinishedLight(const AtlasLayout& layout, const Lightmaps& lightmaps) : layout_(layout) {
    pages_.emplace_back(lightmaps.staticLight, lightmaps.receivers);
    for (const FinishedPage& page : lightmaps.furtherPages) pages_.emplace_back(page.staticLight, page.receivers);
}

void FinishedLight::add(const SurfacePoint& point, Vec3 weight, LayeredLight& sum) const {
    const Page& page = pages_[size_t(layout_.pageOf(point.surface, point.triangle))];
    const Vec2* corners = &layout_.uvs[point.surface][size_t{3} * point.triangle];
    const Vec2 uv = interpolate(corners[0], corners[1], corners[2], point.barycentrics);
    sum.push_back({0, bilinear(page.staticLight, uv) * weight});

    const Vec2 place = uv * float(layout_.size) - Vec2{0.5f, 0.5f};
    for (int tap = 0; tap < 4; ++tap) {
        const int x = int(std::floor(place.x)) + tap % 2;
        const int y = int(std::floor(place.y)) + tap / 2;
        const float share = (1 - std::abs(place.x - float(x))) * (1 - std::abs(place.y - float(y)));
        page.addTexel(x, y, weight * share, sum);
    }
}

}  // namespace bake
