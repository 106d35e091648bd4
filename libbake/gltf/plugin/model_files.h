// The files that Assimp reads.
#pragma once

#include <assimp/IOSystem.hpp>
#include <set>

#include "bake/core/files.h"
#include "bake/gltf/plugin/model_facts.h"

namespace bake {

/// Finds each file as forgivingly as a texture, notes it in the journal, takes the facts from it, and cleans its text.
class ModelFiles : public Assimp::IOSystem {
public:
    /// Reads the scene's own file. `root` is as in ReadSettings.
    ModelFiles(const Path& scene, const Path& root, ModelFacts& facts, Journal& journal);

    bool Exists(const char* name) const override { return find(name).has_value(); }
    char getOsSeparator() const override { return '/'; }
    void Close(Assimp::IOStream* stream) override;
    Assimp::IOStream* Open(const char* name, const char* mode) override;

    /// Once Assimp is done: throws the Error of a file that could not be opened, and warns of missing materials.
    void finish();

private:
    std::optional<Path> find(const std::string& name) const;
    Bytes cleaned(Bytes bytes, const Path& path);

    Path scene_, root_;
    ModelFacts& facts_;
    Journal& journal_;
    std::map<Path, Bytes> contents_;
    std::set<std::string> usedMaterials_;
    std::vector<Path> missing_;
    std::string failure_;
};

}  // namespace bake
