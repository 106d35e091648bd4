#include "bake/preview/program.h"

#include <GLES3/gl3.h>

namespace bake {
namespace {

/// 0 for a uniform that is no sampler.
GLenum targetOf(GLenum type) {
    return type == GL_SAMPLER_2D                ? GL_TEXTURE_2D
           : type == GL_SAMPLER_3D              ? GL_TEXTURE_3D
           : type == GL_SAMPLER_CUBE            ? GL_TEXTURE_CUBE_MAP
           : type == GL_SAMPLER_2D_ARRAY_SHADOW ? GL_TEXTURE_2D_ARRAY
                                                : 0;
}

}  // namespace

Program::Program(const std::string& vertexSource, const std::string& fragmentSource)
    : program_(linkProgram(vertexSource, fragmentSource)) {
    glUseProgram(program_);
    GLint count = 0, units = 0;
    glGetProgramiv(program_, GL_ACTIVE_UNIFORMS, &count);
    for (GLint i = 0; i < count; ++i) {
        std::array<char, 64> text{};
        GLint size = 0;
        Slot slot{};
        glGetActiveUniform(program_, GLuint(i), text.size(), nullptr, &size, &slot.type, text.data());
        slot.location = glGetUniformLocation(program_, text.data());
        if (targetOf(slot.type) != 0) glUniform1i(slot.location, slot.unit = units++);
        const std::string name = text.data();
        slots_[name.substr(0, name.find('['))] = slot;
    }
}

void Program::set(const Uniforms& uniforms) const {
    glUseProgram(program_);
    for (const auto& [name, values] : uniforms) {
        const auto slot = slots_.find(name);
        if (slot == slots_.end()) continue;
        const GLint location = slot->second.location, size = GLint(values.size());
        switch (slot->second.type) {
            case GL_FLOAT: glUniform1fv(location, size, values.data()); break;
            case GL_FLOAT_VEC2: glUniform2fv(location, size / 2, values.data()); break;
            case GL_FLOAT_VEC3: glUniform3fv(location, size / 3, values.data()); break;
            case GL_FLOAT_VEC4: glUniform4fv(location, size / 4, values.data()); break;
            case GL_FLOAT_MAT3: glUniformMatrix3fv(location, size / 9, GL_FALSE, values.data()); break;
            default: glUniformMatrix4fv(location, size / 16, GL_FALSE, values.data());
        }
    }
}

void Program::bind(const Textures& textures) const {
    glUseProgram(program_);
    for (const auto& [name, texture] : textures) {
        const auto slot = slots_.find(name);
        if (slot == slots_.end()) continue;
        glActiveTexture(GL_TEXTURE0 + GLenum(slot->second.unit));
        glBindTexture(targetOf(slot->second.type), texture);
    }
}

}  // namespace bake
