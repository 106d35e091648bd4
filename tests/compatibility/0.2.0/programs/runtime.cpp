// Uses what release 0.2.0 added to bake/runtime and bake/format, on its stored folder and the export of that.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>
#include <bake/format/device_export.h>
#include <bake/format/directions.h>
#include <bake/format/pixel.h>
#include <bake/format/reflections.h>
#include <bake/format/tiles.h>
#include <bake/runtime/device_runtime.h>
#include <bake/runtime/device_schedule.h>
#include <bake/runtime/dynamic_reflections.h>
#include <bake/runtime/light_lattice.h>
#include <bake/runtime/light_volume.h>
#include <bake/runtime/paged_lightmap.h>
#include <bake/runtime/reflection_block.h>
#include <bake/runtime/shader_pack.h>
#include <zstd.h>

#include <map>

#include "../../0.1.0/programs/expect.h"

namespace {

using namespace bake;

constexpr Vec3 kColor{0.5f, 2, 1};
constexpr int kPageSize = 32;

void startGl() {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    if (!eglInitialize(display, nullptr, nullptr)) throw Error("there is no EGL");
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    if (!eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) throw Error("there is no OpenGL ES 3.0");
    const GlLoader loader = eglGetProcAddress;
    EXPECT(useGlLoader(loader));
}

/// A game brings its own Zstandard.
Bytes expand(ByteSpan packed, size_t plainSize) {
    Bytes plain(plainSize);
    EXPECT(ZSTD_decompress(plain.data(), plainSize, packed.data(), packed.size()) == plainSize);
    return plain;
}

Vec3 peakOf(unsigned texture, float scale) {
    const GlObject framebuffer(GlObject::Kind::Framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    std::vector<Vec4> texels(size_t{kPageSize} * kPageSize);
    glReadPixels(0, 0, kPageSize, kPageSize, GL_RGBA, GL_FLOAT, texels.data());
    Vec3 peak;
    for (const Vec4 texel : texels) peak = max(peak, texel.xyz() * scale);
    return peak;
}

void useFolder(const BakedFolder& folder) {
    EXPECT(folder.pageCount() == 2 && folder.sharedMeshes && folder.lightmapPadding == 1);
    const LightmapPage& second = folder.furtherPages.at(0);
    EXPECT(second.lightmap.texture.shape.width == kPageSize && second.receivers.size == kPageSize);
    EXPECT(folder.shadowmasks.size() == 2 && folder.environment->lobe == LobeKind::Ggx);
    const Directions& directions = folder.directions.at(1);
    EXPECT(directions.records.size() == second.receivers.records.size());
    EXPECT(directions.staticLight.format == PixelFormat::Rgba8Unorm);

    std::map<std::string, size_t> sizes;
    const FileSink sink = [&](const std::string& name, ByteSpan bytes) { sizes[name] = bytes.size(); };
    saveBakedFolder(folder, sink);
    EXPECT(sizes.at("pages/1/direction.bin") == directions.records.size() * sizeof(DirectionRecord));
    EXPECT(cubemapJson(*folder.environment).find("\"sh\"") != std::string::npos);
    EXPECT(scaledTextureJson(*folder.lightmap).find("\"scale\"") != std::string::npos);

    const DirectionTexel texel = encodeDirection(LightMoments{2, {0, 2, 0}}, 2);
    EXPECT(texel == DirectionTexel{128, 255, 128, 255});
    EXPECT(near(decodeDirection(texel, 3).total, 3) && near(decodeDirection(texel, 3).lean, {0, 3, 0}));
}

void useReflections(const Reflections& reflections) {
    EXPECT(reflections.lights.size() == 1 && reflections.tileCount() == 2 && reflections.scale > 0);
    EXPECT(reflections.texture.levels.size() == kReflectionMips && reflectionGridOf(17) == std::array{2, 9});
    const ReflectionProbe& probe = reflections.probes.at(0);
    EXPECT(near(probe.walls.size().y, 2.5f, 0.1f) && !probe.reach.empty() && probe.fade > 0);
    const ReflectionTile& tile = probe.tiles.at(1);
    EXPECT(tile.layer == 1 && tile.range > 0 && tile.seen[0].x > 0 && tile.direct[1].x > 0);

    const ReflectionUniforms uniforms = reflectionUniforms(probe, 0, 1, std::array{kColor}, false);
    EXPECT(sizeof uniforms == 192 && uniforms.centre.xyz() == probe.centre);
    EXPECT(near(uniforms.wallsLow.w, std::cos(probe.yaw)));
    const ReflectionList list = reflectionsAround(reflections.probes, Box{{0, 1, 0}, {1, 2, 1}});
    EXPECT(list.count == 1 && list.indices.size() == kMaxReflectionProbes);

    DynamicReflections summed(reflections, false);
    EXPECT(summed.update() == 1 && summed.update() == 0);
    summed.setLight(0, kColor);
    EXPECT(summed.update(1) == 1 && summed.texture() != 0 && summed.uniformBuffer() != 0);
    EXPECT(summed.probes().size() == 1);
}

void useLightVolume(const ProbeGrid& grid) {
    const std::vector<Vec3> positions{{0, 1, 0}, {2, 1, 0}, {0, 2, 0}};
    const LightLattice lattice = fitLightLattice(positions, std::vector<uint32_t>{0, 1, 2}, 0.5f);
    const auto [scale, offset] = lattice.placeFromObject();
    EXPECT(near(lattice.bounds.low * scale + offset, {0, 0, 0}) && lattice.counts[0] > lattice.counts[1]);
    std::vector<Vec4> texels(lattice.nodeCount() * kLightVolumeSlabs);
    const float texelScale = lightLattice(lattice, grid, Mat4{}, std::array{kColor}, texels);

    LightVolume volume(lattice);
    volume.update(grid, Mat4{}, std::array{kColor});
    EXPECT(volume.texture() != 0 && volume.scale() == texelScale && volume.lattice().counts == lattice.counts);
}

DeviceExport loadExport(const FileSource& files) {
    DeviceExport exported;
    DeviceLighting& lighting = exported.lighting;
    const Bytes bytes = files(kDeviceLightingFile).value();
    EXPECT(parseDeviceLighting(ByteSpan(bytes).first(40), lighting) == LoadFault::CutOff);
    EXPECT(parseDeviceLighting(bytes, lighting) == LoadFault::None);
    exported.pages.resize(lighting.pageCount);
    for (size_t page = 0; page < lighting.pageCount; ++page)
        EXPECT(parseDevicePage(files(devicePageFile(page)).value(), lighting, page, exported.pages[page]) ==
               LoadFault::None);

    DevicePage page;
    EXPECT(parseDevicePage(encodeDevicePage(exported.pages.at(0), lighting, 0), lighting, 1, page) ==
           LoadFault::OtherExport);
    EXPECT(encodeDeviceLighting(lighting).size() == bytes.size());
    for (const LoadFault fault : {LoadFault::NotAnExport, LoadFault::NewerFormat, LoadFault::Damaged})
        EXPECT(*describe(fault) != '\0');
    return exported;
}

void useExportsParts(const DeviceExport& exported) {
    const DeviceLighting& lighting = exported.lighting;
    EXPECT(lighting.identity != 0 && lighting.lights.at(0) == "提灯" && lighting.pageSize == kPageSize);
    EXPECT(lighting.padding == 1 && lighting.sharedMeshes && lighting.directional && lighting.masked);
    EXPECT(lighting.fgd && lighting.probes && !lighting.sheen && !lighting.specularOcclusion);
    const DeviceCubemap& sky = lighting.environment.value();
    EXPECT(sky.octaves >= 0 && std::string(mipFunctionOf(sky.mapping, sky.lobe)) == "bake_mipUnrealBlended");
    EXPECT(lighting.reflections->probes.size() == 1 && lighting.reflections->mips[0].width == kReflectionTileSide);

    const TiledImage& image = exported.pages.at(0).lightmap;
    EXPECT(image.height == kPageSize && image.max > 0 && image.firstRecords.back() == image.records.size());
    EXPECT(image.lightPool.format == PixelFormat::Astc && image.directionPool && exported.pages[0].shadowmask);
    const TileRecord& record = image.records.at(0);
    EXPECT(record.layer() == record.words[3] >> 18 && kTileSide == 16);
}

/// As a renderer for another API uses it.
void useSchedule(const DeviceExport& exported) {
    DeviceSchedule schedule(exported.lighting, false);
    const TileDraw whole = schedule.addPage(0, exported.pages.at(0).lightmap);
    EXPECT(whole.target == TileDraw::Target::Page && whole.index == 0 && sizeof(TileInstance) == 20);
    const TileInstance& tile = whole.tiles.front();
    EXPECT(tile.column == 0 && tile.row == 0 && tile.firstRecord == 0 && tile.recordCount > 0 && tile.gain > 0);

    EXPECT(schedule.setLight(0, kColor) && !schedule.setLight(0, Vec3::all(2 * kMaxLightColor)));
    const DeviceFrame frame = schedule.nextFrame(kNoBudget);
    EXPECT(frame.texels > 0 && frame.draws.back().target == TileDraw::Target::ReflectionMip);
    const ProbeUpdate& probe = frame.probes.front();
    EXPECT(probe.index == 0 && probe.uniforms.centre.w > 0);
    EXPECT(sumCoarseMips(*exported.lighting.reflections, probe, schedule.colors()).size() == 16 * 16 + 8 * 8);
    EXPECT(schedule.waitingTexels() == 0 && schedule.scaleOf(0) > 0);
    schedule.dropPage(0);
    EXPECT(schedule.scaleOf(0) == 0);
}

void drawBoth(const BakedFolder& folder, const DeviceExport& exported) {
    PagedLightmap paged(folder, ReceiverPass::Auto);
    paged.setLight(0, kColor);
    EXPECT(paged.update(UpdatePattern::Full) > 0 && paged.pageCount() == 2);
    EXPECT(paged.shadowmask(1) != 0 && paged.page(1).directionTexture() != 0);

    DeviceRuntime runtime;
    EXPECT(runtime.update() == RuntimeFault::NotLoaded && !runtime.message().empty());
    for (const LightTarget target : {LightTarget::PackedFloats, LightTarget::Srgb8, LightTarget::Auto})
        EXPECT(runtime.load(exported.lighting, target) == RuntimeFault::None);
    EXPECT(runtime.target() == LightTarget::HalfFloats && runtime.lighting().probes);
    EXPECT(runtime.loadPage(0, exported.pages.at(0)) == RuntimeFault::None);
    EXPECT(runtime.setLight(1, kColor) == RuntimeFault::BadArgument);
    EXPECT(runtime.setLight(0, kColor) == RuntimeFault::None && runtime.colors()[0] == kColor);
    EXPECT(runtime.update(kNoBudget) == RuntimeFault::None);
    const UpdateWork& work = runtime.lastUpdate();
    EXPECT(work.draws > 0 && work.texels > 0 && work.waitingTexels == 0);

    // Two ways to the same light, which differ by the export's compression.
    const PageTextures page = runtime.page(0);
    const Vec3 wanted = peakOf(paged.page(0).texture(), paged.page(0).scale());
    EXPECT(wanted.y > 0 && near(peakOf(page.lightmap, page.scale), wanted, 0.1f * length(wanted)));
    EXPECT(page.direction != 0 && page.shadowmask != 0);
    const SharedTextures shared = runtime.shared();
    EXPECT(shared.environment != 0 && shared.fgd != 0 && shared.reflections != 0 && shared.reflectionUniforms != 0);
    EXPECT(shared.sheen == 0 && shared.specularOcclusion == 0);

    runtime.dropPage(0);
    EXPECT(runtime.page(0).lightmap == 0);
    glContextLost();
    const RuntimeFault fault = runtime.update();
    EXPECT(fault == RuntimeFault::ContextLost);
    for (const RuntimeFault other : {RuntimeFault::NoGl, RuntimeFault::NoAstc, RuntimeFault::TooLarge,
                                     RuntimeFault::NoTarget, RuntimeFault::OutOfMemory, RuntimeFault::Driver})
        EXPECT(fault != other);
}

void work(const std::string& release) {
    startGl();
    const BakedFolder folder = loadBakedFolder(filesIn(release + "/folders/paged"), expand);
    useFolder(folder);
    useReflections(folder.reflections.value());
    useLightVolume(folder.probes.value());
    const DeviceExport exported = loadExport(filesIn(release + "/folders/astc"));
    useExportsParts(exported);
    useSchedule(exported);
    drawBoth(folder, exported);
}

}  // namespace

int main(int count, char** words) { return runProgram(count, words, work); }
