// The part of OpenGL ES that the runtime calls, so that it needs no header and no library of a platform's.
#pragma once

#include <cstddef>

#include "bake/runtime/internal/gl_constants.h"

#ifdef _WIN32
#define BAKE_GL_CALL __stdcall
#else
#define BAKE_GL_CALL
#endif

// clang-format off
#define BAKE_GL_30_FUNCTIONS(F) \
    F(void, ActiveTexture, (GLenum)) \
    F(void, AttachShader, (GLuint, GLuint)) \
    F(void, BindBuffer, (GLenum, GLuint)) \
    F(void, BindBufferBase, (GLenum, GLuint, GLuint)) \
    F(void, BindFramebuffer, (GLenum, GLuint)) \
    F(void, BindSampler, (GLuint, GLuint)) \
    F(void, BindTexture, (GLenum, GLuint)) \
    F(void, BindVertexArray, (GLuint)) \
    F(void, BlendEquation, (GLenum)) \
    F(void, BlendEquationSeparate, (GLenum, GLenum)) \
    F(void, BlendFuncSeparate, (GLenum, GLenum, GLenum, GLenum)) \
    F(void, BufferData, (GLenum, GLsizeiptr, const void*, GLenum)) \
    F(void, BufferSubData, (GLenum, GLintptr, GLsizeiptr, const void*)) \
    F(GLenum, CheckFramebufferStatus, (GLenum)) \
    F(void, ClearBufferfv, (GLenum, GLint, const GLfloat*)) \
    F(void, ColorMask, (GLboolean, GLboolean, GLboolean, GLboolean)) \
    F(void, CompileShader, (GLuint)) \
    F(void, CompressedTexImage2D, (GLenum, GLint, GLenum, GLsizei, GLsizei, GLint, GLsizei, const void*)) \
    F(void, CompressedTexImage3D, (GLenum, GLint, GLenum, GLsizei, GLsizei, GLsizei, GLint, GLsizei, const void*)) \
    F(GLuint, CreateProgram, ()) \
    F(GLuint, CreateShader, (GLenum)) \
    F(void, DeleteBuffers, (GLsizei, const GLuint*)) \
    F(void, DeleteFramebuffers, (GLsizei, const GLuint*)) \
    F(void, DeleteProgram, (GLuint)) \
    F(void, DeleteShader, (GLuint)) \
    F(void, DeleteTextures, (GLsizei, const GLuint*)) \
    F(void, DeleteVertexArrays, (GLsizei, const GLuint*)) \
    F(void, Disable, (GLenum)) \
    F(void, DrawArrays, (GLenum, GLint, GLsizei)) \
    F(void, DrawArraysInstanced, (GLenum, GLint, GLsizei, GLsizei)) \
    F(void, DrawBuffers, (GLsizei, const GLenum*)) \
    F(void, Enable, (GLenum)) \
    F(void, EnableVertexAttribArray, (GLuint)) \
    F(void, FramebufferTexture2D, (GLenum, GLenum, GLenum, GLuint, GLint)) \
    F(void, GenBuffers, (GLsizei, GLuint*)) \
    F(void, GenFramebuffers, (GLsizei, GLuint*)) \
    F(void, GenTextures, (GLsizei, GLuint*)) \
    F(void, GenVertexArrays, (GLsizei, GLuint*)) \
    F(GLenum, GetError, ()) \
    F(void, GetIntegerv, (GLenum, GLint*)) \
    F(void, GetProgramInfoLog, (GLuint, GLsizei, GLsizei*, GLchar*)) \
    F(void, GetProgramiv, (GLuint, GLenum, GLint*)) \
    F(void, GetShaderInfoLog, (GLuint, GLsizei, GLsizei*, GLchar*)) \
    F(void, GetShaderiv, (GLuint, GLenum, GLint*)) \
    F(const GLubyte*, GetStringi, (GLenum, GLuint)) \
    F(GLint, GetUniformLocation, (GLuint, const GLchar*)) \
    F(GLboolean, IsEnabled, (GLenum)) \
    F(GLboolean, IsProgram, (GLuint)) \
    F(void, LinkProgram, (GLuint)) \
    F(void, PauseTransformFeedback, ()) \
    F(void, PixelStorei, (GLenum, GLint)) \
    F(void, ResumeTransformFeedback, ()) \
    F(void, ShaderSource, (GLuint, GLsizei, const GLchar* const*, const GLint*)) \
    F(void, TexImage2D, (GLenum, GLint, GLint, GLsizei, GLsizei, GLint, GLenum, GLenum, const void*)) \
    F(void, TexImage3D, (GLenum, GLint, GLint, GLsizei, GLsizei, GLsizei, GLint, GLenum, GLenum, const void*)) \
    F(void, TexParameteri, (GLenum, GLenum, GLint)) \
    F(void, TexStorage2D, (GLenum, GLsizei, GLenum, GLsizei, GLsizei)) \
    F(void, TexSubImage2D, (GLenum, GLint, GLint, GLint, GLsizei, GLsizei, GLenum, GLenum, const void*)) \
    F(void, TexSubImage3D, (GLenum, GLint, GLint, GLint, GLint, GLsizei, GLsizei, GLsizei, \
                            GLenum, GLenum, const void*)) \
    F(void, Uniform1f, (GLint, GLfloat)) \
    F(void, Uniform1i, (GLint, GLint)) \
    F(void, Uniform2f, (GLint, GLfloat, GLfloat)) \
    F(void, Uniform3fv, (GLint, GLsizei, const GLfloat*)) \
    F(void, Uniform4fv, (GLint, GLsizei, const GLfloat*)) \
    F(void, Uniform4ui, (GLint, GLuint, GLuint, GLuint, GLuint)) \
    F(void, UniformMatrix3fv, (GLint, GLsizei, GLboolean, const GLfloat*)) \
    F(void, UseProgram, (GLuint)) \
    F(void, VertexAttribDivisor, (GLuint, GLuint)) \
    F(void, VertexAttribIPointer, (GLuint, GLint, GLenum, GLsizei, const void*)) \
    F(void, VertexAttribPointer, (GLuint, GLint, GLenum, GLboolean, GLsizei, const void*)) \
    F(void, Viewport, (GLint, GLint, GLsizei, GLsizei))

#define BAKE_GL_31_FUNCTIONS(F) \
    F(void, BindImageTexture, (GLuint, GLuint, GLint, GLboolean, GLint, GLenum, GLenum)) \
    F(void, DispatchCompute, (GLuint, GLuint, GLuint)) \
    F(void, MemoryBarrier, (GLbitfield))
// clang-format on

namespace bake {

struct GlFunctions {
// NOLINTNEXTLINE(bugprone-macro-parentheses): these are the parts of a declaration
#define BAKE_DECLARE(result, name, parameters) result(BAKE_GL_CALL* name) parameters = nullptr;
    BAKE_GL_30_FUNCTIONS(BAKE_DECLARE)
    BAKE_GL_31_FUNCTIONS(BAKE_DECLARE)
#undef BAKE_DECLARE

    bool hasEs30 = false, hasEs31 = false;  ///< None of those functions is null.
};

/// Those of the game's loader, or else the system's. Null if there are none.
const GlFunctions* findGl();
/// The same, but throws an Error if there are none.
const GlFunctions& gl();

inline GLint glInteger(GLenum name) {
    GLint value = 0;
    gl().GetIntegerv(name, &value);
    return value;
}

inline const void* bufferOffset(size_t bytes) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): GLES takes an offset as a pointer
    return reinterpret_cast<const void*>(bytes);
}

}  // namespace bake
