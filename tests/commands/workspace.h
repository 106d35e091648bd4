#pragma once

#include "bake/gltf/document.h"
#include "bake/image/image_file.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {

using Words = std::vector<std::string>;

inline Words operator+(Words a, const Words& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

inline void requireRefusal(const Outcome& outcome, int status, const std::string& naming) {
    INFO(outcome.err);
    CHECK(outcome.status == status);
    CHECK(std::ranges::count(outcome.err, '\n') == 1);
    CHECK_THAT(outcome.err, Contains(naming));
}

/// A scratch folder with a small room and a sky in it.
struct Workspace : TempFolder {
    Path room = write("room.glb", smallRoom());
    Path sky = writeFile(*this / "sky.exr", encodeExr(sunnySky(64, {1, 1, 1}, 10)));

    Path write(const Path& name, const Scene& scene) const {
        return writeFile(*this / name, encodeGlb(toDocument(scene)));
    }

    /// A quick bake of a scene's lightmap.
    Words lightmap(const Path& scene, const Path& folder) const {
        return {"bake-receivers", scene,       "-o", *this / folder, "--size", "48",       "--quality",
                "draft",          "--samples", "8",  "--dynamic",    "lamp",   "--probes", "1.5"};
    }
};

}  // namespace bake::test
