#include "bake/roles/diagnosis.h"

#include <map>

#include "bake/atlas/chart.h"
#include "bake/core/parallel.h"
#include "bake/format/error.h"

namespace bake {
namespace {

/// Votes for names.
using Tally = std::map<std::string, double>;

const std::string& winnerOf(const Tally& tally) {
    return std::ranges::max_element(tally, {}, &Tally::value_type::second)->first;
}

/// With two significant digits, as one would type it.
double rounded(double value) {
    const double unit = std::pow(10.0, std::floor(std::log10(value)) - 1);
    return std::round(value / unit) * unit;
}

/// What a light's rays found.
struct Reach {
    double reached = 0, hidden = 0;
    Tally hiders;
};

/// A lamp's light is lost where it falls on the back of a one-sided surface. Inside a double-sided thing it falls on
/// backs too, and is lost if that thing is no room: if it is tiny, or as thin as a wall.
Reach reachOfLamp(const Survey& survey, uint32_t index) {
    constexpr uint32_t kLooks = 512;
    constexpr float kOpaque = 0.1f;
    // The thing's size beside the detail's, and the distance to it beside its own size.
    constexpr float kTiny = 1 / 200.0f, kThin = 0.05f;
    const Scene& scene = survey.scene;
    const Light& light = scene.lights[index];
    const float leastCosine = light.type == LightType::Spot ? std::cos(light.outerConeAngle) : -1;
    const Frame frame = Frame::around(light.direction);
    const auto stops = [&](const Hit& met) {
        return maxComponent(diffuseResponseAt(scene, met.point).passed) < kOpaque;
    };
    Reach reach;
    uint32_t backs = 0, cramped = 0;
    for (uint32_t i = 0; i < kLooks; ++i) {
        const Vec3 direction = frame.toWorld(uniformDirection(latticePoint(i, kLooks), leastCosine));
        // What lies within its radius may be its own.
        const Vec3 start = light.position + direction * (light.radius + 4 * roundingAt(light.position));
        const Ray ray{start, direction, light.range, kNobody, index};
        const Hit hit = survey.tracer.frontTwin(ray, firstHit(scene, survey.tracer, ray, stops));
        if (!hit || survey.pieces.indexAt(hit.point) == kInNone) continue;
        const Surface& surface = scene.surfaces[hit.point.surface];
        (hit.backFace && !scene.isTwoSided(surface) ? reach.hidden : reach.reached) += 1;
        if (!hit.backFace) continue;
        const float size = survey.pieces.all[survey.pieces.indexAt(hit.point)].size();
        ++backs;
        if (size < kTiny * survey.detail.size() || hit.distance < kThin * size) ++cramped;
        reach.hiders[nameOf(scene, surface)] += 1;
    }
    constexpr float kNearlyAll = 0.95f;
    if (float(backs) > kNearlyAll * kLooks && 2 * cramped > kLooks) return {0, 1, std::move(reach.hiders)};
    return reach;
}

/// Looks at the sun from points that face it. The outside of what shuts it out does not count as reached.
Reach reachOfSun(const Survey& survey, const Light& light) {
    constexpr uint32_t kLooks = 2048;
    const Scene& scene = survey.scene;
    const std::vector<uint32_t>& pieces = survey.detail.pieces;
    Random random(0);
    Reach reach;
    if (pieces.empty()) return reach;
    for (uint32_t i = 0; i < kLooks; ++i) {
        const Region& piece = survey.pieces.all[pieces[i * pieces.size() / kLooks]];
        const Surface& surface = scene.surfaces[piece.surface];
        if (!scene.isBaked(surface)) continue;
        const SurfacePoint point = piece.pointAt(i, kLooks, random);
        const bool behind = dot(areaNormal(surface, point.triangle), light.direction) > 0;
        if (behind && !scene.isTwoSided(surface)) continue;
        const Ray ray{footholdAt(scene, point, behind ? Side::Back : Side::Front).position, -light.direction, INFINITY,
                      piece.surface};
        uint32_t last = kInNone;
        const Vec3 passed = survey.tracer.transmittance(ray, [&](const Hit& hit, Vec3) { last = hit.point.surface; });
        if (passed != Vec3{}) {
            reach.reached += 1;
            continue;
        }
        reach.hidden += 1;
        if (last != kInNone) reach.hiders[nameOf(scene, scene.surfaces[last])] += 1;
    }
    return reach;
}

void diagnoseLights(const Survey& survey, Journal& journal) {
    // A sun that shines in at one small window lights a room.
    constexpr double kLeastOfLamp = 0.02, kLeastOfSun = 0;
    const Scene& scene = survey.scene;
    std::vector<Reach> reaches(scene.lights.size());
    parallelFor(reaches.size(), [&](size_t index) {
        const Light& light = scene.lights[index];
        const bool sun = light.type == LightType::Directional;
        reaches[index] = sun ? reachOfSun(survey, light) : reachOfLamp(survey, uint32_t(index));
    });
    for (size_t index = 0; index < reaches.size(); ++index) {
        const Light& light = scene.lights[index];
        const Reach& reach = reaches[index];
        const double least = light.type == LightType::Directional ? kLeastOfSun : kLeastOfLamp;
        if (light.intensity == Vec3{} || reach.reached > least * (reach.reached + reach.hidden)) continue;
        const std::string name = nameOf(scene, light.node);
        if (!reach.hiders.empty()) {
            const std::string& hider = winnerOf(reach.hiders);
            journal.warn(concat("the light '", name, "' reaches almost nothing: '", hider,
                                "' hides it; move the light, or mark '", hider, ":bake_shadow=false'"));
        } else if (std::isfinite(light.range) || light.type == LightType::Spot) {
            journal.warn(concat("the light '", name,
                                "' reaches almost nothing: no surface lies in its cone and range; turn it, ",
                                "raise its range, or mark '", name, ":bake=ignore'"));
        }
    }
}

/// The surface whose backs are all that a piece sees, or kInNone.
uint32_t encloserOf(const Survey& survey, const Region& piece) {
    constexpr uint32_t kLooks = 48;
    const Scene& scene = survey.scene;
    Random random(piece.seed());
    std::map<uint32_t, uint32_t> backs;
    uint32_t roomy = 0;
    for (uint32_t i = 0; i < kLooks; ++i) {
        const Foothold from = footholdAt(scene, piece.pointAt(i, kLooks, random));
        const Ray ray{from.position, Frame::around(from.normal).toWorld(cosineDirection(random.uniform2())), INFINITY,
                      piece.surface};
        // Other things may stand in the same room, and are passed.
        const Hit hit = firstHit(scene, survey.tracer, ray, [&](const Hit& met) {
            const uint32_t other = survey.pieces.indexAt(met.point);
            return other != kInNone && survey.pieces.all[other].size() > piece.size();
        });
        if (!hit) return kInNone;
        const Hit seen = survey.tracer.frontTwin(ray, hit);
        if (!seen.backFace || scene.isTwoSided(scene.surfaces[seen.point.surface])) continue;
        ++backs[seen.point.surface];
        if (hit.distance > piece.size() / 4) ++roomy;
    }
    // What is sunk in a wall sees backs too, but they are right beside it. A floor may take a part of the looks.
    if (2 * roomy < kLooks) return kInNone;
    return std::ranges::max_element(backs, {}, [](const auto& entry) { return entry.second; })->first;
}

void diagnoseBacks(const Survey& survey, Journal& journal) {
    // Of the detail's area: less is a lost screw.
    constexpr double kWorthLooking = 1e-4, kWorthWarning = 0.005;
    const Scene& scene = survey.scene;
    const std::vector<uint32_t>& pieces = survey.detail.pieces;
    std::vector<uint32_t> enclosers(pieces.size(), kInNone);
    parallelFor(pieces.size(), [&](size_t i) {
        const Region& piece = survey.pieces.all[pieces[i]];
        if (piece.area > kWorthLooking * survey.detail.area && scene.isBaked(scene.surfaces[piece.surface]))
            enclosers[i] = encloserOf(survey, piece);
    });
    std::map<std::string, Tally> byEncloser;
    for (size_t i = 0; i < pieces.size(); ++i) {
        if (enclosers[i] == kInNone) continue;
        const Region& piece = survey.pieces.all[pieces[i]];
        byEncloser[nameOf(scene, scene.surfaces[enclosers[i]])][nameOf(scene, scene.surfaces[piece.surface])] +=
            piece.area;
    }
    for (const auto& [encloser, inside] : byEncloser) {
        double area = 0;
        for (const auto& entry : inside) area += entry.second;
        if (area < kWorthWarning * survey.detail.area) continue;
        const std::string others = inside.size() > 1 ? concat(" and ", inside.size() - 1, " more") : "";
        journal.warn(concat("the texels of '", winnerOf(inside), "'", others, " see only back faces of '", encloser,
                            "', which reflect no light; flip those faces, make their material double-sided, or mark '",
                            encloser, ":bake_shadow=false'"));
    }
}

/// Levels may be wide, but few are as high as a tower, and their small things are small.
void diagnoseUnit(const Survey& survey, Journal& journal) {
    constexpr float kLeastHeight = 80, kLargestSmallPiece = 1.5f, kSmallShare = 0.25f;
    constexpr size_t kLeastPieces = 4;
    std::vector<float> sizes;
    for (const uint32_t index : survey.detail.pieces) sizes.push_back(survey.pieces.all[index].size());
    if (sizes.size() < kLeastPieces || survey.detail.bounds.size().y < kLeastHeight) return;
    std::ranges::sort(sizes);
    const float small = sizes[size_t(kSmallShare * float(sizes.size()))];
    // A few large pieces may be a landscape. They are a room if even the smallest is longer than a house.
    constexpr size_t kManyPieces = 200;
    constexpr float kHouse = 20;
    if (small < (sizes.size() < kManyPieces ? kHouse : kLargestSmallPiece)) return;
    journal.warn(concat("the scene seems to be in centimetres: it is ", rounded(survey.detail.size()),
                        " m across, and three quarters of its parts are over ", rounded(small),
                        " m long; lamps fall off by the metre, so scale it by 0.01 when you export it"));
}

}  // namespace

void diagnoseScene(const Survey& survey, Journal& journal) {
    diagnoseLights(survey, journal);
    diagnoseBacks(survey, journal);
    diagnoseUnit(survey, journal);
}

void diagnoseAtlas(const Scene& scene, const AtlasLayout& layout, Journal& journal) {
    // A room's shell is most of its area, and is meant to be. Past this, the rest has under a third of the density that
    // it would have alone.
    constexpr double kMostShare = 0.9;
    constexpr size_t kLeastOthers = 3;
    std::map<uint32_t, double> texels, triangles;
    double allTexels = 0, allTriangles = 0;
    for (size_t index = 0; index < layout.uvs.size(); ++index) {
        if (layout.uvs[index].empty()) continue;
        const Surface& surface = scene.surfaces[index];
        texels[surface.node] += flatArea(layout.uvs[index]);
        triangles[surface.node] += double(surface.triangles.size());
        allTexels += flatArea(layout.uvs[index]);
        allTriangles += double(surface.triangles.size());
    }
    if (texels.size() <= kLeastOthers) return;
    const auto& [node, taken] = *std::ranges::max_element(texels, {}, [](const auto& entry) { return entry.second; });
    // A level that is one mesh has most of the triangles too.
    if (taken < kMostShare * allTexels || triangles[node] > allTriangles / 2) return;
    const std::string name = nameOf(scene, node);
    const double scale = std::sqrt(std::max(allTexels - taken, 1e-6 * taken) / taken);
    journal.warn(concat("'", name, "' takes ", std::lround(100 * taken / allTexels), "% of the atlas; mark '", name,
                        ":bake_lightmap_scale=", rounded(scale), "' to leave half of it to the rest"));
}

void diagnoseSky(const Scene& scene, const Environment& environment, const std::string& strength, Journal& journal) {
    // A clear sky gives level ground about a fifth of what the sun does. Under half a percent, shadows look black.
    constexpr double kUsualShare = 0.2, kLeastShare = 0.005;
    constexpr int kCubeSize = 8;
    const CubeMap cube = toCube(environment, kCubeSize);
    double sky = 0;
    for (const Vec3 texel : cube.texels) sky += kPi * luminance(texel) / double(cube.texels.size());
    const Light* sun = nullptr;
    for (const Light& light : scene.lights) {
        if (light.type != LightType::Directional) continue;
        if (sun == nullptr || luminance(light.intensity) > luminance(sun->intensity)) sun = &light;
    }
    if (sun == nullptr || !(sky > 0) || sky >= kLeastShare * luminance(sun->intensity)) return;
    journal.warn(concat("the environment gives about ", rounded(sky), " lux beside the ",
                        rounded(luminance(sun->intensity)), " lux of '", nameOf(scene, sun->node),
                        "', so it adds next to nothing; for daylight, raise ", strength, " by a factor of ",
                        rounded(kUsualShare * luminance(sun->intensity) / sky)));
}

}  // namespace bake
