#include "support/fixtures.h"

#include "bake/format/error.h"
#include "bake/image/equirect.h"

namespace bake::test {

double relativeError(std::span<const Vec3> got, std::span<const Vec3> wanted) {
    if (got.size() != wanted.size()) return HUGE_VAL;
    double error = 0, total = 0;
    for (size_t i = 0; i < got.size(); ++i) {
        error += dot(abs(got[i] - wanted[i]), {1, 1, 1});
        total += dot(abs(wanted[i]), {1, 1, 1});
    }
    return error / total;
}

Material matte(Vec3 albedo, Vec3 emission) {
    return {.baseColor = {albedo.x, albedo.y, albedo.z, 1}, .metallic = 0, .emission = emission};
}

Surface floorAt(float height, float side) { return quad({-side / 2, height, -side / 2}, {0, 0, side}, {side, 0, 0}); }

Surface ceilingAt(float height, float side) { return quad({-side / 2, height, -side / 2}, {side, 0, 0}, {0, 0, side}); }

Image skyOf(int width, const std::function<Vec3(Vec3)>& radiance) {
    Image sky(width, width / 2);
    for (int y = 0; y < sky.height; ++y) {
        for (int x = 0; x < width; ++x) {
            const float longitude = ((float(x) + 0.5f) / float(width) - 0.5f) * 2 * kPi,
                        polar = (float(y) + 0.5f) / float(sky.height) * kPi;
            sky.at(x, y) = radiance(
                {std::sin(polar) * std::cos(longitude), std::cos(polar), std::sin(polar) * std::sin(longitude)});
        }
    }
    return sky;
}

void addSunPixel(Image& sky, Vec3 toSun, float lux) {
    const size_t sun = equirectPixelAt(normalize(toSun), sky.width, sky.height);
    sky.pixels[sun] += Vec3::all(lux / rowSolidAngles(sky.width, sky.height)[sun / size_t(sky.width)]);
}

Image sunnySky(int width, Vec3 toSun, float lux) {
    Image sky = skyOf(width, [](Vec3 d) { return d.y > 0 ? Vec3{0.5f, 0.7f, 1} : Vec3::all(0.1f); });
    addSunPixel(sky, toSun, lux);
    return sky;
}

Scene metalFloor(float roughness) {
    Scene scene;
    addSurface(scene, floorAt(0, 2), {.metallic = 1, .roughness = roughness});
    return scene;
}

Scene smallRoom() {
    Scene scene;
    addSurface(scene, box({-2, 0, -2}, {2, 2.5f, 2}, Facing::Inward), grey());
    addSurface(scene, box({-1, 0, -1}, {-0.2f, 0.7f, 0}), matte({0.7f, 0.3f, 0.2f}));
    Material sign = matte({}, {1, 4, 6});
    sign.name = "sign";
    addSurface(scene, quad({0.3f, 1, -1.9f}, {1, 0, 0}, {0, 0.5f, 0}), sign);
    addLight(scene, {.name = "lamp", .position = {0.5f, 2, 0.5f}, .intensity = {6, 5, 4}});
    return scene;
}

std::vector<std::string> savedVariants(const std::string& text) {
    std::string windows, little = "\xFF\xFE", big = "\xFE\xFF";
    for (const char letter : text) {
        windows += letter == '\n' ? "\r\n" : std::string(1, letter);
        little += {letter, '\0'};
        big += {'\0', letter};
    }
    return {text, "\xEF\xBB\xBF" + text, windows, little, big};
}

std::string errorOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    FAIL("no Error was thrown");
    return {};
}

}  // namespace bake::test
