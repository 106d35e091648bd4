#include "bake/preview/renderer.h"

#include "bake/ibl/fgd.h"
#include "bake/ibl/prefilter.h"
#include "bake/occlusion/cones.h"
#include "bake/preview/reference_tracer.h"
#include "lightmap/baked.h"

namespace bake::test {
namespace {

StageSet underSky(Scene scene, const Image& sky, PixelFormat format = PixelFormat::Rgba16f) {
    Journal journal;
    const Prefiltered filtered = prefilter({sky}, {128, MipMapping::Unity}, journal);
    TexelView view{{128, 128, 0, 6}};
    for (const CubeMap& mip : filtered.mips) view.levels.push_back(asFloats(mip.texels));
    const float scale = scaleToFit(view, format);
    StageSet set{.scene = std::move(scene)};
    set.baked.environment = BakedCubemap{{encodeTexels(view, format, scale), scale}, MipMapping::Unity, filtered.sh};
    set.baked.fgd = encodeTexels({{64, 64}, 3, {asFloats(bakeFgdTable(64).pixels)}}, PixelFormat::Rgba16f);
    return set;
}

void addLightmap(StageSet& set, const Image& sky) {
    const Baked baked(set.scene, {.size = 96, .sky = sky});
    set.baked.lightmap =
        ScaledTexture{encodeTexels({{96, 96}, 3, {asFloats(baked.maps.staticLight.pixels)}}, PixelFormat::Rgb9e5)};
    for (size_t i = 0; i < set.scene.surfaces.size(); ++i) {
        Surface& surface = set.scene.surfaces[i];
        surface.uvs.push_back(surface.uvs[0]);
        for (size_t corner = 0; corner < baked.layout.uvs[i].size(); ++corner)
            surface.uvs[1][surface.triangles[corner / 3][corner % 3]] = baked.layout.uvs[i][corner];
    }
}

Material metal(float roughness) { return {.roughness = roughness}; }

Shot shotFrom(Vec3 eye, Vec3 target, int size = 48) {
    Shot shot{.width = size, .height = size};
    shot.aim(eye, target, 0.8f);
    return shot;
}

/// The error against the path tracer, with and without a technique.
std::pair<double, double> errorsOf(const StageSet& set, Shot shot, const char* technique) {
    Journal journal;
    const Image reference = ReferenceTracer(set, shot).render(256, journal);
    Renderer renderer(set);
    const double with = relativeL1(shrunk(renderer.render(shot, 1), 2), reference);
    shot.without = {technique};
    return {with, relativeL1(shrunk(renderer.render(shot, 1), 2), reference)};
}

TEST_CASE("white metals and dielectrics vanish in a furnace, in every format") {
    Scene scene;
    for (int i = 0; i < 12; ++i)
        addSurface(scene, sphere({float(i % 6) - 2.5f, i < 6 ? 1.0f : -1.0f, 0}, 0.5f, 12),
                   {.metallic = float(i < 6), .roughness = float(i % 6) / 5});
    for (const PixelFormat format : {PixelFormat::Rgba16f, PixelFormat::Rgba32f, PixelFormat::Rgb9e5,
                                     PixelFormat::R11g11b10f, PixelFormat::Rgbm8}) {
        const StageSet set = underSky(scene, Image(8, 4, Vec3::all(3)), format);
        float worst = 0;
        for (const Vec3 pixel : Renderer(set).render(shotFrom({0, 0, 8}, {}, 96), 1).pixels)
            worst = isFinite(pixel) ? std::max(worst, relativeError(pixel, Vec3::all(3))) : INFINITY;
        CHECK(worst < 0.02);
    }
}

TEST_CASE("a sky that is in both the lightmap and the cubemap is counted once") {
    Scene scene;
    addSurface(scene, floorAt(0, 9), {.metallic = 0, .roughness = 0.4f});
    StageSet set = underSky(scene, Image(8, 4, Vec3::all(2)));
    addLightmap(set, Image(8, 4, Vec3::all(2)));
    CHECK(relativeL1(Renderer(set).render(shotFrom({0, 1, 3}, {}), 1), Image(96, 96, Vec3::all(2))) < 0.01);
}

TEST_CASE("the dominant direction, specular occlusion and normalisation each bring a scene closer to the reference") {
    const Image sky = skyOf(128, [](Vec3 d) { return Vec3::all(0.1f + square(saturate(d.y))); }),
                even(8, 4, Vec3::all(1));
    Scene plain, covered, indoors;
    addSurface(plain, floorAt(0, 30), metal(0.8f));
    const auto direction = errorsOf(underSky(plain, sky), shotFrom({0, 1, 3}, {}), "dominant-direction");
    CHECK(direction.first < 0.7 * direction.second);

    addSurface(covered, gridSurface(8, 8, [](Vec2 uv) { return Vec3{2 * uv.y - 1, 0, 2 * uv.x - 1}; }), metal(0.4f));
    addSurface(covered, quad({-3, 0, -1}, {6, 0, 0}, {0, 3, 0}), matte({}));
    Journal journal;
    covered.surfaces[0].cones = bakeVertexCones(covered, {20, Falloff::None}, journal)[0];
    const auto occlusion = errorsOf(underSky(covered, even), shotFrom({0, 1.5f, 1}, {}), "specular-occlusion");
    CHECK(occlusion.first < 0.7 * occlusion.second);

    addSurface(indoors, box({-2, 0, -2}, {2, 2.5f, 2}, Facing::Inward), grey());
    addSurface(indoors, box({-0.5f, 0.3f, -0.5f}, {0.5f, 1, 0.5f}), metal(0.6f));
    addLight(indoors, {.position = {-1, 2, -1}, .intensity = Vec3::all(1)});
    StageSet room = underSky(indoors, even);
    addLightmap(room, even);
    const auto normalisation = errorsOf(room, shotFrom({1.5f, 1, 1.8f}, {0, 0.6f, 0}), "normalisation");
    CHECK(normalisation.first < 0.3 * normalisation.second);
}

TEST_CASE("highlight anti-aliasing at least halves the flicker of a bumpy, glossy ball") {
    Scene scene;
    Surface& ball = addSurface(scene, sphere({}, 1, 48), metal(0.1f));
    for (Vec3& n : ball.normals)
        n = normalize(n + Vec3{std::sin(23 * n.y), std::sin(19 * n.z), std::sin(21 * n.x)} * 0.25f);
    const StageSet set = underSky(scene, sunnySky(256, {0.3f, 0.6f, 1}, 20));
    Renderer renderer(set);
    const auto flicker = [&](const std::vector<std::string>& without) {
        double sum = 0;
        Image last;
        for (int frame = 0; frame < 9; ++frame) {
            const Vec3 shift{0.004f * float(frame), 0, 0};
            Shot shot = shotFrom(Vec3{0, 0, 2.2f} + shift, shift, 64);
            shot.supersampling = 1;
            shot.without = without;
            const Image image = renderer.render(shot, 1);
            sum += frame > 0 ? relativeL1(image, last) : 0;
            last = image;
        }
        return sum;
    };
    CHECK(flicker({}) < 0.5 * flicker({"highlight-antialiasing"}));
}

TEST_CASE("depth: a near thing on huge ground is drawn, and close layers stay in order, at any scale") {
    const Vec3 red{1, 0, 0};
    const Vec3 green{0, 1, 0};
    const Vec3 blue{0, 0, 1};
    for (const float metre : {1e-3f, 1.0f, 1e3f}) {
        for (const float distance : {0.01f, 1.5f, 300.0f, 40000.0f}) {
            // A slanting poster that fills the view, a ten-thousandth of its distance in front of a wall. The wall is
            // drawn later, so it wins a tie.
            StageSet set;
            const auto addSheet = [&](float depth, Vec3 glow) {
                const float d = depth * metre;
                addSurface(set.scene, quad({-d, -d, -0.8f * d}, {2 * d, 0, -0.4f * d}, {0, 2 * d, 0}), matte({}, glow));
            };
            addSheet(distance, green);
            addSheet(distance * 1.0001f, red);
            addSheet(1e5f, blue);
            addSurface(set.scene, floorAt(-1.6f * metre, 5000 * metre), matte({}, blue));
            const Image image = Renderer(set).render(shotFrom({}, {0, 0, -1}, 16), 1);

            // The ground may hide the poster below the horizon.
            const size_t judged = image.pixels.size() / (distance > 2 ? 2 : 1);
            INFO(distance << " m away, in units of " << metre);
            CHECK(relativeError(std::span(image.pixels).first(judged), std::vector(judged, green)) < 1e-3);
            if (distance > 2) CHECK(image.pixels.back() == blue);
        }
    }
}

TEST_CASE("shadows have no acne and do not detach, for each light, map size and depth format") {
    for (const LightType type : {LightType::Directional, LightType::Spot, LightType::Point}) {
        StageSet set;
        const Material white = matte({1, 1, 1});
        addSurface(set.scene, floorAt(0, 5), white);
        addSurface(set.scene, box({-1, 0, -0.5f}, {-0.3f, 0.8f, 0.3f}), white);
        addSurface(set.scene, sphere({0.7f, 0.5f, 0.2f}, 0.5f, 32), white);
        const Vec3 lamp{-1.8f, 1.8f, -1};
        const PunctualLight light(addLight(set.scene, {.type = type,
                                                       .position = lamp,
                                                       .direction = normalize(-lamp),
                                                       .intensity = Vec3::all(kPi),
                                                       .outerConeAngle = 0.9f}));
        const Tracer tracer(set.scene);
        Renderer renderer(set);
        for (const auto& map : {std::pair(256, 16), {256, 24}, {1024, 16}, {4096, 16}, {4096, 24}}) {
            Shot shot = shotFrom({0.5f, 3, 3}, {}, 160);
            shot.supersampling = 1;
            shot.shadowSize = map.first;
            shot.shadowBits = map.second;
            const Image image = renderer.render(shot, 1);
            int wrong = 0, lit = 0, dark = 0;
            for (int i = 0; i < 160 * 160; ++i) {
                const Frustum& c = shot.camera;
                const Vec2 at = Vec2{float(i % 160) - 79.5f, 79.5f - float(int(i / 160))} * (c.halfSize.x / 80);
                const Hit hit = tracer.intersect({c.eye, normalize(c.forward + c.right * at.x + c.up * at.y)});
                if (!hit) continue;
                const Vec3 position = positionAt(set.scene, hit.point), normal = normalAt(set.scene, hit.point);
                const Incidence in = light.at(position);
                const float cosine = dot(in.direction, normal);
                if (cosine < 0.25f || in.strength < 1e-3f) continue;
                // A pixel is judged if traced shadows agree for three map texels around it.
                const float reach =
                    3 * (type == LightType::Directional ? 7.2f : 2.6f * in.distance) / float(map.first) / cosine +
                    0.005f;
                int blocked = 0;
                for (int k = 0; k < 8; ++k) {
                    const Vec3 from =
                        position + Frame::around(normal).toWorld(directionAt(0, float(k) / 8)) * reach + normal * 1e-3f;
                    blocked += tracer.occluded({from, light.at(from).direction, light.at(from).distance});
                }
                const float share = image.pixels[i].x / (in.strength * cosine);
                if (tracer.occluded({position + normal * 1e-3f, in.direction, in.distance}) != (blocked == 8)) continue;
                lit += blocked == 0;
                dark += blocked == 8;
                wrong += (blocked == 0 && share < 0.95f) || (blocked == 8 && share > 0.05f);
            }
            INFO(int(type) << ", " << map.first << " texels, " << map.second << " bits");
            CHECK((lit > 5000 && dark > 200));
            CHECK(wrong <= (lit + dark) / 1000);
        }
    }
}

}  // namespace
}  // namespace bake::test
