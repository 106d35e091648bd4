// The flags of every tool that reads a user's scene.
#pragma once

#include "bake/gltf/document.h"
#include "common/flags.h"

namespace bake {

inline void declareSceneFlags(Flags& flags, ReadSettings& settings) {
    flags.path("--root", "DIR", settings.root, "The scene may name any file in this folder, and none outside it.")
        .byDefault("a file outside the scene's folder is a warning");
    flags.number("--light-strength", "FACTOR", settings.lightStrength, 0.0f, 1e9f,
                 "Multiplies every point, spot and directional light, also in the scene that is written.");
    flags.check([&settings] {
        std::error_code ignored;
        if (!settings.root.empty() && !std::filesystem::is_directory(settings.root, ignored))
            throw Error("--root ", settings.root, " is not a folder");
    });
}

}  // namespace bake
