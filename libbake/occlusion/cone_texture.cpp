#include "bake/atlas/dilate.h"
#include "bake/atlas/seams.h"
#include "bake/atlas/texels.h"
#include "bake/core/parallel.h"
#include "bake/format/pixel.h"
#include "bake/occlusion/cones.h"

#include <cassert>

namespace bake {
namespace {

constexpr int kPointsForTexel = 8;
constexpr uint32_t kNoChart = UINT32_MAX;

/// The mean over the texel's points that are not buried. Returns whether there were any.
bool traceTexel(const VisibilityTracer& tracer, const TexelPoints& texel, uint64_t seed, VisibilityMoments& mean) {
    assert(texel.count > 0);
    VisibilityMoments openSum, buriedSum;
    int open = 0;
    for (int i = 0; i < kPointsForTexel; ++i) {
        const VisibilitySample sample = tracer.trace(texel.points[i % texel.count], seed * kPointsForTexel + i);
        VisibilityMoments& sum = sample.buried ? buriedSum : openSum;
        sum.blocked += sample.moments.blocked;
        sum.lean += sample.moments.lean;
        if (!sample.buried) ++open;
    }
    // A texel that is buried all over keeps its own darkness, in case it has no neighbour to be filled from.
    const VisibilityMoments& sum = open > 0 ? openSum : buriedSum;
    const auto count = float(open > 0 ? open : kPointsForTexel);
    mean = {sum.blocked / count, sum.lean / count};
    return open > 0;
}

void stitchShapes(std::span<const SeamPoint> seams, const Grid<uint8_t>& open, Image& shapes) {
    const Stitcher stitcher(seams, open.width, [&](TexelPlace place) {
        return open.at(place.x, place.y) != 0 ? size_t(place.y) * size_t(open.width) + size_t(place.x) : kNoTexel;
    });
    const std::span<const TexelIndex> texels = stitcher.texels();
    std::vector<float> values(texels.size());
    for (int channel = 0; channel < 2; ++channel) {
        for (size_t i = 0; i < texels.size(); ++i) values[i] = shapes.pixels[texels[i]][channel];
        stitcher.apply(values);
        for (size_t i = 0; i < texels.size(); ++i) shapes.pixels[texels[i]][channel] = values[i];
    }
}

}  // namespace

Rgba8Image bakeConeTexture(const Scene& scene, const AtlasLayout& layout, ConeSpace space,
                           const VisibilitySettings& settings, Journal& journal) {
    const VisibilityTracer tracer(scene, settings);
    if (layout.pageCount > 1) throw Error("a texture of cones has one page, and the layout has ", layout.pageCount);
    const TexelSampler sampler(scene, layout);
    Image axes(layout.size, layout.size), shapes = axes;  // a shape is an aperture and a scale
    Grid<uint32_t> charts(layout.size, layout.size, kNoChart);
    Grid<uint8_t> open(layout.size, layout.size);
    {
        Stage stage(journal, "trace", sampler.tileCount());
        parallelFor(sampler.tileCount(), [&](size_t tile) {
            for (const TexelPoints& texel : sampler.sample(tile)) {
                const SurfacePoint& point = texel.points[0];
                const Surface& surface = scene.surfaces[point.surface];
                VisibilityMoments moments;
                open.at(texel.x, texel.y) =
                    traceTexel(tracer, texel, uint64_t(texel.y) * layout.size + texel.x, moments);
                const Vec3 normal = normalAt(scene, point);
                const VisibilityCone cone = fitCone(moments, normal);
                const Vec4 tangent =
                    space == ConeSpace::Tangent
                        ? interpolate(surface.tangents, surface.triangles[point.triangle], point.barycentrics)
                        : Vec4{};
                axes.at(texel.x, texel.y) = axisInSpace(cone.axis, space, scene, surface, normal, tangent);
                shapes.at(texel.x, texel.y) = {cone.aperture, cone.scale, 0};
                charts.at(texel.x, texel.y) = texel.chart;
            }
            stage.advance();
        });
    }
    journal.count("max_distance", tracer.maxDistance());

    const Stage stage(journal, "stitch");
    const auto sameChartOrPadding = [&](size_t texel, size_t other) {
        return charts.pixels[texel] == kNoChart || charts.pixels[texel] == charts.pixels[other];
    };
    // One ring for the buried texels at a chart's edge, and one for those that bilinear filtering reads beside them.
    constexpr int kFilledRings = 2;
    for (Image* image : {&axes, &shapes}) {
        std::vector<uint8_t> known = open.pixels;
        dilate(*image, known, kFilledRings, sameChartOrPadding);
    }
    // Axes are left alone: each side of a seam has its own tangent frame.
    stitchShapes(findSeams(scene, layout, tracer.obstacles()), open, shapes);
    Rgba8Image texture(layout.size, layout.size);
    for (size_t i = 0; i < texture.pixels.size(); ++i) {
        const Vec4 cone = encodeCone({normalize(axes.pixels[i]), shapes.pixels[i].x, shapes.pixels[i].y});
        texture.pixels[i] = {encodeUnorm8(cone.x), encodeUnorm8(cone.y), encodeUnorm8(cone.z), encodeUnorm8(cone.w)};
    }
    return texture;
}

}  // namespace bake
