#include "bake/preview/comparison.h"

#include <cassert>

namespace bake {
namespace {

/// Noise of a quarter of the error hides about 2% of that error.
constexpr double kNoisePerError = 0.25;
/// Noise this low is enough for any picture: it hides an error of 0.6% at most.
constexpr double kLowNoise = 0.01;
/// With fewer blocks than this along a side, errors of opposite sign cancel, and the noise is itself a guess.
constexpr int kLeastBlocksAcross = 4;

struct BlockFigures {
    double error = 0, noise = 0;
};

double allowedNoise(double error) { return std::max(kLowNoise, kNoisePerError * error); }

/// Blocks at the right and bottom edges may be smaller.
Image blockSums(const Image& image, int side) {
    Image sums((image.width + side - 1) / side, (image.height + side - 1) / side);
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) sums.at(x / side, y / side) += image.at(x, y);
    }
    return sums;
}

double signOf(double value) { return value == 0 ? 0 : std::copysign(1.0, value); }

/// Wanted is |e|, where e is the picture minus the truth. The halves give a = e + noise and b = e + other noise.
///
/// |a| is too large by the noise. But |e| = sign(e) e, and taking the sign from one half and the value from the other,
/// E[sign(a) b] = E[sign(a)] e, since they are independent. That is 0 for a right picture, whatever the shape of the
/// noise, fireflies included; and it is |e| where the error stands clear of the noise. In between it is biased low, for
/// normal noise by at most 0.6 of the reference's mean absolute noise. Both ways round are averaged.
///
/// The reference's noise, that of (a + b) / 2, has the same variance as (a - b) / 2, in which e cancels.
BlockFigures measure(const Image& picture, const Image& first, const Image& second) {
    double error = 0;
    double noise = 0;
    double total = 1e-30;
    for (size_t pixel = 0; pixel < picture.pixels.size(); ++pixel) {
        for (const auto channel : {&Vec3::x, &Vec3::y, &Vec3::z}) {
            const double a = picture.pixels[pixel].*channel - first.pixels[pixel].*channel;
            const double b = picture.pixels[pixel].*channel - second.pixels[pixel].*channel;
            error += (signOf(a) * b + signOf(b) * a) / 2;
            noise += std::abs(a - b) / 2;
            total += std::abs(first.pixels[pixel].*channel + second.pixels[pixel].*channel) / 2;
        }
    }
    return {error / total, noise / total};
}

}  // namespace

// Larger blocks have less noise to hide an error in, but errors cancel within them. So every size gives a lower bound
// of the error over pixels, and the largest of those is the nearest. Blocks grow only until the noise is low enough.
Comparison compareWithReference(const Image& picture, const Image& firstHalf, const Image& secondHalf) {
    assert(firstHalf.pixels.size() == picture.pixels.size() && secondHalf.pixels.size() == picture.pixels.size());
    const int largestBlock = std::max(std::min(picture.width, picture.height) / kLeastBlocksAcross, 1);
    Comparison result;
    for (int side = 1; side <= largestBlock; side *= 2) {
        const BlockFigures figures =
            measure(blockSums(picture, side), blockSums(firstHalf, side), blockSums(secondHalf, side));
        if (side == 1) result.pixelNoise = figures.noise;
        result.error = std::max(figures.error, result.error);
        result.noise = figures.noise;
        result.blockSize = side;
        if (result.noise <= allowedNoise(result.error)) return result;
    }
    // Noise falls with the root of the samples.
    result.samplesFactor = std::pow(result.noise / allowedNoise(result.error), 2);
    return result;
}

}  // namespace bake
