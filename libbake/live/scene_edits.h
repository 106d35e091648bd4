// Tells an edit of a scene's lamps from any other edit, by comparing glTF documents.
#pragma once

#include "bake/gltf/document.h"

namespace bake {

/// Each is a hash of less of a document than the one before it.
struct SceneKeys {
    std::string whole;
    std::string withoutColors;  ///< All but the colours and the strengths of punctual lights.
    /// Nor their shapes, nor the cameras' lenses, nor the places of nodes that carry no mesh.
    std::string withoutLamps;
};

SceneKeys keysOf(const Document& document);

/// Gives `target` all that SceneKeys::withoutLamps leaves out of `source`. The target must have been made from a
/// document with the source's `withoutLamps`, by edits that keep the numbers of its nodes.
void copyLamps(const Document& source, Document& target);

Document copyOf(const Document& document);

}  // namespace bake
