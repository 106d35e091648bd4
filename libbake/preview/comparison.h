// How far a picture is from the truth, when all that is known of the truth is a noisy reference.
#pragma once

#include "bake/image/image.h"

namespace bake {

/// Errors are relative L1: a sum of absolute differences over the sum of the reference.
struct Comparison {
    double error = 0;       ///< The picture's own, with the reference's noise taken out.
    double pixelNoise = 0;  ///< The reference's, pixel by pixel.
    int blockSize = 1;      ///< The side of the largest blocks of pixels that were compared.
    double noise = 0;       ///< The reference's, over those blocks.
    /// How many times the samples the reference needs for `error` to be trusted; 1 if it has enough.
    double samplesFactor = 1;
};

/// The reference is the mean of two halves, which are unbiased and independent. All three have the same size.
Comparison compareWithReference(const Image& picture, const Image& firstHalf, const Image& secondHalf);

}  // namespace bake
