#include "bake/roles/prepare.h"

#include <map>

#include "bake/core/parallel.h"
#include "bake/format/error.h"
#include "bake/gltf/gltf.h"
#include "bake/gltf/remesh.h"
#include "bake/roles/diagnosis.h"
#include "bake/roles/roles.h"
#include "bake/roles/surface_plan.h"

namespace bake {
namespace {

/// A sealed space that is this wide, in sizes of the detail, is a dark room and not the inside of a wall or a prop.
constexpr float kRoomWidth = 1 / 12.0f;
/// Its walls are flat, and each has this share of the detail's area.
constexpr double kWallShare = 1 / 200.0;
constexpr float kFlat = 0.99f;

/// A game may put its camera in a dark room, which must then not show the light of the outside.
bool isDarkRoom(const Survey& survey, const Face& face, const FaceSide& side) {
    return side.room > kRoomWidth * survey.detail.size() && face.area > kWallShare * survey.detail.area &&
           length(face.facing) > kFlat;
}

/// For each surface and triangle.
std::vector<std::vector<TriangleUse>> findUses(const Survey& survey) {
    const std::vector<FaceSides> sides = findSeenSides(survey, Fronts::AlsoLarge);
    const std::vector<FaceNeeds> needs = findNeeds(survey, sides);
    std::vector<std::vector<TriangleUse>> uses;
    for (const Surface& surface : survey.scene.surfaces) uses.emplace_back(surface.triangles.size());
    for (size_t index = 0; index < sides.size(); ++index) {
        const Face& face = survey.faces.all[index];
        const Surface& surface = survey.scene.surfaces[face.surface];
        const auto& [front, back] = sides[index];
        TriangleUse use{.need = needs[index], .vast = survey.isVast(face)};
        if (survey.scene.materials[surface.material].doubleSided && (front.seen || back.seen)) {
            use.front = front.seen || isDarkRoom(survey, face, front);
            use.back = back.seen || isDarkRoom(survey, face, back);
        }
        for (const uint32_t triangle : face.triangles) uses[face.surface][triangle] = use;
    }
    return uses;
}

/// Gives the instances of a mesh what any of them needs, and splits none.
void makeAlike(const Document& document, const Scene& scene, std::vector<std::vector<TriangleUse>>& uses) {
    std::map<std::pair<size_t, uint32_t>, std::vector<size_t>> instances;
    for (size_t index = 0; index < scene.surfaces.size(); ++index) {
        const Surface& surface = scene.surfaces[index];
        if (scene.isBaked(surface)) instances[{meshOf(document, surface.node), surface.primitive}].push_back(index);
    }
    for (const auto& [primitive, surfaces] : instances) {
        if (surfaces.size() < 2) continue;
        std::vector<TriangleUse> all = uses[surfaces[0]];
        for (const size_t index : surfaces) {
            for (size_t triangle = 0; triangle < all.size(); ++triangle) {
                const TriangleUse& own = uses[index][triangle];
                const FaceNeeds most{std::max(all[triangle].need.front, own.need.front),
                                     std::max(all[triangle].need.back, own.need.back)};
                all[triangle] = {all[triangle].front || own.front, all[triangle].back || own.back, most};
            }
        }
        for (const size_t index : surfaces) uses[index] = all;
    }
}

/// Leaves each triangle one side, and returns whether any that can be seen had to go.
bool dropSecondSides(std::vector<TriangleUse>& uses) {
    bool dropped = false;
    for (TriangleUse& use : uses) {
        use.vast = false;
        if (!use.front || !use.back) continue;
        dropped |= std::min(use.need.front, use.need.back) > kNeedOfUnseen;
        use.front = use.need.front > kNeedOfUnseen || use.need.back <= kNeedOfUnseen;
        use.back = !use.front;
    }
    return dropped;
}

std::vector<SurfacePlan> planSurfaces(const Document& document, const Scene& scene, const PrepareSettings& settings,
                                      Journal& journal) {
    const Survey survey(scene);
    diagnoseScene(survey, journal);
    std::vector<std::vector<TriangleUse>> uses = findUses(survey);
    if (settings.sharesMeshes) makeAlike(document, scene, uses);
    const Nearness nearness(survey);
    std::vector<SurfacePlan> plans(scene.surfaces.size());
    parallelFor(plans.size(), [&](size_t index) {
        const Surface& surface = scene.surfaces[index];
        if (!scene.isBaked(surface) || surface.role.texelShare == 0) return;
        const bool dropped = settings.keepsUvs && dropSecondSides(uses[index]);
        plans[index] = planSurface(surface, uses[index], nearness);
        plans[index].backUnseen = !dropped;
    });
    for (size_t index = 0; index < plans.size(); ++index) {
        const std::string name = nameOf(scene, scene.surfaces[index]);
        const Remesh& remesh = plans[index].remesh;
        if (!remesh.paired.empty()) journal.decide(name, "two-sided", "each side that can be seen has its own light");
        if (std::ranges::count(remesh.turned, true) > 0)
            journal.decide(name, "inside-out", "faces that are seen only from behind are turned");
        if (!remesh.single.empty() && !plans[index].backUnseen)
            journal.decide(name, "one-lightmap",
                           "the kept atlas has no place for a second side, so both show one light");
    }
    return plans;
}

/// Flattens the edited document. Its images are those of `before`, which need not be decoded again.
Scene flattenAgain(const Document& document, Scene before) {
    Journal silent;
    Scene scene = flatten(document, Images::None, silent);
    scene.images = std::move(before.images);
    assignRoles(scene, silent);
    return scene;
}

/// A scene whose every face is bare has no better use for its texels.
void raiseNeeds(Scene& scene) {
    float most = 0;
    for (const Surface& surface : scene.surfaces) {
        if (!scene.isBaked(surface) || surface.role.texelShare == 0) continue;
        most = std::max(most, surface.role.needs.empty() ? 1 : std::ranges::max(surface.role.needs));
    }
    for (Surface& surface : scene.surfaces) {
        std::vector<float>& needs = surface.role.needs;
        for (float& need : needs) need /= most;
        if (std::ranges::count(needs, 1.0f) == ptrdiff_t(needs.size())) needs.clear();
    }
}

}  // namespace

Scene prepareForLightmap(Document& document, const PrepareSettings& settings, Journal& journal) {
    Scene scene = flatten(document, Images::Diffuse, journal);
    assignRoles(scene, journal);
    requireTriangles(scene, document.gltf().source);
    const Stage stage(journal, "find sides and needs");
    std::vector<SurfacePlan> plans = planSurfaces(document, scene, settings, journal);

    std::vector<Remesh> edits(plans.size());
    for (size_t index = 0; index < plans.size(); ++index) {
        if (plans[index].changes()) edits[index] = plans[index].remesh;
    }
    const std::vector<RemeshedParts> parts = remesh(document, scene, edits);
    std::map<std::pair<uint32_t, uint32_t>, std::pair<std::vector<float>, bool>> byPrimitive;
    for (size_t index = 0; index < plans.size(); ++index) {
        SurfacePlan& plan = plans[index];
        const uint32_t node = scene.surfaces[index].node;
        if (!plan.needsOfSingle.empty())
            byPrimitive[{node, parts[index].single}] = {plan.needsOfSingle, plan.backUnseen};
        if (!plan.needsOfPaired.empty()) byPrimitive[{node, parts[index].paired}] = {plan.needsOfPaired, false};
    }
    if (std::ranges::any_of(plans, &SurfacePlan::changes)) scene = flattenAgain(document, std::move(scene));
    for (Surface& surface : scene.surfaces) {
        const auto found = byPrimitive.find({surface.node, surface.primitive});
        if (found != byPrimitive.end()) std::tie(surface.role.needs, surface.role.backUnseen) = found->second;
    }
    raiseNeeds(scene);
    return scene;
}

}  // namespace bake
