// Small levels, prepared as bake-receivers prepares them.
#pragma once

#include "bake/roles/prepare.h"
#include "lightmap/baked.h"
#include "support/gltf_edit.h"

namespace bake::test {

inline const BakeOptions kQuick{.size = 48, .settings = {.samples = 16, .mostRounds = 1, .cacheCells = 400}};

inline Material named(const std::string& name, Material material = grey()) {
    material.name = name;
    return material;
}

inline Material doubleSided(Material material) {
    material.doubleSided = true;
    return material;
}

inline Surface insideOut(Surface surface) {
    for (Triangle& triangle : surface.triangles) std::swap(triangle[1], triangle[2]);
    for (Vec3& normal : surface.normals) normal = -normal;
    return surface;
}

/// Surface 0 is the floor, on which the sun gives a light of 1, and surface 1 the table.
inline Scene yard() {
    Scene scene;
    addSurface(scene, floorAt(0, 6), named("floor", matte({})));
    addSurface(scene, box({-1, 0.7f, -0.5f}, {1, 0.8f, 0.5f}), named("table", matte({})));
    addSun(scene, {0, -1, 0}, kPi);
    return scene;
}

struct Prepared {
    Document document;
    Journal journal;
    Scene scene;

    explicit Prepared(Document source, const PrepareSettings& settings = {})
        : document(std::move(source)), scene(prepareForLightmap(document, settings, journal)) {}
    explicit Prepared(const Scene& source, const PrepareSettings& settings = {})
        : Prepared(toDocument(source), settings) {}

    /// "node: role" for each decision.
    std::vector<std::string> decisions() const {
        std::vector<std::string> all;
        for (const Journal::Decision& decision : journal.decisions())
            all.push_back(decision.node + ": " + decision.role);
        return all;
    }

    std::string warnings() const {
        std::string all;
        for (const std::string& warning : journal.warnings()) all += warning + "\n";
        return all;
    }
};

/// The light on the first front of the named node that a ray meets.
inline float lightSeen(const Baked& baked, const std::string& node, Vec3 from, Vec3 direction) {
    Scene alone = baked.scene;
    for (Surface& surface : alone.surfaces) {
        surface.role = {};
        if (alone.nodes[surface.node].name != node) surface.triangles.clear();
    }
    const Hit hit = Tracer(alone).intersect({from, normalize(direction)});
    REQUIRE(hit);
    REQUIRE(!hit.backFace);
    return baked.at(hit.point).y;
}

inline float lightOnFloor(const Baked& baked, float x, float z) {
    return lightSeen(baked, "floor", {x, 0.1f, z}, {0, -1, 0});
}

}  // namespace bake::test
