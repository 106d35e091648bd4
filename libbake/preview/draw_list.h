// A scene as buffers, uniforms and shader options: the same for the headless renderer and for the browser.
#pragma once

#include "bake/preview/program.h"
#include "bake/preview/stage_set.h"
#include "bake/runtime/light_lattice.h"

namespace bake {

/// In world space, and in the order of surface.vert's locations.
struct Vertex {
    Vec3 position, normal;
    Vec4 tangent{1, 0, 0, 1};
    Vec4 uv;  ///< Those of the material's first texture, and another set as it is stored. See TexturePlaces.
    Vec4 bakedUvs;
    std::array<uint16_t, 4> color, cone;
};

struct DrawImage {
    int image = -1;  ///< Into Scene::images; -1 is one white pixel.
    bool srgb = false, mips = true;
    Wrap wrapU = Wrap::Repeat, wrapV = Wrap::Repeat;
    bool nearest = false;
    auto operator<=>(const DrawImage&) const = default;
};

struct Draw {
    uint32_t first = 0, count = 0;  ///< Indices.
    std::vector<std::string> options;
    Uniforms uniforms;
    std::map<std::string, size_t> images;  ///< By sampler, into DrawList::images.
    Vec3 centre, emission;
    float radius = 0;
    int emissionSwitch = -1;
    bool moves = false;  ///< No shadowmask holds its shadow.
    bool lightmapped = false, doubleSided = false, blended = false, castsShadow = true;
    size_t page = 0;  ///< Of the lightmap.
    std::optional<LightLattice> lattice;
    size_t surface = 0;  ///< Into Scene::surfaces.
};

struct DrawList {
    std::vector<Vertex> vertices;
    std::vector<uint32_t> indices;
    std::vector<DrawImage> images;
    std::vector<Draw> draws;
    std::vector<std::string> options;  ///< For every draw, from the parts that the folder has.
    Box bounds, shadowedBounds;        ///< Around all, and around all but backdrops.
};

DrawList buildDrawList(const StageSet& set);

/// The values of --view, and of --without. Each has a shader option: VIEW_ or NO_, then its name in capitals.
const std::vector<std::string>& viewNames();
const std::vector<std::string>& techniqueNames();
std::string optionFor(const std::string& prefix, const std::string& name);
/// Whether a view shows light, which is exposed, or a diagram, which is not.
bool showsLight(const std::string& view);

}  // namespace bake
