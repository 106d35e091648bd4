// The flags of every tool that bakes to an atlas.
#pragma once

#include "bake/atlas/layout.h"
#include "common/flags.h"

namespace bake {

/// Declares --uv and --texels-per-metre. `size` is the tool's own flag for `settings.size`: it excludes
/// --texels-per-metre, and the atlas may grow only if neither is given. Returns --texels-per-metre.
inline const Flag& declareAtlasFlags(Flags& flags, LayoutSettings& settings, const Flag& size) {
    flags.choice("--uv", settings.mode,
                 {{"auto", UvMode::Auto}, {"keep", UvMode::Keep}, {"generate", UvMode::Generate}},
                 "Where the atlas comes from. keep takes TEXCOORD_1 as it is, generate unwraps and packs, and auto "
                 "keeps what is sound and generates the rest.");
    const Flag& density = flags.number("--texels-per-metre", "N", settings.texelsPerMetre, 1e-6f, 1e6f,
                                       "Make the atlas as large as this density needs.");
    flags.check([&settings, &size, &density] {
        if (size.given && density.given) throw Error("give ", size.longName(), " or --texels-per-metre, not both");
        settings.mayGrow = !size.given && !density.given;
    });
    return density;
}

}  // namespace bake
