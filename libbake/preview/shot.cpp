#include "bake/preview/shot.h"

#include "bake/image/srgb.h"
#include "bake/preview/framing.h"

namespace bake {
namespace {

/// Radians. A room has no space to step back in.
constexpr float kOutdoorFov = 0.7f, kIndoorFov = 1.05f;

/// How far the camera must step back to have all of the detail in view.
float distanceToSee(const Scene& scene, const Detail& detail, const Frustum& camera) {
    constexpr float kMargin = 1.08f;
    float distance = 1e-6f;
    for (const uint32_t index : detail.surfaces) {
        const Surface& surface = scene.surfaces[index];
        for (size_t corner = 0; corner < 3 * surface.triangles.size(); ++corner) {
            const Vec3 position = surface.positions[surface.triangles[corner / 3][corner % 3]];
            const Vec3 local = camera.toLocal(min(max(position, detail.bounds.low), detail.bounds.high));
            const float across = std::max(std::abs(local.x) / camera.halfSize.x, std::abs(local.y) / camera.halfSize.y);
            distance = std::max(distance, kMargin * across - local.z);
        }
    }
    return distance;
}

}  // namespace

void Shot::aim(Vec3 eye, Vec3 target, float verticalFov) {
    camera = Frustum::looking(eye, normalize(target - eye, {0, 0, -1}));
    camera.halfSize = Vec2{float(width) / float(height), 1} * std::tan(verticalFov / 2);
}

void Shot::lookThrough(const Scene& scene, const Camera& lens) {
    const Node& node = scene.nodes[lens.node];
    aim({}, -node.worldFromNode.columns[2].xyz(), lens.verticalFov);
    camera.eye = node.worldFromNode.columns[3].xyz();
    camera.right = normalize(cross(camera.forward, node.worldFromNode.columns[1].xyz()), camera.right);
    camera.up = cross(camera.right, camera.forward);
    camera.perspective = lens.halfHeight == 0;
    if (!camera.perspective) camera.halfSize = Vec2{float(width) / float(height), 1} * lens.halfHeight;
}

void Shot::frame(const StageSet& set, const std::string& cameraName) {
    std::string names;
    for (const Camera& lens : set.scene.cameras) {
        const Node& node = set.scene.nodes[lens.node];
        names += concat(names.empty() ? "; the cameras are " : ", ", node.name);
        if (!cameraName.empty() && node.name != cameraName) continue;
        lookThrough(set.scene, lens);
        return;
    }
    if (!cameraName.empty()) throw Error("the scene has no camera '", cameraName, "'", names);
    const Detail detail = detailOf(set.scene);
    if (const std::optional<Viewpoint> inside = viewFromInside(set.scene, detail)) {
        aim(inside->eye, inside->target, kIndoorFov);
        return;
    }
    aim(set.sphereGrid ? Vec3{0, 0, 1} : Vec3{0.55f, 0.5f, 1}, {}, kOutdoorFov);
    camera.eye = detail.bounds.centre();
    camera.eye -= camera.forward * distanceToSee(set.scene, detail, camera);
}

float autoExposure(const Image& image) {
    // The mean of square roots lies between the logarithmic mean, which shadows drag down, and the plain one, which
    // a window drags up.
    double sum = 0, count = 0;
    for (const Vec3 pixel : image.pixels) {
        if (luminance(pixel) > 0) {
            sum += std::sqrt(luminance(pixel));
            ++count;
        }
    }
    return count > 0 ? float(0.2 * count * count / (sum * sum)) : 1;
}

Rgba8 displayPixel(Vec3 exposed) {
    const float peak = std::max(maxComponent(exposed), 0.6f), rolled = 1 - 0.16f / (peak - 0.2f);
    return srgbPixel(mix(Vec3::all(rolled), exposed * (rolled / peak), 1 / (1 + 0.2f * (peak - rolled))));
}

Image shrunk(const Image& image, int factor) {
    Image small(image.width / factor, image.height / factor);
    for (int y = 0; y < small.height * factor; ++y) {
        for (int x = 0; x < small.width * factor; ++x)
            small.at(x / factor, y / factor) += image.at(x, y) / float(factor * factor);
    }
    return small;
}

double relativeL1(const Image& image, const Image& reference) {
    double error = 0, total = 1e-30;
    for (size_t i = 0; i < image.pixels.size(); ++i) {
        error += dot(abs(image.pixels[i] - reference.pixels[i]), {1, 1, 1});
        total += dot(abs(reference.pixels[i]), {1, 1, 1});
    }
    return error / total;
}

}  // namespace bake
