#pragma once

#include <assimp/material.h>

#include <deque>

#include "bake/gltf/gltf.h"
#include "bake/gltf/plugin/model_facts.h"

struct aiScene;

namespace bake {

/// Assimp's materials as metallic-roughness. Each is added to the document on its first use, so that the textures of
/// the others are not read. Maps that glTF packs into one texture are left for packImportedMaps().
class MaterialConverter {
public:
    MaterialConverter(const aiScene& scene, const ModelFacts& facts, Gltf& gltf);

    /// Assimp's index for an FBX material. One that Assimp lacks is made from the facts, and numbered after the others.
    unsigned sourceNamed(const std::string& name);

    /// The document's index for one of Assimp's.
    size_t add(unsigned index);

private:
    struct Map {
        TextureUse use;
        float gain = 1;

        explicit operator bool() const { return use.image >= 0; }
    };

    Map mapOf(unsigned source, std::initializer_list<int> types);
    Vec3 emissionOf(unsigned source, const Map& map) const;
    int imageOf(const std::string& path);

    const aiScene& scene_;
    const ModelFacts& facts_;
    Gltf& gltf_;
    std::vector<const aiMaterial*> sources_;
    std::deque<aiMaterial> made_;
    std::map<unsigned, size_t> added_;
    std::map<std::string, int> images_;
};

}  // namespace bake
