// Uses all that the headers of bake/runtime declare, and draws a stored folder's receivers.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>
#include <bake/runtime/device_prefilter.h>
#include <bake/runtime/dynamic_lightmap.h>
#include <bake/runtime/frustum.h>
#include <bake/runtime/gl.h>
#include <bake/runtime/probe_lighting.h>
#include <bake/runtime/shader_pack.h>
#include <bake/runtime/shadow_splits.h>
#include <bake/runtime/update_schedule.h>

#include "expect.h"

namespace {

using namespace bake;

void startGl() {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    if (!eglInitialize(display, nullptr, nullptr)) throw Error("there is no EGL");
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    if (!eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) throw Error("there is no OpenGL ES 3.0");
}

std::vector<Vec4> readBack(unsigned texture, unsigned target, int size) {
    const GlObject framebuffer(GlObject::Kind::Framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, target, texture, 0);
    std::vector<Vec4> texels(size_t(size) * size_t(size));
    glReadPixels(0, 0, size, size, GL_RGBA, GL_FLOAT, texels.data());
    return texels;
}

Vec3 colorOf(size_t light) { return {0.1f * float(light + 1), 1 / float(light + 1), 0.5f}; }

/// From the files' bytes, as docs/formats.md describes them. The static light is in RGB9E5.
std::vector<Vec3> sumByHand(const ScaledTexture& staticLight, const Receivers& receivers, const Bytes& records) {
    std::vector<Vec3> sum;
    for (ByteReader reader(staticLight.texture.levels[0]); reader.remaining() > 0;) {
        const auto bits = reader.read<uint32_t>();
        const Vec3 digits{float(bits & 511), float(bits >> 9 & 511), float(bits >> 18 & 511)};
        sum.push_back(digits * std::ldexp(staticLight.scale, int(bits >> 27) - 24));
    }
    for (const ReceiverBatch& batch : receivers.batches) {
        for (size_t i = batch.first; i < batch.first + batch.count; ++i) {
            const uint8_t* record = &records.at(16 * i);
            const int x = record[0] + 256 * record[1], y = record[2] + 256 * record[3];
            for (size_t slot = 0; slot < batch.lights.size(); ++slot) {
                const uint8_t* rgbm = record + 4 + 4 * slot;
                const Vec3 root = Vec3{float(rgbm[0]), float(rgbm[1]), float(rgbm[2])} * (float(rgbm[3]) / 65025);
                const uint32_t light = batch.lights[slot];
                sum.at(y * receivers.size + x) += root * root * colorOf(light) * receivers.lights[light].range;
            }
        }
    }
    return sum;
}

void useLightmap(const FileSource& files) {
    const BakedFolder baked = loadBakedFolder(files);
    const std::optional<Bytes> records = files("receivers.bin");
    if (!baked.lightmap || !baked.receivers || !records) throw Error("a part of the folder did not load");
    const Receivers& receivers = *baked.receivers;
    EXPECT(std::ranges::any_of(receivers.batches, &ReceiverBatch::additive));
    const std::vector<Vec3> wanted = sumByHand(*baked.lightmap, receivers, *records);
    for (const ReceiverPass pass : {ReceiverPass::Auto, ReceiverPass::Points, ReceiverPass::Compute}) {
        DynamicLightmap lightmap(*baked.lightmap, receivers, pass);
        for (size_t light = 0; light < receivers.lights.size(); ++light) lightmap.setLight(light, colorOf(light));
        EXPECT(lightmap.update(UpdatePattern::Full) > 0 && lightmap.update() == 0);
        EXPECT(lightmap.scale() == lightmapTargetScale(receivers, false));
        EXPECT(lightmap.schedule().colors()[1] == colorOf(1));
        const std::vector<Vec4> got = readBack(lightmap.texture(), GL_TEXTURE_2D, receivers.size);
        size_t wrong = 0;
        for (size_t i = 0; i < got.size(); ++i) {
            if (!near(got[i].xyz() * lightmap.scale(), wanted[i], 0.005f * length(wanted[i]) + 1e-5f)) ++wrong;
        }
        EXPECT(wrong == 0);
    }
    EXPECT(DynamicLightmap(*baked.lightmap, receivers).update() > 0);
    EXPECT(DynamicLightmap(*baked.lightmap, receivers, ReceiverPass::Points8Bit).update() > 0);

    UpdateSchedule schedule(receivers);
    const std::vector<BatchFamily>& families = schedule.families();
    EXPECT(schedule.nextFrame().size() == families.size() && !receivers.batches[families[0][0]].additive);
    for (const UpdatePattern pattern : {UpdatePattern::Checkerboard, UpdatePattern::Quarter}) {
        schedule.setLight(0, schedule.colors()[0] * 0.5f);
        const std::span<const uint32_t> due = schedule.nextFrame(pattern);
        EXPECT(!due.empty() && due.size() < families.size() && schedule.pattern() == pattern);
    }
    EXPECT(schedule.nextFrame(UpdatePattern::Auto).size() < families.size());
}

void useGlObjects() {
    using enum GlObject::Kind;
    for (const GlObject::Kind kind : {Texture, Buffer, Framebuffer, VertexArray, Program}) {
        GlObject made(kind), holder;
        EXPECT(holder == 0);
        holder = std::move(made);
        EXPECT(GlObject(std::move(holder)) != 0);
    }
    EXPECT(canSample(PixelFormat::Rgb9e5) && !hasGlExtension("GL_no_such_thing"));
    EXPECT(glIsTexture(makeTexture(GL_TEXTURE_2D)) && glIsTexture(makeTexture(GL_TEXTURE_3D, true)));
    EXPECT(glIsBuffer(makeBuffer(GL_ARRAY_BUFFER, Bytes(4))));

    const std::string vertex = "#version 300 es\nvoid main() { gl_Position = vec4(0.0); }\n";
    const std::string fragment = concat("#version 300 es\n", shaderFile("texel.glsl"), "void main() {}\n");
    EXPECT(glIsProgram(linkProgram(vertex, fragment)));
    EXPECT(glIsProgram(linkProgram("#version 310 es\nlayout(local_size_x = 1) in;\nvoid main() {}\n")));
    const std::string options[] = {"LIGHTMAP"};
    EXPECT(shaderSource("programs/surface.frag", options).find("#define LIGHTMAP") != std::string::npos);
    EXPECT(shaderSource("ibl.glsl").find("bake_fetchFgd") != std::string::npos && shaderFile("absent").empty());
}

void useDevicePrefilter() {
    const DevicePrefilterSettings settings{2, MipMapping::Linear, 8, false};
    EXPECT(settings.size == 2 && settings.mapping == MipMapping::Linear && settings.samples == 8);
    EXPECT(!settings.turnFrames);
    const GlObject white = uploadTexture({PixelFormat::Rgba8Unorm, {2, 2, 0, 6}, {Bytes(96, 255), Bytes(24, 255)}});
    const DevicePrefilter filter(settings);
    EXPECT(filter.mipCount() == 2);
    for (int mip = 0; mip < filter.mipCount(); ++mip) filter.filterMip(white, 2, mip);
    EXPECT(near(readBack(filter.texture(), GL_TEXTURE_CUBE_MAP_POSITIVE_Y, 2)[0].xyz(), {1, 1, 1}, 0.01f));
}

void useProbes() {
    ProbeGrid grid{.spacing = 1, .counts = {1, 1, 1}, .lights = {"lamp"}, .sh = {{Vec3::all(1)}, {Vec3::all(2)}}};
    const Vec3 colors[] = {{1, 0.5f, 0}};
    EXPECT(sampleProbes(grid, {})[0] == Vec3::all(3) && sampleProbes(grid, {}, colors)[0] == Vec3{3, 2, 1});
    grid.keyLights.push_back({.layer = 1,
                              .intensity = {4, 4, 4},
                              .position = {0, 2, 0},
                              .direction = {0, -1, 0},
                              .size = 1,
                              .shadows = {{65535, 65535}}});
    const ObjectLight light = lightObject(grid, {}, 0.1f, colors);
    EXPECT(near(light.sh[0], {3, 2, 1}) && near(light.key.illuminance, {1, 0.5f, 0}, 0.02f));
    EXPECT(near(lightObject(grid, {}, 0).key.toLight, {0, 1, 0}));
}

void useShadows() {
    const Frustum flat{{0, 0, 5}, {1, 0, 0}, {0, 1, 0}, {0, 0, -1}, false, {1, 0}, {2, 3}, 1, 9};
    EXPECT(flat.eye.z == 5 && flat.right.x == 1 && flat.up.y == 1 && flat.forward.z == -1 && !flat.perspective);
    EXPECT(flat.centre.x == 1 && flat.halfSize.y == 3 && flat.nearDepth == 1 && flat.farDepth == 9);
    EXPECT(flat.toLocal({}) == Vec3{0, 0, 5} && near(transformPoint(flat.clipFromWorld(), {3, 3, -4}), {1, 1, 1}));

    const ShadowSphere spheres[] = {{{0, 1, 0}, 0.5f}};
    EXPECT(spheres[0].centre.y == 1 && spheres[0].radius == 0.5f && isShadowSphereName("ShadowSphere.1"));
    const Mat4 camera = Frustum::looking({0, 1, 5}, {0, 0, -1}).clipFromWorld();
    using enum ShadowLight::Type;
    for (const ShadowLight::Type type : {Point, Spot, Directional}) {
        const ShadowLight light{type, {0, 4, 0}, {0, -1, 0}, 0.7f, 20};
        EXPECT(light.type == type && light.position.y == 4 && light.direction.y == -1);
        EXPECT(light.outerConeAngle == 0.7f && light.range == 20);
        const ShadowSplits chosen = selectShadowSplits(light, spheres, camera, Box{{-3, 0, -3}, {3, 2, 3}}, 256);
        EXPECT(chosen.count >= 2 && chosen.count <= kMaxShadowSplits);
        const ShadowSplit& split = chosen.splits[0];
        const Vec4 centre = split.clipFromWorld * Vec4{0, 1, 0, 1};
        EXPECT(std::abs(centre.x) < centre.w && split.eye.w == (type == Directional ? 0 : 1) && split.forward.y < 0);
        EXPECT(split.texelSize > 0 && length(split.texelX) > 0 && length(split.texelY) > 0);
    }
}

void useAll(const std::string& release) {
    startGl();
    useLightmap(filesIn(release + "/folders/lamps"));
    useGlObjects();
    useDevicePrefilter();
    useProbes();
    useShadows();
    EXPECT(glGetError() == GL_NO_ERROR);
}

}  // namespace

int main(int count, char** words) { return runProgram(count, words, useAll); }
