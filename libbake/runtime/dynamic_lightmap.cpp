#include "bake/runtime/dynamic_lightmap.h"

#include "bake/runtime/internal/gl_objects.h"
#include "bake/runtime/internal/gl_state.h"
#include "bake/runtime/receiver_attributes.h"
#include "bake/runtime/shader_pack.h"

namespace bake {
namespace {

ReceiverPass supported(ReceiverPass pass) {
    const bool halves = rendersHalfFloats();
    if (pass == ReceiverPass::Auto) return halves ? ReceiverPass::Points : ReceiverPass::Points8Bit;
    if (pass != ReceiverPass::Points8Bit && !halves)
        throwError("this device cannot render to half floats; use the 8-bit pass");
    if (pass == ReceiverPass::Compute && (glInteger(GL_MINOR_VERSION) < 1 || !gl().hasEs31))
        throwError("the compute pass needs OpenGL ES 3.1");
    return pass;
}

}  // namespace

float lightmapTargetScale(const Receivers& receivers, bool eightBit) {
    // Sixteen times this is still under the largest half float, 65504, and the dark end stays clear of subnormals.
    constexpr float kBrightestHalfTexel = 3750;
    return receivers.max > 0 ? receivers.max / (eightBit ? 1.0f : kBrightestHalfTexel) : 1;
}

DynamicLightmap::DynamicLightmap(const ScaledTexture& staticLight, const Receivers& receivers, ReceiverPass pass,
                                 const Directions* directions)
    : schedule_(receivers),
      pass_(supported(pass)),
      srgbSwitch_(pass_ == ReceiverPass::Points8Bit && hasSrgbSwitch()),
      size_(receivers.size),
      scale_(lightmapTargetScale(receivers, pass_ == ReceiverPass::Points8Bit)),
      staticScale_(staticLight.scale / scale_),
      batches_(receivers.batches),
      colors_(receivers.lights.size() + 1),
      framebuffer_(GlObject::Kind::Framebuffer),
      vertices_(GlObject::Kind::VertexArray) {
    for (const ReceiverLight& light : receivers.lights) ranges_.push_back(light.range);
    const PlainState state(srgbSwitch_);
    static_ = uploadTexture(staticLight.texture);
    target_ = makeTexture(GL_TEXTURE_2D);
    gl().TexStorage2D(GL_TEXTURE_2D, 1, pass_ == ReceiverPass::Points8Bit ? GL_SRGB8_ALPHA8 : GL_RGBA16F, size_, size_);
    gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
    attachColor(target_);
    if (!framebufferIsComplete()) throwError("this device cannot render to a lightmap of ", size_);

    std::vector<std::string> options;
    if (staticLight.texture.format == PixelFormat::Rgbm8) options.emplace_back("STATIC_RGBM");
    const GlObject clear =
        linkProgram(shaderSource("programs/fullscreen.vert"), shaderSource("programs/lightmap_clear.frag", options));
    prepareTarget();
    gl().UseProgram(clear);
    gl().Uniform1f(gl().GetUniformLocation(clear, "u_staticScale"), staticScale_);
    gl().DrawArrays(GL_TRIANGLES, 0, 3);

    records_ = makeBuffer(GL_ARRAY_BUFFER, asBytes(receivers.records));
    if (pass_ == ReceiverPass::Compute) {
        std::vector<std::array<uint32_t, 4>> table;
        for (const BatchFamily& family : schedule_.families()) {
            familyFirsts_.push_back(uint32_t(table.size()));
            for (const uint32_t batch : family) {
                // A row is the batch's first record and its lights. A spare slot names the black past the last light.
                const auto black = uint32_t(ranges_.size());
                std::array<uint32_t, 4> row{batches_[batch].first, black, black, black};
                std::ranges::copy(batches_[batch].lights, row.begin() + 1);
                table.push_back(row);
            }
        }
        batchTable_ = makeBuffer(GL_SHADER_STORAGE_BUFFER, asBytes(table));
        colorTable_ = makeBuffer(GL_SHADER_STORAGE_BUFFER, asBytes(colors_));
        program_ = linkProgram(shaderSource("programs/receivers.comp", options));
    } else {
        describeReceiverRecords();
        program_ =
            linkProgram(shaderSource("programs/receivers.vert", options), shaderSource("programs/receivers.frag"));
    }
    gl().UseProgram(program_);
    gl().Uniform1f(gl().GetUniformLocation(program_, "u_size"), float(size_));
    staticScaleLocation_ = gl().GetUniformLocation(program_, "u_staticScale");
    batchLocation_ = gl().GetUniformLocation(program_, pass_ == ReceiverPass::Compute ? "u_work" : "u_colors");
    if (directions == nullptr) return;
    const bool rgbm = staticLight.texture.format == PixelFormat::Rgbm8;
    directions_.emplace(DynamicDirections::Source{*directions, receivers, static_, rgbm, staticScale_, records_,
                                                  pass_ != ReceiverPass::Points8Bit});
}

void DynamicLightmap::prepareTarget() const {
    gl().BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
    gl().Viewport(0, 0, size_, size_);
    gl().BindVertexArray(vertices_);
    gl().BindTexture(GL_TEXTURE_2D, static_);
}

/// Calls `draw(batch, colours)` for the first batches, and then with blending on for the additive ones.
template <class DrawBatch>
void DynamicLightmap::forEachBatch(std::span<const uint32_t> due, const DrawBatch& draw) const {
    for (const bool additive : {false, true}) {
        if (additive) gl().Enable(GL_BLEND);
        for (const uint32_t family : due) {
            for (const uint32_t index : schedule_.families()[family]) {
                const ReceiverBatch& batch = batches_[index];
                if (batch.additive != additive) continue;
                std::array<Vec3, 3> slots;
                for (size_t i = 0; i < batch.lights.size(); ++i) slots[i] = colors_[batch.lights[i]].xyz();
                draw(batch, slots);
            }
        }
    }
    gl().Disable(GL_BLEND);
}

void DynamicLightmap::drawPoints(std::span<const uint32_t> due) const {
    forEachBatch(due, [&](const ReceiverBatch& batch, const std::array<Vec3, 3>& slots) {
        gl().Uniform1f(staticScaleLocation_, batch.additive ? 0 : staticScale_);
        gl().Uniform3fv(batchLocation_, 3, &slots[0].x);
        gl().DrawArrays(GL_POINTS, GLint(batch.first), GLsizei(batch.count));
    });
}

void DynamicLightmap::dispatch(std::span<const uint32_t> due) const {
    constexpr uint32_t kGroupSize = 64, kMostAtOnce = 65535 * kGroupSize;
    gl().Uniform1f(staticScaleLocation_, staticScale_);
    gl().BindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, records_);
    gl().BindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, batchTable_);
    gl().BindBufferBase(GL_SHADER_STORAGE_BUFFER, 2, colorTable_);
    gl().BufferSubData(GL_SHADER_STORAGE_BUFFER, 0, GLsizeiptr(asBytes(colors_).size()), colors_.data());
    gl().BindImageTexture(0, target_, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA16F);
    for (const uint32_t index : due) {
        const BatchFamily& family = schedule_.families()[index];
        const uint32_t count = batches_[family[0]].count;
        for (uint32_t first = 0; first < count; first += kMostAtOnce) {
            gl().Uniform4ui(batchLocation_, familyFirsts_[index], GLuint(family.size()), first, count);
            gl().DispatchCompute((std::min(count - first, kMostAtOnce) + kGroupSize - 1) / kGroupSize, 1, 1);
        }
    }
    gl().MemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT | GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
}

size_t DynamicLightmap::update(UpdatePattern pattern) {
    const std::span<const uint32_t> due = schedule_.nextFrame(pattern);
    if (due.empty() || target_ == 0) return 0;
    for (size_t light = 0; light < ranges_.size(); ++light) {
        const Vec3 color = schedule_.colors()[light] * (ranges_[light] / scale_);
        colors_[light] = {color.x, color.y, color.z};
    }
    const PlainState state(srgbSwitch_);
    prepareTarget();
    gl().UseProgram(program_);
    if (pass_ == ReceiverPass::Compute) {
        dispatch(due);
    } else {
        drawPoints(due);
    }
    if (directions_) {
        directions_->prepare();
        forEachBatch(due, [&](const ReceiverBatch& batch, const auto& slots) { directions_->draw(batch, slots); });
    }
    size_t drawn = 0;
    for (const uint32_t family : due)
        drawn += schedule_.families()[family].size() * batches_[schedule_.families()[family][0]].count;
    return drawn;
}

}  // namespace bake
