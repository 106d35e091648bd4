#include "bake/roles/needs.h"

#include "bake/core/parallel.h"

namespace bake {
namespace {

/// A flat face on which nothing can cast a shadow has the same light all over, but for what the ground reflects.
constexpr float kNeedOfBare = 1 / 4.0f;
/// For the outside of a level that is mostly rooms.
constexpr float kNeedOfOutside = 1 / 2.0f;

/// In shares of the detail's area: smaller faces are not worth the looks.
constexpr double kWorthLooking = 1 / 4000.0, kWorthBaring = 1 / 100.0;
constexpr uint32_t kLooks = 24, kLooksWhenBare = 256;
constexpr float kFlat = 0.995f;

/// Shares of a side's looks.
struct Outlook {
    float sky = 0;
    float things = 0;  ///< All but the sky and level ground.
    bool looked = false;
};

Outlook outlookOf(const Survey& survey, const Face& face, Side side, uint32_t looks) {
    Random random(face.seed(), uint64_t(side));
    Outlook outlook{.looked = true};
    for (uint32_t i = 0; i < looks; ++i) {
        const Foothold from = footholdAt(survey.scene, face.pointAt(i, looks, random), side);
        const Vec3 direction = Frame::around(from.normal).toWorld(uniformDirection(random.uniform2(), 0));
        const Hit hit = survey.tracer.intersect({from.position, direction, INFINITY, face.surface});
        const bool ground = hit && direction.y < 0 && std::abs(normalize(hit.across).y) > kFlat;
        if (!hit) outlook.sky += 1 / float(looks);
        if (hit && !ground) outlook.things += 1 / float(looks);
    }
    return outlook;
}

/// Looks would miss a pole or a small lamp, so these are found by their bounds.
bool hasThingBefore(const Survey& survey, const Face& face, Side side) {
    // A shadow is this long when the sun is 14 degrees high.
    constexpr float kHeightsOfShadow = 4;
    constexpr float kFlushShare = 1e-4f;
    const Scene& scene = survey.scene;
    const Vec3 normal = normalize(face.facing) * signOf(side);
    const Vec3 corner = positionAt(scene, {face.surface, face.triangles[0]});
    for (const Light& light : scene.lights) {
        if (light.type != LightType::Directional && dot(light.position - corner, normal) > 0) return true;
    }
    const uint32_t own = survey.pieces.ofTriangle[face.surface][face.triangles[0]];
    return std::ranges::any_of(survey.detail.pieces, [&](uint32_t index) {
        const Box& box = survey.pieces.all[index].bounds;
        const float height = dot(box.centre() - corner, normal) + dot(box.size(), abs(normal)) / 2;
        const float gap = length(max(max(box.low - face.bounds.high, face.bounds.low - box.high), Vec3{}));
        const bool floor = box.high.y <= face.bounds.low.y + kFlushShare * face.size() && normal.y >= 0;
        return index != own && !floor && height > kFlushShare * face.size() && gap < kHeightsOfShadow * height;
    });
}

bool isBare(const Survey& survey, const Face& face, Side side, const Outlook& outlook) {
    if (outlook.things > 0 || length(face.facing) < kFlat || face.area < kWorthBaring * survey.detail.area)
        return false;
    if (survey.isVast(face)) return true;
    return !hasThingBefore(survey, face, side) && outlookOf(survey, face, side, kLooksWhenBare).things == 0;
}

/// Whether so much of what is seen lies indoors that the level must be meant to be seen from there.
bool isInterior(const Survey& survey, std::span<const std::array<Outlook, 2>> outlooks) {
    constexpr float kMostSkyIndoors = 0.1f;
    constexpr double kLeastIndoors = 1 / 3.0;
    double indoors = 0, all = 0;
    for (size_t index = 0; index < outlooks.size(); ++index) {
        const Face& face = survey.faces.all[index];
        for (const Outlook& outlook : outlooks[index]) {
            if (!outlook.looked || survey.isVast(face)) continue;
            all += face.area;
            if (outlook.sky < kMostSkyIndoors && outlook.things > 1 / 2.0f) indoors += face.area;
        }
    }
    return indoors > kLeastIndoors * all;
}

bool isOutside(const Survey& survey, const Face& face, Side side, const Outlook& outlook) {
    constexpr float kMostThings = 0.1f;
    if (!outlook.looked || outlook.sky == 0 || outlook.things > kMostThings || survey.isVast(face)) return false;
    // Ground that runs on under the rooms is their floor.
    const bool level = face.facing.y * signOf(side) > kFlat;
    return !level || !hasThingBefore(survey, face, side);
}

}  // namespace

std::vector<FaceNeeds> findNeeds(const Survey& survey, std::span<const FaceSides> sides) {
    const Scene& scene = survey.scene;
    std::vector<FaceNeeds> needs(sides.size());
    std::vector<std::array<Outlook, 2>> outlooks(sides.size());
    parallelFor(sides.size(), [&](size_t index) {
        const Face& face = survey.faces.all[index];
        if (scene.marksOf(scene.surfaces[face.surface]).fixed) return;
        for (const Side side : {Side::Front, Side::Back}) {
            const bool seen = side == Side::Front ? sides[index].front.seen : sides[index].back.seen;
            float& need = side == Side::Front ? needs[index].front : needs[index].back;
            if (!seen) need = kNeedOfUnseen;
            if (!seen || face.area < kWorthLooking * survey.detail.area) continue;
            Outlook& outlook = outlooks[index][size_t(side)];
            outlook = outlookOf(survey, face, side, kLooks);
            if (isBare(survey, face, side, outlook)) need = kNeedOfBare;
        }
    });
    if (!isInterior(survey, outlooks)) return needs;
    parallelFor(needs.size(), [&](size_t index) {
        for (const Side side : {Side::Front, Side::Back}) {
            float& need = side == Side::Front ? needs[index].front : needs[index].back;
            if (isOutside(survey, survey.faces.all[index], side, outlooks[index][size_t(side)]))
                need = std::min(need, kNeedOfOutside);
        }
    });
    return needs;
}

}  // namespace bake
