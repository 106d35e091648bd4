// The flags of bake-visibility-cones, and what they do to a document. bake-preview --watch does the same.
#pragma once

#include "bake/gltf/cone_attribute.h"
#include "bake/occlusion/cones.h"
#include "common/mark_flag.h"

namespace bake {

struct ConeOptions {
    Path input, output;
    std::vector<std::string> occluders;
    MarkOptions marks;
    ReadSettings reading;
    VisibilitySettings visibility;
    ConeStorage storage;
    LayoutSettings atlas;
    bool texture = false;
};

void declareConeFlags(Flags& flags, ConeOptions& options);

/// Applies the marks, and bakes the cones into the document. `beforeTracing` is called when all inputs have been read.
void addCones(Document& document, const ConeOptions& options, Journal& journal,
              const std::function<void()>& beforeTracing = {});

}  // namespace bake
