#include "bake/runtime/internal/device_checks.h"

#include "bake/runtime/internal/gl_objects.h"
#include "bake/runtime/internal/tile_pass.h"

namespace bake {
namespace {

/// Keeps the first fault of those that it is shown.
class TextureCheck {
public:
    void addShape(const TextureShape& shape, GLenum target = GL_TEXTURE_2D) {
        const std::string complaint = sizeComplaint(shape, target);
        if (!verdict_.failed() && !complaint.empty()) verdict_ = {RuntimeFault::TooLarge, complaint};
    }

    void add(const Texture& texture, GLenum target) {
        addShape(texture.shape, target);
        if (verdict_.failed() || texture.format != PixelFormat::Astc) return;
        if (hasGlExtension("GL_KHR_texture_compression_astc_ldr")) return;
        verdict_ = {RuntimeFault::NoAstc, "this device has no ASTC; export with the textures etc2 or plain"};
    }

    void add(const TiledImage& image) {
        addShape({image.width, image.height});
        addShape(tableShape(image.records.size()));
        add(image.lightPool, GL_TEXTURE_2D_ARRAY);
        if (image.directionPool) add(*image.directionPool, GL_TEXTURE_2D_ARRAY);
    }

    const Verdict& verdict() const { return verdict_; }

private:
    Verdict verdict_;
};

bool rendersPackedFloats() {
    const bool packed =
        hasGlExtension("GL_EXT_color_buffer_float") || hasGlExtension("GL_APPLE_color_buffer_packed_float");
    // The reflections have half floats then.
    return packed && rendersHalfFloats();
}

}  // namespace

Verdict checkContext() {
    if (findGl() == nullptr)
        return {RuntimeFault::NoGl, "no library of OpenGL ES 3.0 was found; hand the runtime a GL loader"};
    if (glInteger(GL_MAJOR_VERSION) < 3) return {RuntimeFault::NoGl, "no context of OpenGL ES 3.0 is current"};
    return {};
}

Verdict chooseTarget(LightTarget& target) {
    if (target == LightTarget::Auto) target = rendersHalfFloats() ? LightTarget::HalfFloats : LightTarget::Srgb8;
    if (target == LightTarget::Srgb8) return {};
    if (target == LightTarget::HalfFloats ? rendersHalfFloats() : rendersPackedFloats()) return {};
    return {RuntimeFault::NoTarget, "this device cannot render to those floats; let the runtime choose the target"};
}

Verdict checkLighting(const DeviceLighting& lighting) {
    TextureCheck check;
    check.addShape({lighting.pageSize, lighting.pageSize});
    if (lighting.environment) check.add(lighting.environment->texture, GL_TEXTURE_CUBE_MAP);
    if (lighting.sheen) check.add(lighting.sheen->texture, GL_TEXTURE_CUBE_MAP);
    if (lighting.fgd) check.add(*lighting.fgd, GL_TEXTURE_2D);
    if (lighting.specularOcclusion) check.add(*lighting.specularOcclusion, GL_TEXTURE_3D);
    if (lighting.reflections) {
        for (const TiledImage& mip : lighting.reflections->mips) check.add(mip);
    }
    return check.verdict();
}

Verdict checkPage(const DevicePage& page, const DeviceLighting& lighting) {
    const TiledImage& image = page.lightmap;
    const auto hasLight = [&](const TileRecord& record) { return record.layer() <= lighting.lights.size(); };
    const bool belongs = image.width == lighting.pageSize && image.height == lighting.pageSize &&
                         image.directionPool.has_value() == lighting.directional &&
                         std::ranges::all_of(image.records, hasLight);
    if (!belongs) return {RuntimeFault::BadArgument, "the page belongs to another export"};
    TextureCheck check;
    check.add(image);
    if (page.shadowmask) check.add(*page.shadowmask, GL_TEXTURE_2D);
    return check.verdict();
}

Verdict takeGlErrors() {
    // GL has fewer flags than this, but a lost context may report one for ever.
    constexpr int kMostFlags = 16;
    Verdict verdict;
    for (int flag = 0; flag < kMostFlags; ++flag) {
        const GLenum error = gl().GetError();
        if (error == GL_NO_ERROR) break;
        if (error == GL_OUT_OF_MEMORY) {
            verdict = {RuntimeFault::OutOfMemory, "the GPU is out of memory; drop a page"};
        } else if (!verdict.failed()) {
            verdict = {RuntimeFault::Driver, concat("the GLES driver reports error ", error)};
        }
    }
    return verdict;
}

}  // namespace bake
