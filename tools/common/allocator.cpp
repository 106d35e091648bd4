// How the tools get their memory. The library leaves that to the program that links it.
#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

namespace {

constexpr size_t kLarge = size_t{4} << 20;

/// Left alone, the allocator hands each tile's working memory back to the kernel, which clears it for the next tile.
[[gnu::constructor]] void keepFreedMemory() {
    constexpr int kKept = 32 << 20;
    mallopt(M_TRIM_THRESHOLD, kKept);
    mallopt(M_MMAP_THRESHOLD, int(kLarge));
}

}  // namespace

/// Asks Linux for huge pages under every large block. Faulting a picture in by small pages happens on one thread, and
/// takes a quarter of the time of prefiltering an 8k sky.
void* operator new(size_t size) {
    constexpr size_t kPage = 4096;
    auto* block = static_cast<char*>(std::malloc(size > 0 ? size : 1));
    if (block == nullptr) throw std::bad_alloc();
    if (size >= kLarge) {
        // Whole pages, or the block's mapping is split. A kernel with no huge pages refuses, and nothing is lost.
        const size_t before = reinterpret_cast<uintptr_t>(block) % kPage;
        madvise(block - before, size + before, MADV_HUGEPAGE);
    }
    return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, size_t /*size*/) noexcept { std::free(block); }
