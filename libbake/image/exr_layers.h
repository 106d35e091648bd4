// Which of an EXR's parts and channels hold its picture.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace bake {

struct ExrPart {
    std::string name;  ///< Empty in a file of one part.
    std::vector<std::string> channels;
};

struct ExrLayer {
    size_t part = 0;
    std::string name;                   ///< What stands before the last dot of its channels.
    std::vector<std::string> channels;  ///< Red, green and blue, of which a missing one is empty; or one grey channel.
    bool chroma = false;                ///< The grey channel has RY and BY beside it.
    std::string doubt;                  ///< Empty unless the choice is a guess.
};

/// Colour goes before grey, and a layer with no name, or one that renderers give the finished picture, before a pass.
/// Throws an Error if there is no channel.
ExrLayer chooseExrLayer(std::span<const ExrPart> parts);

}  // namespace bake
