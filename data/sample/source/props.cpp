#include "bake/core/sampling.h"
#include "sample.h"

namespace bake::sample {
namespace {

/// A Catmull-Rom spline through the points, for t from 0 to 1.
Vec2 along(const std::vector<Vec2>& points, float t) {
    const int last = int(points.size()) - 1, span = std::clamp(int(t * float(last)), 0, last - 1);
    const auto at = [&](int i) { return points[size_t(std::clamp(span + i, 0, last))]; };
    const float s = t * float(last) - float(span);
    return at(0) + 0.5f * s *
                       (at(1) - at(-1) +
                        s * (2 * at(-1) - 5 * at(0) + 4 * at(1) - at(2) + s * (3 * (at(0) - at(1)) + at(2) - at(-1))));
}

}  // namespace

Surface cushion(Vec3 low, Vec3 high, float roundness) {
    // Each face of a box is a grid that crowds toward its edges, pushed out from a smaller box by one radius.
    const Vec3 centre = (low + high) * 0.5f, half = (high - low) * 0.5f;
    const float radius = roundness * std::min({half.x, half.y, half.z});
    const Vec3 core = half - Vec3::all(radius);
    Surface whole;
    for (int face = 0; face < 6; ++face) {
        const int axis = face / 2, first = (axis + 1 + face % 2) % 3, second = (axis + 2 - face % 2) % 3;
        Surface side = gridSurface(7, 7, [](Vec2 uv) { return Vec3{uv.x, uv.y, 0}; });
        for (size_t i = 0; i < side.positions.size(); ++i) {
            Vec3 corner, out;
            corner[axis] = face % 2 == 0 ? 1 : -1;
            out[axis] = corner[axis];
            // Of the eight lines each way, four go round each edge, 15 degrees apart. The next face does the other
            // half.
            for (const auto& [place, step] : {std::pair(first, int(i % 8)), std::pair(second, int(i / 8))}) {
                corner[place] = step < 4 ? -1 : 1;
                out[place] = std::tan(float(step - (step < 4 ? 3 : 4)) * kPi / 12);
            }
            side.normals[i] = normalize(out);
            side.positions[i] = centre + corner * core + side.normals[i] * radius;
        }
        append(whole, side);
    }
    return whole;
}

Surface lathe(Vec3 base, const std::vector<Vec2>& profile, int steps) {
    return gridSurface(steps, 4 * (int(profile.size()) - 1), [&](Vec2 uv) {
        const Vec2 point = along(profile, uv.y);
        return base + Vec3{point.x * std::cos(2 * kPi * uv.x), point.y, -point.x * std::sin(2 * kPi * uv.x)};
    });
}

Surface tube(const std::function<Vec3(float)>& path, float radius, int steps, int sides) {
    return gridSurface(sides, steps, [&](Vec2 uv) {
        const Vec3 forward = normalize(path(uv.y + 0.004f) - path(uv.y - 0.004f)),
                   side = normalize(cross(forward, {0, 0, 1}), {1, 0, 0});
        return path(uv.y) +
               (side * std::cos(2 * kPi * uv.x) + cross(forward, side) * std::sin(2 * kPi * uv.x)) * radius;
    });
}

Surface knot(Vec3 centre, float size) {
    return tube(
        [&](float t) {
            const float turn = 2 * kPi * t, ring = 0.66f + 0.3f * std::cos(5 * turn);
            return centre +
                   Vec3{ring * std::cos(2 * turn), ring * std::sin(2 * turn), 0.34f * std::sin(5 * turn)} * size;
        },
        0.13f * size, 160, 12);
}

Surface leaves(Vec3 root, float height) {
    Surface all;
    Random random(4);
    for (int leaf = 0; leaf < 26; ++leaf) {
        const float lean = 0.1f + 0.026f * float(leaf), size = height * random.uniform(0.75f, 1) * (1 - 0.5f * lean);
        const Vec3 out{std::cos(2.4f * float(leaf)), 0, std::sin(2.4f * float(leaf))}, side = cross(out, {0, 1, 0});
        append(all, gridSurface(2, 8, [&](Vec2 uv) {
                   const float width = 0.008f + 0.13f * std::sin(kPi * square(uv.y) * 0.97f), across = uv.x - 0.5f;
                   return root +
                          Vec3{0, size * (uv.y - 0.45f * lean * uv.y * square(uv.y)) + square(across) * width * 0.7f,
                               0} +
                          out * (0.03f + lean * size * square(uv.y) * 0.8f) + side * (across * width);
               }));
    }
    return all;
}

Surface neonLetters(Vec3 corner, float height) {
    const std::vector<std::vector<Vec2>> strokes{{{0, 0}, {0, 1}},
                                                 {{0, 1}, {0.35f, 0.97f}, {0.46f, 0.77f}, {0.33f, 0.57f}, {0, 0.54f}},
                                                 {{0, 0.54f}, {0.4f, 0.5f}, {0.54f, 0.27f}, {0.4f, 0.04f}, {0, 0}},
                                                 {{0.72f, 0}, {1.07f, 1}},
                                                 {{1.07f, 1}, {1.42f, 0}},
                                                 {{0.84f, 0.33f}, {1.3f, 0.33f}},
                                                 {{1.66f, 0}, {1.66f, 1}},
                                                 {{2.18f, 1}, {1.66f, 0.42f}},
                                                 {{1.82f, 0.58f}, {2.22f, 0}},
                                                 {{2.46f, 0}, {2.46f, 1}},
                                                 {{2.46f, 1}, {2.94f, 1}},
                                                 {{2.46f, 0.52f}, {2.86f, 0.52f}},
                                                 {{2.46f, 0}, {2.94f, 0}}};
    const float radius = 0.035f * height;
    Surface all;
    for (const std::vector<Vec2>& stroke : strokes) {
        const auto path = [&](float t) { return corner + Vec3{along(stroke, t).x, along(stroke, t).y, 0} * height; };
        append(all, tube(path, radius, stroke.size() > 2 ? 16 : 1));
        append(all, sphere(path(0), radius, 4));
        append(all, sphere(path(1), radius, 4));
    }
    return all;
}

Surface curtain(Vec3 top, float width, float drop) {
    return gridSurface(48, 4, [&](Vec2 uv) {
        return top + Vec3{(0.025f + 0.025f * uv.y) * std::sin(31 * uv.x + std::sin(7 * uv.x + 2 * uv.y)), -drop * uv.y,
                          width * uv.x};
    });
}

}  // namespace bake::sample
