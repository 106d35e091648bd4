#include "bake/ibl/prefilter.h"

#include <bit>
#include <cassert>

#include "bake/core/harmonics.h"
#include "bake/format/error.h"
#include "bake/format/limits.h"
#include "bake/ibl/tree_filter.h"

namespace bake {
namespace {

/// Small outputs still see the sky at this resolution. Charlie's ring, at its narrowest, needs no more.
constexpr int kLeastSourceSize = 256;

IrradianceSh projected(const LightTree& tree) {
    // Nine harmonics hardly change across a node of this level, which keeps the centre of its light.
    constexpr int kLevelSize = 64;
    // Summing by blocks keeps a float's rounding from drowning a dim sky beside a sun.
    constexpr size_t kBlock = 256;
    IrradianceSh sh{};
    const Cube<SkyNode>& level = tree.level(kLevelSize);
    assert(level.texels.size() % kBlock == 0);
    for (size_t first = 0; first < level.texels.size(); first += kBlock) {
        IrradianceSh part{};
        for (size_t i = first; i < first + kBlock; ++i)
            addToSh(part, level.texels[i].direction, level.texels[i].energy);
        for (size_t i = 0; i < sh.size(); ++i) sh[i] += part[i];
    }
    return windowed(sh);
}

}  // namespace

Prefiltered prefilter(Environment environment, const PrefilterSettings& settings, Journal& journal) {
    const int size = settings.size;
    if (size < 1 || size > kMaxCubeFaceSide || !std::has_single_bit(unsigned(size))) {
        throw Error("a cubemap's size is a power of two up to the limit of ", kMaxCubeFaceSide, ", not ", size);
    }
    const bool charlie = settings.lobe == LobeKind::Charlie;
    CubeMap source;
    {
        const Stage stage(journal, "resample");
        source = toCube(environment, charlie ? kLeastSourceSize : std::max(size, kLeastSourceSize));
        environment = {};
    }
    const int count = int(std::bit_width(unsigned(size)));
    Stage stage(journal, "filter", uint64_t(count));
    const TreeFilter filter(source);
    Prefiltered result{std::vector<CubeMap>(size_t(count)), {}, projected(filter.tree())};
    for (int mip = 0; mip < count; ++mip) {
        const Lobe lobe{settings.lobe,
                        std::max(roughnessOfMip(settings.mapping, size, mip), charlie ? kLeastCharlieRoughness : 0)};
        result.roughness.push_back(lobe.roughness);
        if (lobe.roughness == 0) {
            // It is the source itself, which the filter still needs, so it is moved there last.
            assert(mip == 0);
        } else if (mip > 0 && lobe.roughness == result.roughness[mip - 1]) {
            result.mips[mip] = resized(result.mips[mip - 1], size >> mip);
        } else if (settings.method == PrefilterMethod::Tree) {
            result.mips[mip] = filter.apply(lobe, size >> mip);
        } else {
            result.mips[mip] = filterBySampling(source, lobe, size >> mip, settings.sampling);
        }
        stage.advance();
    }
    if (!charlie) result.mips[0] = source.size == size ? std::move(source) : resized(source, size);
    return result;
}

}  // namespace bake
