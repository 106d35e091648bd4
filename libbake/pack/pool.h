// Patches, compressed and laid into the sheets of one texture.
#pragma once

#include "bake/pack/patch_fit.h"

namespace bake {

class PoolBuilder {
public:
    explicit PoolBuilder(PixelFormat format) : format_(format) {}

    PixelFormat format() const { return format_; }

    /// Their samples are from 0 to 1. Patches are numbered in the order in which they come.
    void add(std::span<const PatchSamples> patches);

    struct Pool {
        Texture texture;
        std::vector<PatchPlace> places;
    };

    /// Throws an Error if they need more sheets than every device has.
    Pool finish() const;

private:
    PixelFormat format_;
    std::vector<int> sides_;
    Bytes blocks_;  ///< The squares of 4 x 4 samples of each patch in turn, in reading order.
};

}  // namespace bake
