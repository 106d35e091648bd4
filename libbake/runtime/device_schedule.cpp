#include "bake/runtime/device_schedule.h"

namespace bake {
namespace {

constexpr size_t kTexelsOfTile = size_t{kTileSide} * kTileSide;
/// A page that has gone dim gets a finer scale when the budget has room for all of it, or else after about a second.
constexpr int kMostFramesInBands = 60;

RedrawQueue queueOf(const TiledImage& image, size_t lights) {
    std::vector<RedrawQueue::Reach> reaches;
    for (uint32_t tile = 0; tile < image.tileCount(); ++tile) {
        for (const TileRecord& record : image.recordsOf(tile)) {
            if (record.layer() > 0) reaches.push_back({record.layer() - 1, tile});
        }
    }
    return {image.tileCount(), lights, reaches};
}

RedrawQueue queueOf(std::span<const ReflectionProbe> probes, size_t lights) {
    std::vector<RedrawQueue::Reach> reaches;
    for (uint32_t probe = 0; probe < probes.size(); ++probe) {
        for (const ReflectionTile& tile : probes[probe].tiles) {
            if (tile.layer > 0) reaches.push_back({tile.layer - 1, probe});
        }
    }
    return {probes.size(), lights, reaches};
}

/// Whether a probe that was drawn with one scale can keep it, when its lights would now have another. The best scale
/// puts the peak at a quarter of the largest half float, so it may double. At the band's foot, 20 octaves of normal
/// numbers are left under the peak, which a lamp beside a wall needs.
bool halfFloatsAllow(float held, float best) { return held > 0 && best <= 2 * held && best >= held / 256; }

/// 0 for a probe that is black, or so nearly that the quotient would overflow.
float overScale(float value, const ProbeUpdate& probe) {
    const float scale = probe.uniforms.centre.w;
    return scale > 0 && std::isfinite(value / scale) ? value / scale : 0;
}

}  // namespace

DeviceSchedule::Image::Image(const TiledImage& image)
    : across(uint32_t(tilesAlong(image.width))), max(image.max), firstRecords(image.firstRecords) {
    instances.reserve(image.tileCount());
}

void DeviceSchedule::Image::add(uint32_t tile, float gain) {
    instances.push_back(
        {tile % across, tile / across, firstRecords[tile], firstRecords[tile + 1] - firstRecords[tile], gain});
}

DeviceSchedule::DeviceSchedule(const DeviceLighting& lighting, bool eightBit)
    : eightBit_(eightBit), colors_(lighting.lights.size(), Vec3::all(1)), noted_(colors_), pages_(lighting.pageCount) {
    layerChangedIn_.resize(1 + colors_.size());
    draws_.reserve(pages_.size() + mips_.size());
    if (!lighting.reflections) return;
    probes_ = lighting.reflections->probes;
    for (size_t mip = 0; mip < mips_.size(); ++mip) {
        const TiledImage& image = lighting.reflections->mips[mip];
        mips_[mip] = Image(image);
        for (const TileRecord& record : image.records) layersOfMips_[mip].push_back(record.layer());
    }
    drawnProbes_.resize(probes_.size());
    probeQueue_ = queueOf(probes_, colors_.size());
    probeQueue_.addAll();
    probeUpdates_.reserve(probes_.size());
}

bool DeviceSchedule::setLight(size_t light, Vec3 color) {
    const bool inRange = isFinite(color) && abs(color) == color && maxComponent(color) <= kMaxLightColor;
    if (light >= colors_.size() || !inRange) return false;
    colors_[light] = color;
    return true;
}

TileDraw DeviceSchedule::addPage(size_t index, const TiledImage& lightmap) {
    // The page will show these colours, so a return to the earlier ones must count as a change.
    noteChanges();
    std::unique_ptr<Page>& page = pages_.at(index);
    page = std::make_unique<Page>();
    page->image = Image(lightmap);
    page->queue = queueOf(lightmap, colors_.size());
    page->scale = TargetScale(lightmap, colors_.size(), eightBit_);
    page->scale.measure(colors_);
    page->scale.fit();
    page->queue.addAll();
    return takeTiles(index, *page, page->queue.size());
}

void DeviceSchedule::dropPage(size_t index) {
    if (index < pages_.size()) pages_[index].reset();
}

float DeviceSchedule::scaleOf(size_t page) const {
    return page < pages_.size() && pages_[page] ? pages_[page]->scale.scale() : 0;
}

void DeviceSchedule::noteChanges() {
    for (size_t light = 0; light < colors_.size(); ++light) {
        if (colors_[light] == noted_[light]) continue;
        noted_[light] = colors_[light];
        layerChangedIn_[light + 1] = frame_;
        probeQueue_.addPartsOf(light);
        for (const std::unique_ptr<Page>& page : pages_) {
            if (page && page->queue.addPartsOf(light)) page->touched = true;
        }
    }
}

TileDraw DeviceSchedule::takeTiles(size_t index, Page& page, size_t count) {
    page.image.instances.clear();
    for (size_t taken = 0; taken < count; ++taken) page.image.add(page.queue.take(), page.scale.gain());
    texels_ += count * kTexelsOfTile;
    return {TileDraw::Target::Page, index, page.image.instances};
}

/// Adds the tiles of a probe's cell that have a layer which changed after frame `since`; with none given, all of them.
void DeviceSchedule::addTilesOfProbe(size_t mip, const ProbeUpdate& probe, std::optional<uint64_t> since) {
    Image& image = mips_[mip];
    const auto cellsAcross = uint32_t(reflectionGridOf(probes_.size())[0]);
    const uint32_t side = uint32_t{kReflectionTileSide / kTileSide} >> mip;
    const uint32_t left = uint32_t(probe.index) % cellsAcross * side;
    const uint32_t top = uint32_t(probe.index) / cellsAcross * side;
    for (uint32_t inCell = 0; inCell < side * side; ++inCell) {
        const uint32_t tile = (top + inCell / side) * image.across + left + inCell % side;
        bool stale = !since;
        for (uint32_t record = image.firstRecords[tile]; !stale && record < image.firstRecords[tile + 1]; ++record)
            stale = layerChangedIn_[layersOfMips_[mip][record]] > *since;
        if (stale) image.add(tile, overScale(image.max, probe));
    }
}

/// A probe has one scale for all its mips. So they change in one frame, and all of them if it takes a new scale.
void DeviceSchedule::takeProbes(size_t count) {
    for (Image& image : mips_) image.instances.clear();
    for (size_t taken = 0; taken < count; ++taken) {
        const size_t index = probeQueue_.take();
        ProbeUpdate probe{index, reflectionUniforms(probes_[index], index, probes_.size(), colors_, eightBit_)};
        DrawnProbe& drawn = drawnProbes_[index];
        float& scale = probe.uniforms.centre.w;
        const bool keepsScale = !eightBit_ && halfFloatsAllow(drawn.scale, scale);
        if (keepsScale) scale = drawn.scale;
        for (size_t mip = 0; mip < mips_.size(); ++mip)
            addTilesOfProbe(mip, probe, keepsScale ? std::optional(drawn.frame) : std::nullopt);
        drawn = {scale, frame_};
        probeUpdates_.push_back(probe);
    }
    for (size_t mip = 0; mip < mips_.size(); ++mip) {
        const std::vector<TileInstance>& tiles = mips_[mip].instances;
        if (!tiles.empty()) draws_.push_back({TileDraw::Target::ReflectionMip, mip, tiles});
        texels_ += tiles.size() * kTexelsOfTile;
    }
}

/// All the tiles of a page share its scale, so they must take a new one in the same frame.
void DeviceSchedule::rescalePages(size_t budget) {
    for (size_t index = 0; index < pages_.size(); ++index) {
        if (!pages_[index]) continue;
        Page& page = *pages_[index];
        if (page.touched) page.scale.measure(colors_);
        page.touched = false;
        page.framesInBands = page.scale.bands() ? page.framesInBands + 1 : 0;
        const bool hasRoom = texels_ + (page.image.firstRecords.size() - 1) * kTexelsOfTile <= budget;
        const bool refines = page.framesInBands > (hasRoom ? 0 : kMostFramesInBands);
        if (!page.scale.clips() && !refines) continue;
        page.scale.fit();
        page.framesInBands = 0;
        page.queue.addAll();
        draws_.push_back(takeTiles(index, page, page.queue.size()));
    }
}

/// The pages and the probes take turns. A turn lasts, over frames if need be, until all that waited at its start is
/// drawn. That is fair, and under a tight budget it binds one target in a frame and not all of them.
void DeviceSchedule::takeTurns(size_t budget) {
    const size_t takers = pages_.size() + 1;
    for (size_t step = 0; step < takers; ++step) {
        const bool probes = turn_ == pages_.size();
        Page* page = probes ? nullptr : pages_[turn_].get();
        size_t waiting = probes ? probeQueue_.size() : 0;
        if (page != nullptr) waiting = page->queue.size();
        if (quota_ == 0 || quota_ > waiting) quota_ = waiting;

        const size_t room = (budget - std::min(budget, texels_)) / (probes ? kTexelsOfProbe : kTexelsOfTile);
        const size_t count = std::min(waiting, texels_ == 0 ? std::max(room, size_t{1}) : room);
        if (count > 0 && probes) takeProbes(count);
        if (count > 0 && page != nullptr) draws_.push_back(takeTiles(turn_, *page, count));
        quota_ -= std::min(quota_, count);
        if (quota_ > 0) return;
        turn_ = (turn_ + 1) % takers;
    }
}

DeviceFrame DeviceSchedule::nextFrame(size_t budget) {
    draws_.clear();
    probeUpdates_.clear();
    texels_ = 0;
    noteChanges();
    rescalePages(budget);
    takeTurns(budget);
    ++frame_;
    return {draws_, probeUpdates_, texels_};
}

size_t DeviceSchedule::waitingTexels() const {
    size_t texels = probeQueue_.size() * kTexelsOfProbe;
    for (const std::unique_ptr<Page>& page : pages_) texels += page ? page->queue.size() * kTexelsOfTile : 0;
    return texels;
}

std::array<Vec4, kCoarseReflectionTexels> sumCoarseMips(const DeviceReflections& reflections, const ProbeUpdate& probe,
                                                        std::span<const Vec3> colors) {
    size_t next = 0;
    for (size_t earlier = 0; earlier < probe.index; ++earlier)
        next += reflections.probes[earlier].tiles.size() * kCoarseReflectionTexels;
    std::array<Vec4, kCoarseReflectionTexels> sum;
    sum.fill({0, 0, 0, 1});
    for (const ReflectionTile& tile : reflections.probes[probe.index].tiles) {
        const Vec3 color = colorOfLayer(tile.layer, colors) * overScale(tile.range * reflections.coarseScale, probe);
        for (Vec4& texel : sum) {
            const Vec3 light = decodeRgb9e5(reflections.coarse[next++]) * color;
            texel = texel + Vec4{light.x, light.y, light.z, 0};
        }
    }
    return sum;
}

}  // namespace bake
