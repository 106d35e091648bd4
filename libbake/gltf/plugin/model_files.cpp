#include "bake/gltf/plugin/model_files.h"

#include <assimp/MemoryIOWrapper.h>

#include "bake/gltf/plugin/collada_facts.h"
#include "bake/gltf/plugin/fbx_facts.h"
#include "bake/gltf/plugin/fbx_records.h"
#include "bake/gltf/plugin/ply_length.h"
#include "bake/gltf/plugin/three_ds_facts.h"
#include "bake/gltf/plugin/wavefront_text.h"
#include "bake/gltf/uri.h"

namespace bake {

ModelFiles::ModelFiles(const Path& scene, const Path& root, ModelFacts& facts, Journal& journal)
    : scene_(scene), root_(root), facts_(facts), journal_(journal) {
    contents_[scene] = cleaned(readFile(scene), scene);
    journal.noteInput(scene);
}

void ModelFiles::Close(Assimp::IOStream* stream) { delete stream; }

Assimp::IOStream* ModelFiles::Open(const char* name, const char*) try {
    const std::optional<Path> path = find(name);
    if (!path) {
        if (lowerExtension(name) == ".mtl") missing_.push_back(Path(name).filename());
        return nullptr;
    }
    if (!contents_.contains(*path)) {
        admitFile(*path, scene_, root_, journal_);
        Bytes bytes = readFile(*path);
        // Whatever an OBJ names holds its materials, whatever the extension.
        contents_[*path] = facts_.format == ModelFormat::Wavefront ? cleanedMtl(decodeText(bytes), facts_) : bytes;
        journal_.noteInput(*path);
    }
    return new Assimp::MemoryIOStream(contents_[*path].data(), contents_[*path].size());
} catch (const Error& error) {
    // Assimp would put its own words around it.
    if (failure_.empty()) failure_ = error.what();
    return nullptr;
}

void ModelFiles::finish() {
    if (!failure_.empty()) throw Error(failure_);
    std::erase_if(usedMaterials_, [&](const std::string& name) {
        // Blender names these where a face has no material.
        return facts_.materials.contains(name) || name.empty() || name == "(null)" || name == "None";
    });
    if (!missing_.empty() && (contents_.size() == 1 || !usedMaterials_.empty())) {
        facts_.warnings.push_back(concat("its materials are left out: ", missingFileWords(missing_[0])));
    } else if (!usedMaterials_.empty()) {
        const size_t more = usedMaterials_.size() - 1;
        facts_.warnings.push_back(concat("no MTL file defines the material '", *usedMaterials_.begin(), "'",
                                         more > 0 ? concat(" and ", more, " more") : "", "; plain grey is used"));
    }
}

std::optional<Path> ModelFiles::find(const std::string& name) const {
    if (name == scene_.string()) return scene_;
    const std::optional<Path> direct = findReferencedFile({}, name);
    return direct && direct->has_parent_path() ? direct : findReferencedFile(scene_.parent_path(), name);
}

Bytes ModelFiles::cleaned(Bytes bytes, const Path& path) {
    const std::string extension = lowerExtension(path);
    if (extension == ".dae") return readColladaFacts(decodeText(bytes), facts_);
    if (extension == ".obj") return cleanedObj(decodeText(bytes), facts_, usedMaterials_);
    if (extension == ".3ds") readThreeDsFacts(bytes, facts_);
    if (extension == ".fbx" && !asText(bytes).starts_with("Kaydara")) {
        const std::string text = decodeText(bytes);
        bytes.assign(text.begin(), text.end());
    }
    if (isFbx(bytes)) readFbxFacts(bytes, facts_);
    if (asText(bytes).starts_with("ply")) {
        requireWholePly(bytes);
        const std::string_view header = asText(bytes).substr(0, asText(bytes).find("end_header"));
        facts_.byBlender = header.find("Created by Blender") != std::string_view::npos ||
                           header.find("Created in Blender") != std::string_view::npos;
    }
    return bytes;
}

}  // namespace bake
