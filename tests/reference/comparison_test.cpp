#include "bake/preview/comparison.h"

#include "bake/core/sampling.h"
#include "bake/preview/shot.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

/// A ramp from left to right.
Image truth(int width = 130, int height = 128) {
    Image image(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) image.at(x, y) = Vec3{1, 2, 3} * (1 + float(x) / float(width));
    }
    return image;
}

/// Unbiased and skewed, as a path tracer's noise is: a share of the light comes in one pixel of `rarity`.
Image noisy(Image image, uint64_t seed, float share = 0.5f, uint32_t rarity = 4) {
    Random random(seed);
    for (Vec3& pixel : image.pixels) pixel *= 1 - share + (random.below(rarity) == 0 ? share * float(rarity) : 0);
    return image;
}

Image scaled(const Image& image, float factor) {
    return mapPixels(image, [&](Vec3 pixel) { return pixel * factor; });
}

TEST_CASE("a right picture reads small against a very noisy reference") {
    const Comparison result = compareWithReference(truth(), noisy(truth(), 1), noisy(truth(), 2));
    CHECK(relativeL1(truth(), noisy(truth(), 1)) > 0.7);
    CHECK(result.error < 0.015);
    // The halves differ by twice the truth in 2 * 1/4 * 3/4 of the pixels.
    CHECK(result.pixelNoise == Approx(0.375).epsilon(0.03));
    CHECK(result.blockSize > 8);

    const Comparison fireflies =
        compareWithReference(truth(), noisy(truth(), 1, 0.2f, 50), noisy(truth(), 2, 0.2f, 50));
    CHECK(fireflies.error < 0.02);
}

TEST_CASE("a picture that is wrong by a known amount reads that amount") {
    const Image first = noisy(truth(), 3);
    const Image second = noisy(truth(), 4);
    for (const float factor : {0.5f, 0.9f, 1.1f, 1.3f}) {
        const Comparison result = compareWithReference(scaled(truth(), factor), first, second);
        CHECK(result.error == Approx(std::abs(factor - 1)).margin(0.015));
        CHECK(result.samplesFactor == 1);
    }

    // Too bright above and too dark below, so that the means agree.
    Image tilted = truth();
    for (size_t i = 0; i < tilted.pixels.size(); ++i) tilted.pixels[i] *= i < tilted.pixels.size() / 2 ? 1.2f : 0.8f;
    CHECK(compareWithReference(tilted, first, second).error == Approx(0.2).margin(0.015));
}

TEST_CASE("against a clean reference, an error as fine as a pixel counts in full") {
    Image striped = truth();
    for (size_t i = 0; i < striped.pixels.size(); ++i) striped.pixels[i] *= i % 2 == 0 ? 1.1f : 0.9f;
    const Comparison result = compareWithReference(striped, truth(), truth());
    CHECK(result.error == Approx(0.1).epsilon(1e-4));
    CHECK(result.blockSize == 1);
    CHECK(result.noise == 0);
    CHECK(compareWithReference(Image(1, 1), Image(1, 1), Image(1, 1)).error == 0);
}

TEST_CASE("a comparison says how many more samples it needs") {
    // Each half has a deviation of 0.866, so their mean over 16 pixels has a mean absolute noise of 0.122.
    const Image small = truth(256, 16);
    const Comparison result = compareWithReference(small, noisy(small, 5), noisy(small, 6));
    CHECK(result.blockSize == 4);
    CHECK(result.noise == Approx(0.122).epsilon(0.15));
    CHECK(result.samplesFactor == Approx(149).epsilon(0.3));
}

}  // namespace
}  // namespace bake::test
