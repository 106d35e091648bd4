#include "bake/format/pixel.h"

#include "bake/core/sampling.h"
#include "bake/format/mip_mapping.h"
#include "support/fixtures.h"

namespace bake::test {
namespace {

TEST_CASE("pixel encodings give the bits of their specifications") {
    CHECK(encodeHalf(1) == 0x3c00);
    CHECK(encodeHalf(-2) == 0xc000);
    CHECK(encodeHalf(0x1p-24f) == 1);
    CHECK(encodeHalf(1 + 0x1p-11f) == 0x3c00);  // a tie goes to even
    CHECK(encodeHalf(1 + 0x3p-11f) == 0x3c02);
    CHECK(encodeRgb9e5({1, 0.5f, 0}) == (256u | 128u << 9 | 16u << 27));
    CHECK(encodeR11g11b10({1, 2, 0.5f}) == (15u << 6 | 16u << 17 | 14u << 27));
    CHECK(encodeRgbm({1, 0.25f, 0}) == Rgba8{255, 128, 0, 255});
}

TEST_CASE("pixel encodings saturate, and make NaN black") {
    CHECK(decodeHalf(encodeHalf(1e9f)) == 65504);
    CHECK(decodeRgb9e5(encodeRgb9e5({INFINITY, NAN, -1})) == Vec3{65408, 0, 0});
    CHECK(decodeR11g11b10(encodeR11g11b10({INFINITY, NAN, 1e9f})) == Vec3{65024, 0, 64512});
}

TEST_CASE("every finite half float survives a round trip") {
    int changed = 0;
    for (uint16_t bits = 0; bits < 0x7c00; ++bits) changed += encodeHalf(decodeHalf(bits)) != bits;
    CHECK(changed == 0);
}

TEST_CASE("many halves at once are what each is alone") {
    std::vector<float> values{NAN, INFINITY, -INFINITY, 65519, 65520, 1e30f, 1e-40f, -0.0f};
    for (uint16_t bits = 0; bits < 0x7bff; ++bits) {
        const float tie = (decodeHalf(bits) + decodeHalf(bits + 1)) / 2;
        values.insert(values.end(),
                      {decodeHalf(bits), tie, -tie, std::nextafter(tie, 0.0f), std::nextafter(tie, 1e9f)});
    }
    std::vector<uint16_t> halves(values.size());
    encodeHalves(values, halves.data());
    int different = 0;
    for (size_t i = 0; i < values.size(); ++i) different += halves[i] != encodeHalf(values[i]);
    CHECK(different == 0);
}

TEST_CASE("random colours come back within half a step") {
    Random random(1);
    Vec3 worst;
    for (int i = 0; i < 20000; ++i) {
        const Vec3 color =
            Vec3{random.uniform(0.1f, 1), random.uniform(), random.uniform()} * std::exp2(random.uniform(-10, 0));
        worst = max(worst, {relativeError(decodeRgb9e5(encodeRgb9e5(color)), color),
                            relativeError(decodeR11g11b10(encodeR11g11b10(color)), color),
                            relativeError(decodeRgbm(encodeRgbm(color)), color)});
    }
    CHECK(worst.x <= 1 / 511.0f);
    CHECK(worst.y <= 1 / 64.0f);
    CHECK(worst.z <= 1 / 170.0f);
}

TEST_CASE("each mapping's roughness leads back to its mip") {
    for (int mip = 1; mip < 4; ++mip) {
        const auto r = [mip](MipMapping mapping) { return roughnessOfMip(mapping, 256, mip); };
        CHECK(6 + 1.2 * std::log2(r(MipMapping::Unreal)) == Approx(mip));
        CHECK(4 * r(MipMapping::Filament) * (2 - r(MipMapping::Filament)) == Approx(mip));
        CHECK(6 * r(MipMapping::Unity) * (1.7 - 0.7 * r(MipMapping::Unity)) == Approx(mip));
        CHECK(8 * r(MipMapping::Linear) == Approx(mip));
    }
    for (int mapping = 0; mapping < 4; ++mapping) CHECK(roughnessOfMip(MipMapping(mapping), 256, 8) == 1);
}

}  // namespace
}  // namespace bake::test
