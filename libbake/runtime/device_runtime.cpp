#include "bake/runtime/device_runtime.h"

#include "bake/runtime/internal/device_checks.h"
#include "bake/runtime/internal/gl_objects.h"
#include "bake/runtime/internal/gl_state.h"
#include "bake/runtime/internal/reflection_target.h"

namespace bake {
namespace {

struct GpuPage {
    TileSource source;
    GlObject framebuffer, lightmap, direction, shadowmask;
};

GLenum formatOf(LightTarget target) {
    if (target == LightTarget::Srgb8) return GL_SRGB8_ALPHA8;
    return target == LightTarget::PackedFloats ? GL_R11F_G11F_B10F : GL_RGBA16F;
}

GlObject attachTarget(GLenum index, GLenum format, int size) {
    GlObject texture = makeTexture(GL_TEXTURE_2D);
    gl().TexStorage2D(GL_TEXTURE_2D, 1, format, size, size);
    attachColor(texture, 0, index);
    return texture;
}

/// A framebuffer is also incomplete when its texture found no memory, which is then the better thing to say.
Verdict verdictOfUpload(bool renderable) {
    Verdict verdict = takeGlErrors();
    if (verdict.failed() || renderable) return verdict;
    return {RuntimeFault::NoTarget, "the GLES driver refuses the target; choose another"};
}

Verdict uploadPage(const DevicePage& page, LightTarget target, GpuPage& uploaded) {
    const TiledImage& image = page.lightmap;
    uploaded.framebuffer = GlObject(GlObject::Kind::Framebuffer);
    gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, uploaded.framebuffer);
    uploaded.lightmap = attachTarget(0, formatOf(target), image.width);
    if (image.directionPool) {
        constexpr GLenum kBoth[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
        uploaded.direction = attachTarget(1, GL_RGBA8, image.width);
        gl().DrawBuffers(2, kBoth);
    }
    uploaded.source = uploadTiles(image);
    if (page.shadowmask) uploaded.shadowmask = uploadAs(GL_TEXTURE_2D, *page.shadowmask);
    return verdictOfUpload(framebufferIsComplete());
}

/// The texture keeps its format and its shape.
GlObject moveToGpu(Texture& texture) {
    GlObject object = uploadAs(targetOf(texture.shape), texture);
    for (Bytes& level : texture.levels) level = Bytes();
    return object;
}

bool hasDynamicLight(const TiledImage& image) {
    return std::ranges::any_of(image.records, [](const TileRecord& record) { return record.layer() > 0; });
}

RuntimeFault tell(const Verdict& verdict, std::string& message) {
    message = verdict.message;
    return verdict.fault;
}

}  // namespace

struct DeviceRuntime::Gpu {
    bool srgbSwitch = false;
    TilePass pass;
    GlObject environment, sheen, fgd, specularOcclusion;
    ReflectionTarget reflections;
    std::vector<GpuPage> pages;

    /// It takes what it has uploaded out of `lighting`.
    Verdict upload(DeviceLighting& lighting, bool eightBit);
    void draw(const DeviceFrame& frame, const DeviceLighting& lighting, std::span<const Vec3> colors);
};

Verdict DeviceRuntime::Gpu::upload(DeviceLighting& lighting, bool eightBit) {
    std::string complaint;
    if (!pass.create(lighting, complaint)) return {RuntimeFault::Driver, complaint};
    pages.resize(lighting.pageCount);
    if (lighting.environment) environment = moveToGpu(lighting.environment->texture);
    if (lighting.sheen) sheen = moveToGpu(lighting.sheen->texture);
    if (lighting.fgd) fgd = moveToGpu(*lighting.fgd);
    if (lighting.specularOcclusion) specularOcclusion = moveToGpu(*lighting.specularOcclusion);
    if (!lighting.reflections) return takeGlErrors();
    const bool renderable = reflections.create(*lighting.reflections, eightBit);
    lighting.reflections->mips = {};
    return verdictOfUpload(renderable);
}

void DeviceRuntime::Gpu::draw(const DeviceFrame& frame, const DeviceLighting& lighting, std::span<const Vec3> colors) {
    // Before the draws, since an upload into a texture that is being drawn to waits for that.
    if (lighting.reflections) {
        for (const ProbeUpdate& probe : frame.probes) reflections.upload(*lighting.reflections, probe, colors);
    }
    pass.begin(colors);
    for (const TileDraw& each : frame.draws) {
        if (each.target == TileDraw::Target::Page) {
            pass.draw(pages[each.index].source, pages[each.index].framebuffer, each.tiles);
        } else {
            reflections.draw(pass, each);
        }
    }
}

DeviceRuntime::DeviceRuntime() = default;
DeviceRuntime::~DeviceRuntime() = default;
DeviceRuntime::DeviceRuntime(DeviceRuntime&&) noexcept = default;
DeviceRuntime& DeviceRuntime::operator=(DeviceRuntime&&) noexcept = default;

RuntimeFault DeviceRuntime::checkLoaded() {
    if (!gpu_) return tell({RuntimeFault::NotLoaded, "no lighting is loaded"}, message_);
    if (!gpu_->pass.lost()) return RuntimeFault::None;
    return tell({RuntimeFault::ContextLost, "the context was lost; load the lighting and its pages again"}, message_);
}

RuntimeFault DeviceRuntime::load(DeviceLighting lighting, LightTarget target) {
    Verdict verdict = checkContext();
    if (!verdict.failed()) verdict = chooseTarget(target);
    if (!verdict.failed()) verdict = checkLighting(lighting);
    if (verdict.failed()) return tell(verdict, message_);

    const bool eightBit = target == LightTarget::Srgb8;
    DeviceSchedule schedule(lighting, eightBit);
    if (lighting.lights == lighting_.lights) {
        for (size_t light = 0; light < colors().size(); ++light)
            static_cast<void>(schedule.setLight(light, colors()[light]));
    }
    auto gpu = std::make_unique<Gpu>();
    gpu->srgbSwitch = eightBit && hasSrgbSwitch();
    takeGlErrors();  // the game's
    {
        // It ends before the old objects are deleted, since the game may have one of them bound.
        const PlainState state(gpu->srgbSwitch);
        verdict = gpu->upload(lighting, eightBit);
        if (verdict.failed()) return tell(verdict, message_);
        gpu->draw(schedule.nextFrame(), lighting, schedule.colors());
    }
    verdict = takeGlErrors();
    if (verdict.failed()) return tell(verdict, message_);
    lighting_ = std::move(lighting);
    target_ = target;
    schedule_ = std::move(schedule);
    gpu_ = std::move(gpu);
    work_ = {};
    return RuntimeFault::None;
}

RuntimeFault DeviceRuntime::loadPage(size_t index, const DevicePage& page) {
    if (const RuntimeFault fault = checkLoaded(); fault != RuntimeFault::None) return fault;
    if (index >= lighting_.pageCount)
        return tell({RuntimeFault::BadArgument, concat("the export has no page ", index)}, message_);
    Verdict verdict = checkContext();
    if (!verdict.failed()) verdict = checkPage(page, lighting_);
    if (verdict.failed()) return tell(verdict, message_);

    dropPage(index);
    takeGlErrors();  // the game's
    const PlainState state(gpu_->srgbSwitch);
    GpuPage uploaded;
    verdict = uploadPage(page, target_, uploaded);
    if (verdict.failed()) return tell(verdict, message_);
    const TileDraw everything = schedule_.addPage(index, page.lightmap);
    gpu_->pass.begin(colors());
    gpu_->pass.draw(uploaded.source, uploaded.framebuffer, everything.tiles);
    verdict = takeGlErrors();
    if (verdict.failed()) {
        schedule_.dropPage(index);
        return tell(verdict, message_);
    }
    // No switch reaches it, so it is never drawn again.
    if (!hasDynamicLight(page.lightmap)) uploaded.source = {};
    gpu_->pages[index] = std::move(uploaded);
    return RuntimeFault::None;
}

void DeviceRuntime::dropPage(size_t index) {
    if (!gpu_ || index >= gpu_->pages.size()) return;
    schedule_.dropPage(index);
    gpu_->pages[index] = {};
}

RuntimeFault DeviceRuntime::setLight(size_t light, Vec3 color) {
    if (!gpu_) return checkLoaded();
    if (schedule_.setLight(light, color)) return RuntimeFault::None;
    if (light >= colors().size())
        return tell({RuntimeFault::BadArgument, concat("the export has no light ", light)}, message_);
    return tell({RuntimeFault::BadArgument, concat("a light's colour must be from 0 to ", kMaxLightColor)}, message_);
}

RuntimeFault DeviceRuntime::update(size_t budget) {
    work_ = {};
    if (const RuntimeFault fault = checkLoaded(); fault != RuntimeFault::None) return fault;
    const DeviceFrame frame = schedule_.nextFrame(budget);
    work_ = {frame.draws.size(), frame.texels, schedule_.waitingTexels()};
    if (frame.draws.empty() && frame.probes.empty()) return RuntimeFault::None;
    const PlainState state(gpu_->srgbSwitch);
    gpu_->draw(frame, lighting_, colors());
    return RuntimeFault::None;
}

PageTextures DeviceRuntime::page(size_t index) const {
    if (!gpu_ || index >= gpu_->pages.size() || gpu_->pages[index].lightmap == 0) return {};
    const GpuPage& loaded = gpu_->pages[index];
    return {loaded.lightmap, schedule_.scaleOf(index), loaded.direction, loaded.shadowmask};
}

SharedTextures DeviceRuntime::shared() const {
    if (!gpu_) return {};
    return {gpu_->environment,
            gpu_->sheen,
            gpu_->fgd,
            gpu_->specularOcclusion,
            gpu_->reflections.texture(),
            gpu_->reflections.uniformBuffer()};
}

}  // namespace bake
