// The flag of every tool that takes marks.
#pragma once

#include "bake/gltf/marks.h"
#include "common/flags.h"

namespace bake {

struct MarkOptions {
    std::vector<std::string> texts;
    std::vector<GivenMark> marks;
};

inline void declareMarkFlag(Flags& flags, MarkOptions& options) {
    flags.list("--mark", "NAME:KEY=VALUE", options.texts,
               "Mark nodes, lights or materials with no edit to the file, as in 'Fence*:bake_shadow=false'.");
    flags.check([&options] {
        for (const std::string& text : options.texts)
            options.marks.push_back(namingFile("--mark " + text, [&] { return parseMark(text); }));
    });
}

}  // namespace bake
