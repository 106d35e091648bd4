// A program of the shader pack whose uniforms and textures are set by name.
#pragma once

#include <map>

#include "bake/image/texel_codec.h"
#include "bake/runtime/gl.h"

namespace bake {

using Uniforms = std::map<std::string, std::vector<float>>;
using Textures = std::map<std::string, unsigned>;

/// The floats of a number, a vector, a matrix or an array of them.
template <class Value>
std::vector<float> floatsOf(const Value& value) {
    std::vector<float> floats(sizeof value / sizeof(float));
    std::memcpy(floats.data(), &value, sizeof value);
    return floats;
}

class Program {
public:
    Program(const std::string& vertexSource, const std::string& fragmentSource);

    /// Each makes the program current, and skips the names that it does not use.
    void set(const Uniforms& uniforms) const;
    void bind(const Textures& textures) const;

private:
    struct Slot {
        int location;
        unsigned type;
        int unit;
    };
    GlObject program_;
    std::map<std::string, Slot> slots_;
};

}  // namespace bake
