#include "cones/add_cones.h"

#include "bake/format/limits.h"
#include "bake/gltf/flatten.h"
#include "bake/gltf/patch.h"
#include "bake/roles/roles.h"
#include "common/atlas_flags.h"
#include "common/scene_flags.h"
#include "common/texture_output.h"

namespace bake {
namespace {

/// The set for a new atlas: TEXCOORD_1 unless that is in use, as a lightmap's would be.
size_t freeUvSet(const Scene& scene) {
    size_t set = 1;
    for (const Surface& surface : scene.surfaces) set = std::max(set, surface.uvs.size());
    return set;
}

}  // namespace

void declareConeFlags(Flags& flags, ConeOptions& options) {
    ConeStorage& storage = options.storage;
    flags.path("MESH", "", options.input, "A glTF, FBX, OBJ, DAE, 3DS or PLY file.").required();
    flags.output("FILE", options.output, "The same scene with its cones, as .glb.");
    declareSceneFlags(flags, options.reading);
    flags
        .number("--max-distance", "METRES", options.visibility.maxDistance, 1e-9f, 1e12f,
                "How far away a surface still occludes.")
        .byDefault("a tenth of the scene's diagonal");
    flags.choice("--falloff", options.visibility.falloff,
                 {{"none", Falloff::None}, {"linear", Falloff::Linear}, {"smooth", Falloff::Smooth}},
                 "How a hit's weight fades up to that distance.");
    flags.number("--samples", "N", options.visibility.rays, 4, 1 << 16,
                 "Rays from each point. A triangle has at least three points, and a texel eight.");
    const Flag& precision = flags.choice("--precision", storage.precision,
                                         {{"u8", ConePrecision::U8},
                                          {"u16", ConePrecision::U16},
                                          {"f16", ConePrecision::F16},
                                          {"f32", ConePrecision::F32}},
                                         "The type of the attribute's four numbers.");
    const Flag& space =
        flags
            .choice("--space", storage.space, {{"object", ConeSpace::Object}, {"tangent", ConeSpace::Tangent}},
                    "The frame of the axis. Skinned and morphed meshes need tangent.")
            .byDefault("object, or tangent with --texture");
    const Flag& attribute = flags.text("--attribute", "NAME", storage.attribute,
                                       "The vertex attribute: a name that starts with _, or COLOR_n.");
    flags.list("--occluder", "FILE", options.occluders, "Geometry that only occludes.");
    declareMarkFlag(flags, options.marks);
    const Flag& texture = flags
                              .number("--texture", "TEXELS", options.atlas.size, 4, kMaxAtlasSide,
                                      "Bake to an embedded texture with this side instead.")
                              .byDefault("");
    const Flag& density = declareAtlasFlags(flags, options.atlas, texture);
    flags.check([&] {
        requireContainer(options.output, {".glb"});
        requireValid(storage);
        options.texture = texture.given || density.given;
        if (!options.texture) return;
        if (attribute.given || (precision.given && storage.precision != ConePrecision::U8)) {
            throw Error("a cone texture has 8 bits and no attribute; leave out --precision and --attribute");
        }
        // Filtering would blend across the folds of an object-space octahedron.
        if (!space.given) storage.space = ConeSpace::Tangent;
    });
}

void addCones(Document& document, const ConeOptions& options, Journal& journal,
              const std::function<void()>& beforeTracing) {
    applyMarks(document, options.marks.marks);
    addMissingNormals(document);
    if (options.storage.space == ConeSpace::Tangent) addMissingTangents(document);
    Scene scene = flatten(document, Images::Coverage, journal);
    if (options.storage.space == ConeSpace::Object && std::ranges::any_of(scene.surfaces, &Surface::deformed)) {
        journal.warn(concat(options.input, ": is skinned or morphed; --space tangent makes the cones follow"));
    }
    for (const std::string& file : options.occluders)
        addOccluders(scene, flatten(readDocument(file, options.reading, journal), Images::Coverage, journal));
    assignRoles(scene, journal);
    requireTriangles(scene, options.input);
    findOpenSides(scene, journal);
    if (beforeTracing) beforeTracing();

    namingFile(options.input, [&] {
        if (!options.texture)
            return setVertexCones(document, scene, bakeVertexCones(scene, options.visibility, journal),
                                  options.storage);
        const AtlasLayout layout = layOutAtlas(scene, options.atlas, journal);
        const size_t set = hasUvs(scene, layout.uvs, 1) ? 1 : freeUvSet(scene);
        const Rgba8Image texture = bakeConeTexture(scene, layout, options.storage.space, options.visibility, journal);
        setUvs(document, scene, layout.uvs, set);
        setConeTexture(document, scene, texture, set, options.storage.space);
    });
}

}  // namespace bake
