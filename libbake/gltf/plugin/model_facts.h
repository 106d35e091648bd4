// What a model's files say that Assimp drops or misreads. It is read beside Assimp, which gives meshes and materials.
#pragma once

#include <assimp/types.h>

#include <map>
#include <optional>

#include "bake/format/json.h"
#include "bake/scene/scene.h"

namespace bake {

struct LightFacts {
    Light light;  ///< In its node's space and in the file's own unit. The cone's angles are half angles.
    Json extras;
};

struct NodeFacts {
    std::string name;
    size_t children = 0;
    std::optional<aiMatrix4x4> transform;  ///< From its meshes to those of its parent, in metres.
    std::vector<LightFacts> lights;
    std::vector<std::string> materials;  ///< By slot.
    Json extras;
    bool hidden = false;
};

struct MaterialFacts {
    std::optional<float> emissionFactor;
    Json extras;

    // Enough for an FBX material that Assimp passes over, since only a later instance of a mesh has it.
    aiColor3D diffuse, emission;
    float opacity = 1, shininess = 0, reflectivity = 0;
    std::map<std::string, std::string> textures;  ///< Their files, by the property that they stand for.
};

/// A texture statement of an MTL file.
struct MapFacts {
    std::string path;
    Vec2 scale{1, 1}, offset;
    bool clamp = false;
    float gain = 1;
};

enum class ModelFormat { Other, Fbx, Collada, ThreeDs, Wavefront };

struct ModelFacts {
    ModelFormat format = ModelFormat::Other;
    bool byBlender = false;
    bool hasLights = false;  ///< The lights are all here, and Assimp's are to be left out.

    std::vector<NodeFacts> nodesInOrder;         ///< FBX: the root first, and each node before its children.
    std::map<std::string, NodeFacts> nodesById;  ///< DAE
    std::vector<LightFacts> rootLights;          ///< 3DS
    std::map<std::string, MaterialFacts> materials;
    std::map<std::string, MapFacts> maps;  ///< By the name that Assimp is given in place of the statement.
    std::vector<std::string> warnings;     ///< Each to follow the file's name.

    void leaveOutLight(const std::string& name) {
        warnings.push_back("light '" + name +
                           "' is left out; use a point, spot or directional light, or an emissive mesh");
    }
};

}  // namespace bake
