#include "bake/preview/page_file.h"

#include <libdeflate.h>

#include <memory>

#include "bake/core/base64.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

constexpr size_t kBlock = size_t{1} << 16;
/// None, and the sizes of the texels that an export with plain textures has.
constexpr size_t kSteps[] = {0, 3, 4, 8};
constexpr int kQuickLevel = 1, kThoroughLevel = 7;

Bytes deflated(ByteSpan bytes, int level) {
    const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
        libdeflate_alloc_compressor(level), libdeflate_free_compressor);
    if (!compressor) throw std::bad_alloc();
    Bytes packed(libdeflate_zlib_compress_bound(compressor.get(), bytes.size()));
    packed.resize(libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(), packed.data(), packed.size()));
    return packed;
}

Bytes differences(ByteSpan file, size_t begin, size_t end, size_t step) {
    Bytes block(file.data() + begin, file.data() + end);
    if (step == 0) return block;
    for (size_t at = std::max(begin, step); at < end; ++at) block[at - begin] = uint8_t(file[at] - file[at - step]);
    return block;
}

}  // namespace

Json packedForPage(ByteSpan file) {
    Bytes filtered(file.size());
    std::vector<size_t> steps((file.size() + kBlock - 1) / kBlock);
    parallelBlocks(file.size(), kBlock, [&](size_t begin, size_t end) {
        size_t least = SIZE_MAX;
        for (const size_t step : kSteps) {
            const Bytes block = differences(file, begin, end, step);
            const size_t size = deflated(block, kQuickLevel).size();
            if (size >= least) continue;
            least = size;
            steps[begin / kBlock] = step;
            std::ranges::copy(block, &filtered[begin]);
        }
    });
    return Json::object({{"bytes", encodeBase64(deflated(filtered, kThoroughLevel))},
                         {"block", kBlock},
                         {"steps", Json::arrayOf(steps)}});
}

}  // namespace bake
