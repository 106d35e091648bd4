#include "bake/occlusion/cones.h"

#include "bake/occlusion/gradient_penalty.h"
#include "bake/occlusion/specular_table.h"
#include "support/fixtures.h"
#include "support/specular_cases.h"

namespace bake::test {
namespace {

VertexCones bakeCones(const Scene& scene, float distance, Falloff falloff = Falloff::None) {
    Journal journal;
    return bakeVertexCones(scene, {distance, falloff}, journal);
}

void addOccluder(Scene& scene, Surface surface, const Material& material = grey()) {
    scene.nodes[addSurface(scene, std::move(surface), material).node].marks.occluderOnly = true;
}

TEST_CASE("an open surface has its normal, aperture 1 and scale 1, also with broken triangles in it") {
    Scene scene;
    Surface& ball = addSurface(scene, sphere({}, 1, 4), grey());
    ball.positions.push_back({5, 5, 5});
    ball.normals.push_back({0, 1, 0});
    ball.uvs.clear();
    ball.triangles.insert(ball.triangles.end(), {{10, 10, 11}, ball.triangles[20]});
    const std::vector<VisibilityCone> cones = bakeCones(scene, 1)[0];
    for (size_t i = 9; i < 36; ++i)
        CHECK(
            (length(cones[i].axis - ball.normals[i]) < 1e-4 && cones[i].aperture > 0.999f && cones[i].scale > 0.999f));
    CHECK(isFinite(cones.back().axis));
}

TEST_CASE("under a dome with a round opening, the cone is that opening, at any scale") {
    const Frame frame = Frame::around({std::sin(0.5f), std::cos(0.5f), 0});
    for (const float unit : {1e-3f, 1e3f}) {
        Scene scene;
        addSurface(scene, floorAt(0, 0.1f * unit), grey());
        addOccluder(scene, gridSurface(48, 12, [&](Vec2 uv) {
                        return frame.toWorld(directionAt(std::cos(kPi / 4 + 2.3f * uv.y), uv.x)) * (10 * unit);
                    }));
        const VertexCones cones = bakeCones(scene, 50 * unit);
        CHECK(cones[1].empty());
        CHECK(length(cones[0][0].axis - frame.z) < 0.04);
        CHECK(cones[0][0].aperture == Approx(0.5).margin(0.02));
        CHECK(ambientOcclusion(cones[0][0], {0, 1, 0}) == Approx(0.5 * std::cos(0.5)).margin(0.01));
    }
}

TEST_CASE("a small floor under a large baked dome gets enough samples to see a narrow opening from every corner") {
    constexpr float kOpening = 0.35f, kTilt = 0.85f;
    const Frame frame = Frame::around({std::sin(kTilt), std::cos(kTilt), 0});
    Scene scene;
    addSurface(scene, floorAt(0, 0.1f), grey());
    addSurface(
        scene,
        gridSurface(32, 12,
                    [&](Vec2 uv) { return frame.toWorld(directionAt(std::cos(kOpening + 2.7f * uv.y), uv.x)) * 10; }),
        grey());
    const VertexCones cones = bakeCones(scene, 50);
    for (const VisibilityCone& cone : cones[0]) {
        CHECK(cone.aperture == Approx(kOpening / (kPi / 2)).margin(0.08));
        CHECK(ambientOcclusion(cone, {0, 1, 0}) == Approx(square(std::sin(kOpening)) * std::cos(kTilt)).margin(0.035));
    }
}

TEST_CASE("each falloff gives its closed form under a wide ceiling, and glass counts in part") {
    // At height h = D / 2, a ray with cosine c hits at h / c. The integral of 2 c times the weight is 3/4 with none,
    // 1/4 with a linear one, and 3/4 - 1.5 ln 2 + 1/2 with a smooth one.
    for (const auto& known :
         {std::pair(Falloff::None, 0.75), {Falloff::Linear, 0.25}, {Falloff::Smooth, 1.25 - 1.5 * std::log(2.0)}}) {
        for (const float alpha : {1.0f, 0.4f}) {
            Scene scene;
            addSurface(scene, floorAt(0, 0.1f), grey());
            addOccluder(scene, ceilingAt(1, 10),
                        {.baseColor = {1, 1, 1, alpha}, .alphaMode = alpha < 1 ? AlphaMode::Blend : AlphaMode::Opaque});
            Journal journal;
            CHECK(ambientOcclusion(bakeVertexCones(scene, {2, known.first, 16}, journal)[0][0], {0, 1, 0}) ==
                  Approx(1 - alpha * known.second).margin(0.015));
        }
    }
}

TEST_CASE("no darkness creeps from under a box on a floor of two triangles") {
    Scene scene;
    addSurface(scene, floorAt(0, 4), grey());
    addOccluder(scene, box({-1.5f, -0.1f, -1.5f}, {1.5f, 0.002f, 1.5f}));
    const VertexCones cones = bakeCones(scene, 1);
    for (const VisibilityCone& cone : cones[0]) CHECK(ambientOcclusion(cone, {0, 1, 0}) > 0.97);
}

TEST_CASE("a point that sees only a slit at the horizon is buried") {
    // Under a disc whose rim is at the cosine c, a share c of the rays gets out, but only c² of the light gets in.
    for (const Falloff falloff : {Falloff::None, Falloff::Smooth}) {
        for (const float rim : {0.15f, 0.3f}) {
            Scene scene;
            addSurface(scene, floorAt(0, 1e-3f), grey());
            addOccluder(scene, gridSurface(32, 8, [&](Vec2 uv) {
                            return Frame::around({0, 1, 0}).toWorld(directionAt(std::lerp(rim, 1.0f, uv.y), uv.x));
                        }));
            CHECK(VisibilityTracer(scene, {2, falloff, 256}).trace({0, 0, {0.3f, 0.3f}}, 1).buried ==
                  (square(rim) < 0.05f));
        }
    }
}

TEST_CASE("cones follow the shadow of a wall across one quad better than any straight line") {
    constexpr float kHeight = 0.5f;
    constexpr int kPoints = 50;
    Scene scene;
    addSurface(scene, quad({0, 0, 0}, {0, 0, 1}, {1, 0, 0}), grey());
    addOccluder(scene, quad({0, 0, -50}, {0, kHeight, 0}, {0, 0, 100}));
    const std::vector<VisibilityCone> cones = bakeCones(scene, 100)[0];
    const Surface& floor = scene.surfaces[0];
    // Beside a long wall, at the distance x, the occlusion is (1 + x / sqrt(x² + height²)) / 2.
    const auto exact = [&](float x) { return (1 + x / std::hypot(x, kHeight)) / 2; };
    float ours = 0;
    for (uint32_t triangle = 0; triangle < 2; ++triangle) {
        const auto& [a, b, c] = floor.triangles[triangle];
        for (uint32_t i = 0; i < kPoints; ++i) {
            const Vec2 at = uniformBarycentrics(latticePoint(i, kPoints));
            const VisibilityCone cone{normalize(interpolate(cones[a].axis, cones[b].axis, cones[c].axis, at)),
                                      interpolate(cones[a].aperture, cones[b].aperture, cones[c].aperture, at),
                                      interpolate(cones[a].scale, cones[b].scale, cones[c].scale, at)};
            ours += square(ambientOcclusion(cone, {0, 1, 0}) - exact(positionAt(scene, {0, triangle, at}).x)) /
                    (2 * kPoints);
        }
    }
    // The best line leaves the variance that x does not explain, and x has the variance 1 / 12.
    float mean = 0, meanSquare = 0, covariance = 0;
    for (int i = 0; i < kPoints; ++i) {
        const float x = (float(i) + 0.5f) / kPoints;
        mean += exact(x) / kPoints;
        meanSquare += square(exact(x)) / kPoints;
        covariance += (x - 0.5f) * exact(x) / kPoints;
    }
    const float line = meanSquare - square(mean) - 12 * square(covariance);
    CHECK(std::sqrt(ours) < 0.6f * std::sqrt(line));
}

TEST_CASE("the gradient penalty is 0 for a plane, and for a fold is the square of its jump") {
    Scene scene;
    addSurface(scene, gridSurface(4, 4, [](Vec2 uv) { return Vec3{uv.x, 0, uv.y}; }), grey());
    const ProxyMesh mesh = buildProxyMesh(scene);
    const GradientPenalty penalty = buildGradientPenalty(mesh, std::vector<float>(mesh.triangles.size(), 1));
    const auto penaltyOf = [&](const auto& function) {
        double sum = 0;
        for (size_t row = 0; row < mesh.positions.size(); ++row) {
            for (int slot = penalty.starts[row]; slot < penalty.starts[row + 1]; ++slot)
                sum += function(mesh.positions[row]) * penalty.values[slot] *
                       function(mesh.positions[penalty.columns[slot]]);
        }
        return sum;
    };
    CHECK(penaltyOf([](Vec3 p) { return 1 + 2 * p.x - p.z; }) == Approx(0).margin(1e-4));
    // Four edges lie on the fold. Each has two apexes that are 1 / 4 higher, and weighs 0.06.
    CHECK(penaltyOf([](Vec3 p) { return std::abs(p.x - 0.5f); }) == Approx(4 * 0.06 * square(2 * 0.25)).epsilon(1e-3));
}

TEST_CASE("separate meshes that touch get one cone where they meet") {
    Scene scene;
    addSurface(scene, quad({0, 0, 0}, {0, 0, 1}, {1, 0, 0}), grey());
    addSurface(scene, quad({1, 0, 0}, {0, 0, 1}, {1, 0, 0}), grey());
    addOccluder(scene, sphere({0.6f, 0.5f, 0.2f}, 0.4f, 6));
    const VertexCones cones = bakeCones(scene, 2);
    CHECK(encodeCone(cones[0][2]) == encodeCone(cones[1][0]));
    CHECK(ambientOcclusion(cones[0][2], {0, 1, 0}) < 0.9);
}

TEST_CASE("a cone texture holds a sphere's occlusion of a floor") {
    Scene scene;
    addSurface(scene, floorAt(0, 4), grey());
    addOccluder(scene, sphere({0, 1, 0}, 0.7f, 24));
    Journal journal;
    const AtlasLayout layout = layOutAtlas(scene, {.size = 32}, journal);
    const auto texels =
        mapPixels(bakeConeTexture(scene, layout, ConeSpace::Object, {10, Falloff::None}, journal), [](Rgba8 v) {
            return Vec4{float(v[0]), float(v[1]), float(v[2]), float(v[3])} * (1 / 255.0f);
        });
    for (const Vec2 at : {Vec2{0, 0.5f}, {0.2f, 0.5f}, {0.5f, 0.4f}}) {
        const VisibilityCone cone =
            decodeCone(bilinear(texels, interpolate(layout.uvs[0][0], layout.uvs[0][1], layout.uvs[0][2], at)));
        CHECK(ambientOcclusion(cone, {0, 1, 0}) ==
              Approx(1 - 0.49 / std::pow(length(positionAt(scene, {0, 0, at}) - Vec3{0, 1, 0}), 3)).margin(0.025));
    }
}

TEST_CASE("the specular occlusion table fits brute force, and keeps its ends") {
    const std::vector<float> table = fitSpecularOcclusionTable(16);
    const auto fetch = [&](float roughness, float cosBeta, float aperture) {
        const Vec3 at = Vec3{roughness, 1 - std::sqrt(saturate(0.5f - 0.5f * cosBeta)), aperture} * 14.9999f;
        float sum = 0;
        for (int i = 0; i < 8; ++i) {
            const int x = int(at.x) + (i & 1), y = int(at.y) + (i >> 1 & 1), z = int(at.z) + (i >> 2);
            sum += table[(z * 16 + y) * 16 + x] * (1 - std::abs(at.x - float(x))) * (1 - std::abs(at.y - float(y))) *
                   (1 - std::abs(at.z - float(z)));
        }
        return sum;
    };
    double squares = 0;
    for (const SpecularCase& c : specularCases(4000))
        squares += square(fetch(c.roughness, c.cosBeta, c.aperture) - c.share);
    CHECK(std::sqrt(squares / 4000) < 0.038);
    CHECK(fetch(0.7f, 0.01f, 1) > 0.999);
    CHECK(fetch(0.1f, 1, 0) == 0);
}

}  // namespace
}  // namespace bake::test
