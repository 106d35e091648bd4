// What games and their devices do to a runtime, for the classes that draw exports and for those that draw folders.
#include <catch2/catch.hpp>
#include <map>

#include "bake/runtime/device_prefilter.h"
#include "bake/runtime/dynamic_reflections.h"
#include "bake/runtime/light_volume.h"
#include "bake/runtime/paged_lightmap.h"
#include "runtime/fixtures/made_export.h"
#include "runtime/mesa.h"

namespace bake::test {
namespace {

/// Odd, so that a row of texels is not aligned to eight bytes.
constexpr int kFolderSize = 3;
constexpr Vec3 kStaticLight{0.125f, 0.25f, 0};
constexpr Vec3 kLampColor{0.25f, 0.125f, 0.5f};

Texture evenTexture(TextureShape shape, size_t levels, Vec3 light) {
    Texture texture{PixelFormat::Rgb9e5, shape, std::vector<Bytes>(levels)};
    for (size_t level = 0; level < levels; ++level) {
        for (size_t texel = 0; texel < shape.texelsAt(level); ++texel)
            appendValue(texture.levels[level], encodeRgb9e5(light));
    }
    return texture;
}

/// Two lights give 1 and 0.5 to the middle texel, the second by blending. One reflection probe sees the first.
BakedFolder madeFolder() {
    BakedFolder folder;
    folder.lightmap = ScaledTexture{evenTexture({kFolderSize, kFolderSize}, 1, kStaticLight)};
    const ReceiverRecord record{1, 1, {{{255, 255, 255, 255}}}};
    folder.receivers =
        Receivers{kFolderSize, 2, {{"a", 1}, {"b", 0.5f}}, {{0, 1, {0}, 3}, {1, 1, {1}, 3, true, 0}}, {record, record}};
    const Texture directions{PixelFormat::Rgba8Unorm, {kFolderSize, kFolderSize}, {Bytes(4 * 3 * 3, 200)}};
    folder.directions = {{directions, {{{{255, 128, 128, 255}}}, {{{128, 255, 128, 255}}}}}};
    folder.shadowmasks = {directions};
    const Texture tile = evenTexture({kReflectionTileSide, kReflectionTileSide}, kReflectionMips, kStaticLight);
    folder.reflections = Reflections{{"a", "b"}, {{.tiles = {{.layer = 1}}}}, tile};
    return folder;
}

LightLattice madeLattice() {
    const std::vector<Vec3> corners{{0, 0, 0}, {1, 0, 0}, {0, 1, 1}};
    return fitLightLattice(corners, std::array<uint32_t, 3>{0, 1, 2}, 0.5f);
}

/// One of each class that makes GL objects. `calls` runs each call of theirs, so that a test can surround it.
struct EveryClass {
    using Surround = std::function<void(const std::function<void()>&)>;

    explicit EveryClass(const Surround& calls = [](const auto& call) { call(); }) {
        const BakedFolder folder = madeFolder();
        sky = uploadTexture(evenTexture({4, 4, 0, 6}, 3, kStaticLight));
        calls([&] { device = runtimeOf(made); });
        calls([&] { lightmap.emplace(folder); });
        calls([&] { reflections.emplace(*folder.reflections); });
        calls([&] { prefilter.emplace(DevicePrefilterSettings{4}); });
        calls([&] { volume.emplace(madeLattice()); });
        change(calls);
    }

    void change(const Surround& calls) {
        color = color * kLampColor;
        device.setLight(kLamp, color);
        lightmap->setLight(0, color);
        reflections->setLight(0, color);
        calls([&] { device.update(); });
        calls([&] { lightmap->update(UpdatePattern::Full); });
        calls([&] { reflections->update(); });
        calls([&] { prefilter->filterMip(sky, 4, 0); });
        calls([&] { volume->update(*made.lighting.probes, {}); });
    }

    std::vector<std::vector<Vec4>> pictures() const {
        return {texelsOf(device.page(0).lightmap, kMadePageSize, kMadePageSize),
                texelsOf(device.page(0).direction, kMadePageSize, kMadePageSize),
                texelsOf(device.page(1).shadowmask, kMadePageSize, kMadePageSize),
                texelsOf(device.shared().reflections, 32, 64, 2),
                texelsOf(device.shared().reflections, 8, 16, 4),
                evaluate("texelFetch(source, ivec3(p, 2), 0)", 3, 3, GL_TEXTURE_3D, device.shared().specularOcclusion),
                texelsOf(lightmap->page(0).texture(), kFolderSize, kFolderSize),
                texelsOf(lightmap->page(0).directionTexture(), kFolderSize, kFolderSize),
                texelsOf(lightmap->shadowmask(0), kFolderSize, kFolderSize),
                texelsOf(reflections->texture(), 8, 8, 4),
                evaluate("textureLod(source, vec3(1.0), 0.0)", 1, 1, GL_TEXTURE_CUBE_MAP, prefilter->texture()),
                evaluate("texelFetch(source, ivec3(p, 0), 0).wxyz", 2, 2, GL_TEXTURE_3D, volume->texture())};
    }

    DeviceExport made = madeExport();
    Vec3 color = Vec3::all(1);
    GlObject sky;
    DeviceRuntime device;
    std::optional<PagedLightmap> lightmap;
    std::optional<DynamicReflections> reflections;
    std::optional<DevicePrefilter> prefilter;
    std::optional<LightVolume> volume;
};

constexpr GLenum kSwitches[] = {GL_BLEND,           GL_CULL_FACE,           GL_DEPTH_TEST,
                                GL_STENCIL_TEST,    GL_SCISSOR_TEST,        GL_RASTERIZER_DISCARD,
                                GL_SAMPLE_COVERAGE, GL_POLYGON_OFFSET_FILL, GL_SAMPLE_ALPHA_TO_COVERAGE};
constexpr GLenum kUnpacking[] = {GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH,  GL_UNPACK_IMAGE_HEIGHT,
                                 GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_SKIP_IMAGES};
constexpr GLenum kTextureTargets[] = {GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP};
/// More than the runtime uses.
constexpr GLuint kUnits = 6;

/// While it lives, everything that could change a draw or an upload is set against it.
class GameState {
public:
    GameState() {
        for (const GLenum name : kSwitches) glEnable(name);
        for (const GLenum name : kUnpacking) glPixelStorei(name, 8);
        glCullFace(GL_FRONT_AND_BACK);
        glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
        glBlendEquationSeparate(GL_FUNC_REVERSE_SUBTRACT, GL_MIN);
        glBlendFuncSeparate(GL_ZERO, GL_SRC_COLOR, GL_DST_ALPHA, GL_ZERO);
        glScissor(0, 0, 1, 1);
        glViewport(1, 2, 3, 4);
        glUseProgram(program_);
        glBindFramebuffer(GL_FRAMEBUFFER, owned_.emplace_back(GlObject::Kind::Framebuffer));
        glBindVertexArray(owned_.emplace_back(GlObject::Kind::VertexArray));
        for (const GLenum target :
             {GL_PIXEL_UNPACK_BUFFER, GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_UNIFORM_BUFFER})
            owned_.push_back(makeBuffer(target, Bytes(16)));
        // Its default filter needs mips, so a texture without them reads as black.
        glGenSamplers(1, &sampler_);
        for (GLuint unit = 0; unit < kUnits; ++unit) {
            glActiveTexture(GL_TEXTURE0 + unit);
            glBindSampler(unit, sampler_);
            for (const GLenum target : kTextureTargets) owned_.push_back(makeTexture(target));
        }
    }

    ~GameState() {
        for (const GLenum name : kSwitches) glDisable(name);
        for (const GLenum name : kUnpacking) glPixelStorei(name, name == GL_UNPACK_ALIGNMENT ? 4 : 0);
        glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
        glUseProgram(0);
        glDeleteSamplers(1, &sampler_);
    }

private:
    GlObject program_ = linkProgram("#version 300 es\nvoid main() {}", "#version 300 es\nvoid main() {}");
    std::vector<GlObject> owned_;
    GLuint sampler_ = 0;
};

/// By its name and its texture unit.
std::map<std::pair<GLenum, GLuint>, std::array<GLint, 4>> stateOfContext() {
    std::map<std::pair<GLenum, GLuint>, std::array<GLint, 4>> state;
    const auto read = [&](GLenum name, GLuint unit = 0) { glGetIntegerv(name, state[{name, unit}].data()); };
    for (const GLenum name : kSwitches) read(name);
    for (const GLenum name : kUnpacking) read(name);
    for (const GLenum name : {GL_DITHER,
                              GL_CULL_FACE_MODE,
                              GL_COLOR_WRITEMASK,
                              GL_COLOR_CLEAR_VALUE,
                              GL_BLEND_EQUATION_RGB,
                              GL_BLEND_EQUATION_ALPHA,
                              GL_BLEND_SRC_RGB,
                              GL_BLEND_DST_RGB,
                              GL_BLEND_SRC_ALPHA,
                              GL_BLEND_DST_ALPHA,
                              GL_SCISSOR_BOX,
                              GL_VIEWPORT,
                              GL_CURRENT_PROGRAM,
                              GL_DRAW_FRAMEBUFFER_BINDING,
                              GL_READ_FRAMEBUFFER_BINDING,
                              GL_DRAW_BUFFER1,
                              GL_VERTEX_ARRAY_BINDING,
                              GL_PIXEL_UNPACK_BUFFER_BINDING,
                              GL_ARRAY_BUFFER_BINDING,
                              GL_ELEMENT_ARRAY_BUFFER_BINDING,
                              GL_UNIFORM_BUFFER_BINDING,
                              GL_ACTIVE_TEXTURE})
        read(name);
    glGetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_ENABLED, state[{GL_VERTEX_ATTRIB_ARRAY_ENABLED, 0}].data());
    for (GLuint unit = 0; unit < kUnits; ++unit) {
        glActiveTexture(GL_TEXTURE0 + unit);
        for (const GLenum name : {GL_SAMPLER_BINDING, GL_TEXTURE_BINDING_2D, GL_TEXTURE_BINDING_2D_ARRAY,
                                  GL_TEXTURE_BINDING_3D, GL_TEXTURE_BINDING_CUBE_MAP})
            read(name, unit);
    }
    glActiveTexture(GLenum(state[{GL_ACTIVE_TEXTURE, 0}][0]));
    return state;
}

float errorOfFolder(const DynamicLightmap& lightmap, Vec3 color) {
    return worstError(
        texelsOf(lightmap.texture(), kFolderSize, kFolderSize), lightmap.scale(), kFolderSize,
        [&](int x, int y) { return kStaticLight + (x == 1 && y == 1 ? color + Vec3::all(0.5f) : Vec3{}); });
}

TEST_CASE("whatever state a game leaves, the pictures are the same, and the state is as it was") {
    const Mesa mesa;
    const EveryClass plain;
    CHECK(errorOfMadePage(plain.device, 0) < kHalfFloatError);
    CHECK(errorOfFolder(plain.lightmap->page(0), kLampColor) < kHalfFloatError);

    int number = 0;
    const EveryClass inGame([&](const std::function<void()>& call) {
        const GameState state;
        const auto before = stateOfContext();
        call();
        INFO("call " << number++);
        CHECK((stateOfContext() == before));
        CHECK(glGetError() == GL_NO_ERROR);
    });
    const auto wanted = plain.pictures();
    const auto got = inGame.pictures();
    for (size_t picture = 0; picture < wanted.size(); ++picture) {
        CAPTURE(picture);
        CHECK(maxComponent(wanted[picture][0].xyz()) > 0);
        CHECK((got[picture] == wanted[picture]));
    }
}

TEST_CASE("with no float target, both runtimes fall back to sRGB, and still add in linear light") {
    const Mesa mesa("color_buffer_");
    constexpr GLenum kSrgbWrites = 0x8DB9;
    REQUIRE(hasGlExtension("GL_EXT_sRGB_write_control"));
    const bool gameEncodes = GENERATE(true, false);
    if (!gameEncodes) glDisable(kSrgbWrites);

    const DeviceRuntime runtime = runtimeOf(madeExport());
    CHECK(runtime.target() == LightTarget::Srgb8);
    CHECK(errorOfMadePage(runtime, 0) < 0.02);
    PagedLightmap lightmap(madeFolder());
    lightmap.setLight(0, kLampColor);
    lightmap.update(UpdatePattern::Full);
    CHECK(lightmap.page(0).scale() == 2);
    CHECK(errorOfFolder(lightmap.page(0), kLampColor) < 0.02);
    CHECK((glIsEnabled(kSrgbWrites) == GL_TRUE) == gameEncodes);
}

TEST_CASE("after a lost context, the old objects draw nothing and delete none of the new context's names") {
    Mesa mesa;
    std::optional<EveryClass> old(std::in_place);
    glContextLost();
    mesa.replaceContext();

    // A new context gives out the same names, so each old one now stands for something of the game's.
    constexpr size_t kNames = 200;
    std::vector<GlObject> textures, buffers, framebuffers, arrays, programs;
    for (size_t name = 0; name < kNames; ++name) {
        textures.push_back(makeTexture(GL_TEXTURE_2D));
        buffers.push_back(makeBuffer(GL_ARRAY_BUFFER, Bytes(4)));
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffers.emplace_back(GlObject::Kind::Framebuffer));
        glBindVertexArray(arrays.emplace_back(GlObject::Kind::VertexArray));
        programs.emplace_back(GlObject::Kind::Program);
    }
    old->change([](const auto& call) { call(); });
    CHECK(glGetError() == GL_NO_ERROR);

    DeviceRuntime runtime = std::move(old->device);
    const DeviceExport made = madeExport();
    CHECK(runtime.update() == RuntimeFault::ContextLost);
    REQUIRE(runtime.load(made.lighting) == RuntimeFault::None);
    REQUIRE(runtime.loadPage(0, made.pages[0]) == RuntimeFault::None);
    old.reset();
    CHECK(std::ranges::all_of(textures, glIsTexture));
    CHECK(std::ranges::all_of(buffers, glIsBuffer));
    CHECK(std::ranges::all_of(framebuffers, glIsFramebuffer));
    CHECK(std::ranges::all_of(arrays, glIsVertexArray));
    CHECK(std::ranges::all_of(programs, glIsProgram));
    CHECK(runtime.colors()[kLamp] == kLampColor * kLampColor);
    CHECK(errorOfMadePage(runtime, 0) < kHalfFloatError);
    CHECK(errorOfMadeReflections(runtime) < kHalfFloatError);
}

TEST_CASE("a texture past the device's size, or in ASTC where there is none, is refused by name") {
    const Mesa mesa("astc");
    GLint most = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &most);
    CHECK_THROWS_WITH(uploadTexture(evenTexture({most + 1, 1}, 1, {})), Catch::Contains(concat("device's ", most)));
    CHECK_THROWS_WITH(uploadTexture({PixelFormat::AstcHdr, {4, 4}, {Bytes(16)}}), Catch::Contains("cannot sample"));

    DeviceExport made = madeExport();
    DeviceRuntime runtime = runtimeOf(made);
    made.pages[0].lightmap.lightPool = {PixelFormat::Astc, {4, 4, 1}, {Bytes(16)}};
    CHECK(runtime.loadPage(0, made.pages[0]) == RuntimeFault::NoAstc);
    made.lighting.pageSize = most + 1;
    CHECK(runtime.load(made.lighting) == RuntimeFault::TooLarge);
    CHECK(errorOfMadePage(runtime, 0) < kHalfFloatError);
}

TEST_CASE("GGX at roughness 0.05 has its peak in 16 bits, and is finite from there to the horizon") {
    const Mesa mesa;
    // The pixel's column is the angle from the normal to the half vector, and its row the cosine to the eye.
    const std::vector<Vec4> lobe = evaluate(
        "vec4(bake_ggx(0.05, 1.0 - float(p.y) / 7.0, 1.0 - float(p.y) / 7.0, "
        "cos(float(p.x * p.x) * 2.4e-5), vec3(sin(float(p.x * p.x) * 2.4e-5), 0.0, 0.0)))",
        256, 8);
    CHECK(lobe[0].x == Approx(1 / (4 * kPi * std::pow(0.05, 4))).epsilon(0.02));
    CHECK(std::ranges::all_of(lobe, [](const Vec4& value) { return value.x >= 0 && value.x <= 65504; }));
}

}  // namespace
}  // namespace bake::test
