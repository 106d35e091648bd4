// Draws a baked folder or a device export with the shader pack and the runtime library, as a game would.
#pragma once

#include "bake/preview/draw_list.h"
#include "bake/preview/light_uniforms.h"
#include "bake/preview/local_light.h"
#include "bake/preview/shot.h"
#include "bake/preview/usable_formats.h"
#include "bake/runtime/device_runtime.h"
#include "bake/runtime/paged_lightmap.h"

namespace bake {

class RenderTarget;

/// Makes a headless context. The set must outlive it.
class Renderer {
public:
    /// An export has no receivers, so there `pass` only chooses between half floats and eight bits.
    explicit Renderer(const StageSet& set, ReceiverPass pass = ReceiverPass::Auto);

    /// In nits, at `shot.supersampling` times the size. The shaders work at `exposure`, to stay within half floats.
    Image render(const Shot& shot, float exposure);
    /// An exposure that suits the shot.
    float meter(Shot shot);

    /// One page of the lightmap as the runtime puts it together under the shot's lights, as irradiance / pi.
    /// Throws an Error if there is no such page.
    Image atlas(const Shot& shot, size_t page);

private:
    struct Pass;
    const Program& programFor(const char* vertex, const char* fragment, const std::vector<std::string>& options);
    void uploadFolder(ReceiverPass pass);
    void uploadExport(const DeviceExport& exported, ReceiverPass pass);
    void updateLightmap(const Shot& shot);
    PageTextures texturesOf(size_t page) const;
    void draw(const Draw& draw, const Pass& pass, const Uniforms& more = {});
    Uniforms drawShadows(const Light& light, const Shot& shot, const Mat4& cameraClipFromWorld);
    void addLight(const Light& light, const Shot& shot, float exposure, Pass pass, std::span<const Draw* const> draws,
                  const RenderTarget& target);
    Uniforms bakedLightOf(const Draw& draw, const Shot& shot, float exposure) const;
    Uniforms frameUniforms(const Shot& shot, const Frustum& camera, float exposure) const;

    const StageSet& set_;
    DrawList list_;
    std::optional<PagedLightmap> lightmap_;
    std::optional<DeviceRuntime> device_;  ///< In its place, for an export.
    std::optional<LocalLight> localLight_;
    std::vector<GlObject> images_, overflow_, owned_;
    Textures baked_;
    GlObject vertexArray_, shadowMap_, shadowFramebuffer_;
    std::map<std::string, Program> programs_;
};

}  // namespace bake
