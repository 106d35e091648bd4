// A scene file in memory, as glTF. Whatever a bake does not change in it is written out again as it came.
#pragma once

#include <memory>

#include "bake/core/files.h"
#include "bake/scene/scene.h"

namespace bake {

struct Gltf;

/// Self-contained and checked: its buffers and images are in memory, nothing in it is compressed, GPU instances have
/// become nodes, and every index that a bake follows leads somewhere.
class Document {
public:
    explicit Document(Gltf gltf);
    Document(Document&&) noexcept;
    Document& operator=(Document&&) noexcept;
    ~Document();

    /// For this module's own files; see gltf.h.
    Gltf& gltf() { return *gltf_; }
    const Gltf& gltf() const { return *gltf_; }

private:
    std::unique_ptr<Gltf> gltf_;
};

struct ReadSettings {
    /// A file that the scene names outside this folder is an Error. If it is empty, one outside the scene's own folder
    /// is a warning.
    Path root;
    float lightStrength = 1;  ///< Multiplies every punctual light, in the document itself.
};

/// Reads .gltf and .glb, and through the Assimp plugin FBX, OBJ, DAE, 3DS and PLY. Every file that it opens is noted in
/// the journal. A missing texture is a warning; any other fault is an Error that names the file.
Document readDocument(const Path& path, Journal& journal);
Document readDocument(const Path& path, const ReadSettings& settings, Journal& journal);

/// The same for the bytes of a .gltf or .glb file. `path` names it in messages, and its URIs are relative to it.
Document parseGltf(ByteSpan bytes, const Path& path, Journal& journal);
Document parseGltf(ByteSpan bytes, const Path& path, const ReadSettings& settings, Journal& journal);

/// For scenes that a program builds: a document that flattens to `scene` again, with the same node and material
/// indices. Every node is a root, and holds surfaces, one light, one camera or nothing. Images become PNG.
Document toDocument(const Scene& scene);

/// The file of one of its images; empty if that is missing.
ByteSpan imageFileOf(const Document& document, size_t image);

/// One .glb file that needs no other.
Bytes encodeGlb(const Document& document);

}  // namespace bake
