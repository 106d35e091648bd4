#include "bake/runtime/dynamic_reflections.h"

#include "bake/runtime/internal/gl_objects.h"
#include "bake/runtime/internal/gl_state.h"
#include "bake/runtime/shader_pack.h"

namespace bake {
namespace {

/// The length of u_tiles in reflection_sum.frag.
constexpr size_t kTilesInADraw = 16;

}  // namespace

DynamicReflections::DynamicReflections(const Reflections& reflections, bool eightBit)
    : probes_(reflections.probes),
      colors_(reflections.lights.size(), {1, 1, 1}),
      stale_(probes_.size(), true),
      eightBit_(eightBit || !rendersHalfFloats()),
      srgbSwitch_(eightBit_ && hasSrgbSwitch()),
      sourceScale_(reflections.scale),
      sourceColumns_(reflections.texture.shape.width / kReflectionTileSide),
      block_(GlObject::Kind::Buffer),
      vertices_(GlObject::Kind::VertexArray) {
    size_t tiles = 0;
    for (const ReflectionProbe& probe : probes_) {
        firstTiles_.push_back(tiles);
        tiles += probe.tiles.size();
    }
    const PlainState state(srgbSwitch_);
    source_ = uploadTexture(reflections.texture);
    target_ = makeTexture(GL_TEXTURE_2D, true);
    const auto [across, down] = reflectionGridOf(probes_.size());
    gl().TexStorage2D(GL_TEXTURE_2D, kReflectionMips, eightBit_ ? GL_SRGB8_ALPHA8 : GL_RGBA16F,
                      across * kReflectionTileSide, down * kReflectionTileSide);
    for (int mip = 0; mip < kReflectionMips; ++mip) {
        framebuffers_[size_t(mip)] = GlObject(GlObject::Kind::Framebuffer);
        gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffers_[size_t(mip)]);
        attachColor(target_, mip);
        if (!framebufferIsComplete()) throwError("this device cannot render to the reflection probes");
        // Filtering can touch a cell that has no probe, with no weight, and must not find NaN there.
        constexpr std::array<float, 4> kBlack{};
        gl().ClearBufferfv(GL_COLOR, 0, kBlack.data());
    }
    gl().BindBuffer(GL_UNIFORM_BUFFER, block_);
    gl().BufferData(GL_UNIFORM_BUFFER, kMaxReflectionProbes * sizeof(ReflectionUniforms), nullptr, GL_DYNAMIC_DRAW);

    std::vector<std::string> options;
    if (reflections.texture.format == PixelFormat::Rgbm8) options.emplace_back("TILES_RGBM");
    program_ =
        linkProgram(shaderSource("programs/fullscreen.vert"), shaderSource("programs/reflection_sum.frag", options));
    tilesLocation_ = gl().GetUniformLocation(program_, "u_tiles");
    workLocation_ = gl().GetUniformLocation(program_, "u_work");
    mipLocation_ = gl().GetUniformLocation(program_, "u_mip");
}

void DynamicReflections::setLight(size_t light, Vec3 color) {
    if (light >= colors_.size()) throwError("the reflections have no light ", light);
    if (colors_[light] == color) return;
    colors_[light] = color;
    for (size_t index = 0; index < probes_.size(); ++index) {
        if (std::ranges::binary_search(probes_[index].tiles, light + 1, {}, &ReflectionTile::layer))
            stale_[index] = true;
    }
}

void DynamicReflections::prepare() const {
    gl().UseProgram(program_);
    gl().BindVertexArray(vertices_);
    gl().BindTexture(GL_TEXTURE_2D, source_);
    gl().BindBuffer(GL_UNIFORM_BUFFER, block_);
}

void DynamicReflections::sum(size_t index) {
    const ReflectionProbe& probe = probes_[index];
    const ReflectionUniforms uniforms = reflectionUniforms(probe, index, probes_.size(), colors_, eightBit_);
    gl().BufferSubData(GL_UNIFORM_BUFFER, GLintptr(index * sizeof uniforms), sizeof uniforms, &uniforms);
    const float scale = uniforms.centre.w;
    const int across = reflectionGridOf(probes_.size())[0];

    gl().Disable(GL_BLEND);
    for (size_t first = 0; first < probe.tiles.size(); first += kTilesInADraw) {
        const size_t count = std::min(probe.tiles.size() - first, kTilesInADraw);
        std::array<Vec4, kTilesInADraw> slots;
        for (size_t slot = 0; slot < count; ++slot) {
            const ReflectionTile& tile = probe.tiles[first + slot];
            const Vec3 color = colorOfLayer(tile.layer, colors_) * (scale > 0 ? tile.range / scale * sourceScale_ : 0);
            slots[slot] = {color.x, color.y, color.z, float(firstTiles_[index] + first + slot)};
        }
        gl().Uniform4fv(tilesLocation_, GLsizei(count), &slots[0].x);
        gl().Uniform2f(workLocation_, float(count), float(sourceColumns_));
        if (first > 0) gl().Enable(GL_BLEND);
        for (int mip = 0; mip < kReflectionMips; ++mip) {
            const int side = kReflectionTileSide >> mip;
            gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffers_[size_t(mip)]);
            gl().Viewport(int(index) % across * side, int(index) / across * side, side, side);
            gl().Uniform2f(mipLocation_, float(mip), float(side));
            gl().DrawArrays(GL_TRIANGLES, 0, 3);
        }
    }
}

size_t DynamicReflections::update(size_t most) {
    if (target_ == 0 || std::ranges::find(stale_, true) == stale_.end()) return 0;
    const PlainState state(srgbSwitch_);
    prepare();
    if (!summedOnce_) most = probes_.size();
    summedOnce_ = true;
    size_t summed = 0;
    for (size_t step = 0; step < probes_.size() && summed < most; ++step) {
        const size_t index = std::exchange(turn_, (turn_ + 1) % probes_.size());
        if (!stale_[index]) continue;
        sum(index);
        stale_[index] = false;
        ++summed;
    }
    return summed;
}

}  // namespace bake
