#include "bake/roles/roles.h"

#include "bake/roles/finders.h"
#include "bake/roles/sides.h"

namespace bake {
namespace {

/// A surface is scenery if this share of its area is.
constexpr double kMostlyVast = 0.9;

void markScenery(Scene& scene, const Pieces& pieces, const SceneDetail& detail, Journal& journal) {
    std::vector<double> vastAreas(scene.surfaces.size());
    for (size_t i = 0; i < pieces.all.size(); ++i) {
        if (detail.vast[i]) vastAreas[pieces.all[i].surface] += pieces.all[i].area;
    }
    for (size_t index = 0; index < vastAreas.size(); ++index) {
        Surface& surface = scene.surfaces[index];
        if (vastAreas[index] == 0) continue;
        surface.role.vast = vastAreas[index] >= kMostlyVast * areaOf(surface);
        journal.decide(nameOf(scene, surface), "scenery", "its texels thin out with the distance from the detail");
    }
}

}  // namespace

void assignRoles(Scene& scene, Journal& journal) {
    const Stage stage(journal, "find roles");
    for (Surface& surface : scene.surfaces) surface.role = {.paired = isPaired(surface)};
    takeDeclaredRoles(scene, journal);
    const Pieces pieces(scene);
    const Tracer drawn(scene, Blockers::Drawn);
    findBackdrops(scene, pieces, drawn, journal);
    findOutlines(scene, pieces, drawn, journal);
    const SceneDetail detail = findDetail(scene, pieces, drawn);
    markScenery(scene, pieces, detail, journal);
    findDecals(scene, pieces, detail, drawn, journal);
    findFittings(scene, pieces, detail, drawn, journal);
}

void findOpenSides(Scene& scene, Journal& journal) {
    const auto twoSided = [&](const Surface& surface) { return scene.isBaked(surface) && scene.isTwoSided(surface); };
    if (std::ranges::none_of(scene.surfaces, twoSided)) return;
    const Stage stage(journal, "find open sides");
    const Survey survey(scene);
    const std::vector<FaceSides> sides = findSeenSides(survey, Fronts::OfTwoSided);
    for (size_t index = 0; index < sides.size(); ++index) {
        if (sides[index].front.seen || !sides[index].back.seen) continue;
        const Face& face = survey.faces.all[index];
        Surface& surface = scene.surfaces[face.surface];
        surface.role.facesAway.resize(surface.triangles.size());
        for (const uint32_t triangle : face.triangles) surface.role.facesAway[triangle] = true;
        journal.decide(nameOf(scene, surface), "inside-out", "its cones describe the back, where only that is open");
    }
}

}  // namespace bake
