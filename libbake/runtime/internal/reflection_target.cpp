#include "bake/runtime/internal/reflection_target.h"

#include "bake/runtime/internal/gl_objects.h"

namespace bake {
namespace {

uint8_t srgbByte(float linear) {
    return encodeUnorm8(linear <= 0.0031308f ? 12.92f * linear : 1.055f * std::pow(linear, 1 / 2.4f) - 0.055f);
}

}  // namespace

bool ReflectionTarget::create(const DeviceReflections& reflections, bool eightBit) {
    eightBit_ = eightBit;
    texture_ = makeTexture(GL_TEXTURE_2D, true);
    gl().TexStorage2D(GL_TEXTURE_2D, kReflectionMips, eightBit ? GL_SRGB8_ALPHA8 : GL_RGBA16F,
                      reflections.mips[0].width, reflections.mips[0].height);
    for (size_t mip = 0; mip < kReflectionMips; ++mip) {
        GlObject framebuffer(GlObject::Kind::Framebuffer);
        gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
        attachColor(texture_, GLint(mip));
        if (!framebufferIsComplete()) return false;
        // Filtering can touch a cell that has no probe, with no weight, and must not find NaN there.
        constexpr std::array<float, 4> kBlack{};
        gl().ClearBufferfv(GL_COLOR, 0, kBlack.data());
        if (mip >= kTiledReflectionMips) continue;
        framebuffers_[mip] = std::move(framebuffer);
        sources_[mip] = uploadTiles(reflections.mips[mip]);
    }
    block_ = GlObject(GlObject::Kind::Buffer);
    gl().BindBuffer(GL_UNIFORM_BUFFER, block_);
    gl().BufferData(GL_UNIFORM_BUFFER, kMaxReflectionProbes * sizeof(ReflectionUniforms), nullptr, GL_DYNAMIC_DRAW);
    return true;
}

void ReflectionTarget::draw(const TilePass& pass, const TileDraw& draw) const {
    pass.draw(sources_[draw.index], framebuffers_[draw.index], draw.tiles);
}

void ReflectionTarget::upload(const DeviceReflections& reflections, const ProbeUpdate& probe,
                              std::span<const Vec3> colors) const {
    gl().BindBuffer(GL_UNIFORM_BUFFER, block_);
    gl().BufferSubData(GL_UNIFORM_BUFFER, GLintptr(probe.index * sizeof probe.uniforms), sizeof probe.uniforms,
                       &probe.uniforms);

    const std::array<Vec4, kCoarseReflectionTexels> floats = sumCoarseMips(reflections, probe, colors);
    std::array<std::array<uint8_t, 4>, kCoarseReflectionTexels> bytes{};
    if (eightBit_) {
        for (size_t i = 0; i < floats.size(); ++i)
            bytes[i] = {srgbByte(floats[i].x), srgbByte(floats[i].y), srgbByte(floats[i].z), 255};
    }

    gl().BindTexture(GL_TEXTURE_2D, texture_);
    const int across = reflectionGridOf(reflections.probes.size())[0];
    size_t first = 0;
    for (int mip = kTiledReflectionMips; mip < kReflectionMips; ++mip) {
        const int side = kReflectionTileSide >> mip;
        const void* texels = eightBit_ ? static_cast<const void*>(&bytes[first]) : &floats[first];
        gl().TexSubImage2D(GL_TEXTURE_2D, mip, int(probe.index) % across * side, int(probe.index) / across * side, side,
                           side, GL_RGBA, eightBit_ ? GL_UNSIGNED_BYTE : GL_FLOAT, texels);
        first += size_t(side) * size_t(side);
    }
}

}  // namespace bake
