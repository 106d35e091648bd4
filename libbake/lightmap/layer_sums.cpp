#include "bake/lightmap/layer_sums.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bake/lightmap/layer_sums.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bake::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void sumLinks(std::span<const Link> links, const LayerTable& table, std::span<Vec4> sum) {
    const hn::CappedTag<float, 16> floats;
    const size_t lanes = hn::Lanes(floats), width = 4 * table.stride();
    const float* rows = reinterpret_cast<const float*>(table[0].data());
    for (size_t first = 0; first < width; first += lanes) {
        auto total = hn::Zero(floats);
        for (size_t i = 0; i < links.size(); ++i) {
            const auto* weight = reinterpret_cast<const float*>(&links[i]);
            total = hn::MulAdd(hn::LoadDup128(floats, weight + first % 4),
                               hn::LoadU(floats, rows + size_t(int(links[i].surfel)) * width + first), total);
        }
        hn::StoreU(total, floats, reinterpret_cast<float*>(sum.data()) + first);
    }
}

}  // namespace bake::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bake {

HWY_EXPORT(sumLinks);

void sumLinks(std::span<const Link> links, const LayerTable& table, std::span<Vec4> sum) {
    HWY_DYNAMIC_DISPATCH(sumLinks)(links, table, sum);
}

}  // namespace bake
#endif
