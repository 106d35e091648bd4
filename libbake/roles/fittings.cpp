// A lamp's fitting shuts it in, and is small. So does a hut in a town, which must stay shut: a fitting also has to look
// like one, or to hang or stand where a room does not.
#include <map>
#include <set>

#include "bake/core/parallel.h"
#include "bake/roles/finders.h"

namespace bake {
namespace {

constexpr uint32_t kLooks = 256;
/// A lamp is sealed in if less than this share of its light gets out. An open shade lets out more, and keeps its
/// shadow.
constexpr float kMostEscaping = 0.2f;
/// The largest radius, as a share of the size of the detail or of the space around it.
constexpr float kLargestRadius = 0.125f;
/// A bulb in a lantern in a cage.
constexpr int kMostShells = 3;

float quantileOf(std::vector<float> values, float share) {
    const auto place = values.begin() + ptrdiff_t(share * float(values.size() - 1));
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

class FittingSearch {
public:
    FittingSearch(const Scene& scene, const Pieces& pieces, const Tracer& drawn, float detailSize, Vec3 lamp)
        : scene_(scene), pieces_(pieces), drawn_(drawn), detailSize_(detailSize), lamp_(lamp) {}

    /// For each surface, the triangles that are the lamp's own.
    std::map<uint32_t, std::set<uint32_t>> run() {
        for (int shell = 0; shell < kMostShells; ++shell) {
            const std::vector<Hit> hits = lookAround();
            std::vector<float> distances(hits.size());
            std::ranges::transform(hits, distances.begin(), &Hit::distance);
            const float radius = quantileOf(distances, 1 - kMostEscaping);
            if (std::isinf(radius) || escapingShare(radius) > kMostEscaping) break;
            const std::map<uint32_t, std::set<uint32_t>> before = own_;
            takeShell(hits, radius);
            if (own_ != before && isFitting(hits, radius)) continue;
            own_ = before;
            break;
        }
        return own_;
    }

private:
    static Vec3 directionOf(uint32_t look) { return uniformDirection(latticePoint(look, kLooks), -1); }

    bool blocks(const Hit& hit) const {
        const auto found = own_.find(hit.point.surface);
        const bool own = found != own_.end() && found->second.contains(hit.point.triangle);
        return !own && scene_.surfaces[hit.point.surface].role.blocks && pieces_.indexAt(hit.point) != kInNone;
    }

    std::vector<Hit> lookAround() const {
        std::vector<Hit> hits(kLooks);
        for (uint32_t i = 0; i < kLooks; ++i)
            hits[i] = firstHit(scene_, drawn_, {lamp_, directionOf(i)}, [&](const Hit& hit) { return blocks(hit); });
        return hits;
    }

    float escapingShare(float radius) const {
        // Past both faces of a thick pane, and into the corners.
        constexpr float kBeyond = 2;
        float escaping = 0;
        for (uint32_t i = 0; i < kLooks; ++i) {
            float passed = 1;
            firstHit(scene_, drawn_, {lamp_, directionOf(i), kBeyond * radius}, [&](const Hit& hit) {
                if (blocks(hit)) passed *= luminance(diffuseResponseAt(scene_, hit.point).passed);
                return passed == 0;
            });
            escaping += passed / kLooks;
        }
        return escaping;
    }

    /// A piece that takes most of the looks is the fitting's whole, though it be a long tube. Of any other, such as a
    /// post or the wall behind a sconce, only the triangles that lie close around the lamp are.
    void takeShell(std::span<const Hit> hits, float radius) {
        constexpr float kCloseAround = 3, kLongestTube = 40;
        std::map<uint32_t, uint32_t> looksAt;
        for (const Hit& hit : hits) {
            if (hit.distance <= kCloseAround * radius) ++looksAt[pieces_.indexAt(hit.point)];
        }
        for (const auto& [index, looks] : looksAt) {
            const Region& piece = pieces_.all[index];
            const Surface& surface = scene_.surfaces[piece.surface];
            if (!isUndecided(scene_, surface)) continue;
            const bool whole = 2 * looks > kLooks && glows(surface) && piece.size() < kLongestTube * radius;
            const auto near = [&](uint32_t vertex) {
                return length(surface.positions[vertex] - lamp_) <= kCloseAround * radius;
            };
            for (const uint32_t triangle : piece.triangles) {
                if (whole || std::ranges::all_of(surface.triangles[triangle], near))
                    own_[piece.surface].insert(triangle);
            }
        }
    }

    bool glows(const Surface& surface) const {
        const Material& material = scene_.materials[surface.material];
        return material.emission != Vec3{} || material.unlit || material.translucent();
    }

    /// `inner` is what the lamp saw before the shell was taken to be its own.
    bool isFitting(std::span<const Hit> inner, float radius) const {
        constexpr float kRadiiOverGround = 3;
        uint32_t glowing = 0, facingIn = 0;
        for (const Hit& hit : inner) {
            if (!hit) continue;
            const Surface& surface = scene_.surfaces[hit.point.surface];
            if (glows(surface)) ++glowing;
            if (!hit.backFace && !showsBothSides(scene_, surface)) ++facingIn;
        }
        const std::vector<Hit> outer = lookAround();
        std::vector<float> around, below;
        for (uint32_t i = 0; i < kLooks; ++i) {
            around.push_back(outer[i].distance);
            // Steeply down, where a room has its ground.
            if (directionOf(i).y < -0.7f) below.push_back(outer[i].distance);
        }
        // A wall or a table may take half of the view.
        const float space = quantileOf(around, 0.75f);
        const float drop = quantileOf(below, 0.5f);
        const bool indoors = std::isfinite(space) && radius < kLargestRadius * space;
        const bool hangs = std::isfinite(drop) && drop > kRadiiOverGround * radius;
        if (2 * glowing > kLooks) return indoors || hangs || radius < kLargestRadius * detailSize_;
        // What is built to be seen from inside is a room, even high on a tower.
        return 2 * facingIn <= kLooks && (indoors || hangs);
    }

    const Scene& scene_;
    const Pieces& pieces_;
    const Tracer& drawn_;
    float detailSize_;
    Vec3 lamp_;
    std::map<uint32_t, std::set<uint32_t>> own_;
};

}  // namespace

void findFittings(Scene& scene, const Pieces& pieces, const SceneDetail& detail, const Tracer& drawn,
                  Journal& journal) {
    std::vector<std::map<uint32_t, std::set<uint32_t>>> byLight(scene.lights.size());
    parallelFor(byLight.size(), [&](size_t index) {
        const Light& light = scene.lights[index];
        if (light.type != LightType::Directional)
            byLight[index] = FittingSearch(scene, pieces, drawn, detail.size(), light.position).run();
    });
    for (uint32_t light = 0; light < byLight.size(); ++light) {
        for (const auto& [index, triangles] : byLight[light]) {
            Surface& surface = scene.surfaces[index];
            surface.role.fittings.push_back({light, {triangles.begin(), triangles.end()}});
            journal.decide(nameOf(scene, surface), "fitting",
                           "it does not block '" + nameOf(scene, scene.lights[light].node) + "'");
        }
    }
}

}  // namespace bake
