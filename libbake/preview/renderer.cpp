#include "bake/preview/renderer.h"

#include <GLES3/gl3.h>

#include "bake/preview/draw_buffers.h"
#include "bake/preview/headless_gl.h"
#include "bake/preview/log_depth.h"
#include "bake/runtime/probe_lighting.h"
#include "bake/runtime/shader_pack.h"

namespace bake {
namespace {

void cullFor(const Draw& draw) {
    if (draw.doubleSided) {
        glDisable(GL_CULL_FACE);
    } else {
        glEnable(GL_CULL_FACE);
    }
}

std::vector<float> cubemapInfo(const BakedCubemap& cubemap, float factor) {
    return {cubemap.scale * factor, std::log2(float(cubemap.texture.shape.width))};
}

void require(const DeviceRuntime& device, RuntimeFault fault) {
    if (fault != RuntimeFault::None) throw Error(device.message());
}

/// An export's cubemaps are drawn as they are stored, not as its outline has them.
void setStoredCubemaps(const DeviceLighting& lighting, float exposure, Uniforms& uniforms) {
    if (lighting.environment) {
        uniforms["u_envInfo"] = cubemapInfo(*lighting.environment, exposure);
        uniforms["u_envOctaves"] = {lighting.environment->octaves};
    }
    if (lighting.sheen) {
        uniforms["u_sheenInfo"] = cubemapInfo(*lighting.sheen, exposure);
        uniforms["u_sheenOctaves"] = {lighting.sheen->octaves};
    }
}

}  // namespace

struct Renderer::Pass {
    const char *vertex, *fragment;
    std::vector<std::string> options;
    Uniforms uniforms;
};

Renderer::Renderer(const StageSet& set, ReceiverPass pass) : set_(set), list_(buildDrawList(set)) {
    requireHeadlessGl();
    if (set.exported) {
        uploadExport(*set.exported, pass);
    } else {
        uploadFolder(pass);
    }
    localLight_.emplace(set, list_, pass == ReceiverPass::Points8Bit);
    for (size_t page = 0; page < std::max(set.baked.pageCount(), size_t{1}); ++page)
        overflow_.push_back(uploadImage(set.overflowOf(page), {.mips = false}));
    for (const DrawImage& image : list_.images)
        images_.push_back(uploadImage(image.image < 0 ? Rgba8Image() : set.scene.images[image.image], image));

    shadowFramebuffer_ = GlObject(GlObject::Kind::Framebuffer);
    vertexArray_ = GlObject(GlObject::Kind::VertexArray);
    glBindVertexArray(vertexArray_);
    owned_.push_back(makeBuffer(GL_ARRAY_BUFFER, asBytes(list_.vertices)));
    owned_.push_back(makeBuffer(GL_ELEMENT_ARRAY_BUFFER, asBytes(list_.indices)));
    describeVertices();
}

void Renderer::uploadFolder(ReceiverPass pass) {
    const BakedFolder& baked = set_.baked;
    if (baked.lightmap) lightmap_.emplace(usableLightmap(baked, canSample), pass);
    const auto upload = [&](const char* sampler, const Texture& texture) {
        baked_[sampler] = owned_.emplace_back(uploadTexture(inUsableFormat(texture, canSample)));
    };
    if (baked.environment) upload("u_env", baked.environment->texture);
    if (baked.sheen) upload("u_sheenEnv", baked.sheen->texture);
    if (baked.fgd) upload("u_fgd", *baked.fgd);
    if (baked.specularOcclusion) upload("u_specularOcclusion", *baked.specularOcclusion);
}

void Renderer::uploadExport(const DeviceExport& exported, ReceiverPass pass) {
    if (pass == ReceiverPass::Compute) throw Error("an export is drawn as tiles, and has no compute pass");
    DeviceLighting lighting = exported.lighting;
    // The grid of spheres has a table even if the export has none.
    lighting.fgd = set_.baked.fgd;
    if (lighting.environment && lighting.environment->octaves > 0) list_.options.emplace_back("ENV_OCTAVES");
    if (lighting.sheen && lighting.sheen->octaves > 0) list_.options.emplace_back("SHEEN_OCTAVES");

    LightTarget target = pass == ReceiverPass::Points ? LightTarget::HalfFloats : LightTarget::Auto;
    if (pass == ReceiverPass::Points8Bit) target = LightTarget::Srgb8;
    DeviceRuntime& device = device_.emplace();
    require(device, device.load(std::move(lighting), target));
    for (size_t page = 0; page < exported.pages.size(); ++page)
        require(device, device.loadPage(page, exported.pages[page]));
    const SharedTextures shared = device.shared();
    baked_ = {{"u_env", shared.environment},
              {"u_sheenEnv", shared.sheen},
              {"u_fgd", shared.fgd},
              {"u_specularOcclusion", shared.specularOcclusion},
              {"u_reflections", shared.reflections}};
}

PageTextures Renderer::texturesOf(size_t page) const {
    if (device_) return device_->page(page);
    if (!lightmap_) return {};
    const DynamicLightmap& drawn = lightmap_->page(page);
    return {drawn.texture(), drawn.scale(), drawn.directionTexture(), lightmap_->shadowmask(page)};
}

const Program& Renderer::programFor(const char* vertex, const char* fragment, const std::vector<std::string>& options) {
    std::string key = fragment;
    for (const std::string& option : options) key += " " + option;
    if (!programs_.contains(key))
        programs_.try_emplace(key, shaderSource(concat("programs/", vertex), options),
                              shaderSource(concat("programs/", fragment), options));
    return programs_.at(key);
}

void Renderer::draw(const Draw& draw, const Pass& pass, const Uniforms& more) {
    std::vector<std::string> options = pass.options;
    options.insert(options.end(), draw.options.begin(), draw.options.end());
    const Program& program = programFor(pass.vertex, pass.fragment, options);
    program.set(pass.uniforms);
    program.set(draw.uniforms);
    program.set(more);
    Textures textures = baked_;
    textures["u_overflow"] = overflow_[draw.page];
    const PageTextures page = texturesOf(draw.page);
    textures["u_lightmap"] = page.lightmap;
    textures["u_direction"] = page.direction;
    textures["u_shadowmask"] = page.shadowmask;
    for (const auto& [sampler, image] : draw.images) textures[sampler] = images_[image];
    localLight_->prepare(draw, program, textures);
    program.bind(textures);
    drawTriangles(draw);
}

Uniforms Renderer::drawShadows(const Light& light, const Shot& shot, const Mat4& cameraClipFromWorld) {
    const bool spheres = std::ranges::find(shot.without, "shadow-spheres") == shot.without.end();
    const ShadowSplits chosen = selectShadowSplits(
        {ShadowLight::Type(light.type), light.position, light.direction, light.outerConeAngle, light.range},
        spheres ? set_.shadowSpheres() : std::vector<ShadowSphere>(), cameraClipFromWorld, list_.shadowedBounds,
        shot.shadowSize);
    shadowMap_ = makeTexture(GL_TEXTURE_2D_ARRAY);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, shot.shadowBits == 16 ? GL_DEPTH_COMPONENT16 : GL_DEPTH_COMPONENT24,
                   shot.shadowSize, shot.shadowSize, GLsizei(chosen.count));
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    baked_["u_shadowMap"] = shadowMap_;
    glBindFramebuffer(GL_FRAMEBUFFER, shadowFramebuffer_);
    glViewport(0, 0, shot.shadowSize, shot.shadowSize);
    glDisable(GL_CULL_FACE);
    glDepthMask(GL_TRUE);
    Uniforms lookup{{"u_splitCount", {float(chosen.count)}}, {"u_shadowSize", {float(shot.shadowSize)}}};
    for (size_t layer = 0; layer < chosen.count; ++layer) {
        const ShadowSplit& split = chosen.splits[layer];
        glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, shadowMap_, 0, GLint(layer));
        glClear(GL_DEPTH_BUFFER_BIT);
        const Pass pass{"shadow.vert",
                        "shadow.frag",
                        {},
                        {{"u_worldFromObject", floatsOf(Mat4{})},
                         {"u_clipFromWorld", floatsOf(split.clipFromWorld)},
                         {"u_splitEye", floatsOf(split.eye)},
                         {"u_splitForward", floatsOf(split.forward)},
                         {"u_splitTexelX", floatsOf(split.texelX)},
                         {"u_splitTexelY", floatsOf(split.texelY)}}};
        for (const Draw& caster : list_.draws) {
            if (caster.castsShadow && (caster.moves || set_.maskOf(light) == nullptr)) draw(caster, pass);
        }
        std::ranges::copy(floatsOf(split.clipFromWorld), std::back_inserter(lookup["u_splits"]));
        lookup["u_splitTexelSizes"].push_back(split.texelSize);
    }
    return lookup;
}

Uniforms Renderer::bakedLightOf(const Draw& draw, const Shot& shot, float exposure) const {
    const BakedFolder& baked = set_.baked;
    const ProbeGrid* probes = baked.bestProbes();
    ObjectLight light{baked.environment ? baked.environment->sh : IrradianceSh{}};
    for (Vec3& coefficient : light.sh) coefficient = coefficient * shot.colorOf(set_.skySwitch());
    if (!draw.lightmapped && probes != nullptr) light = lightObject(*probes, draw.centre, draw.radius, shot.lights);
    for (Vec3& coefficient : light.sh) coefficient *= exposure;
    return {{"u_sh", floatsOf(light.sh)},
            {"u_lightmapScale", {texturesOf(draw.page).scale * exposure}},
            {"u_toKeyLight", floatsOf(light.key.toLight)},
            {"u_keyLight", floatsOf(light.key.illuminance * (exposure / kPi))},
            {"u_unlitWhite", {shot.unlitWhite * exposure}},
            {"u_emission", floatsOf(draw.emission * shot.colorOf(draw.emissionSwitch) * exposure)}};
}

Uniforms Renderer::frameUniforms(const Shot& shot, const Frustum& camera, float exposure) const {
    const BakedFolder& baked = set_.baked;
    const Vec2 spread = camera.perspective ? camera.halfSize : Vec2{};
    const std::array<Vec3, 3> rays{camera.right * spread.x, camera.up * spread.y, camera.forward};
    const float farthest = farthestDepth(camera, list_.bounds);
    // From this many scenes away, the views of all points are parallel.
    constexpr float kFarBehind = 1e4f;
    const Vec3 eye = camera.perspective ? camera.eye : camera.eye - camera.forward * (kFarBehind * farthest);
    Uniforms uniforms{{"u_worldFromObject", floatsOf(Mat4{})},
                      {"u_clipFromWorld", floatsOf(clipFromWorld(camera, farthest))},
                      {"u_depthRange", {farthest, float(kDepthOctaves)}},
                      {"u_exposure", {exposure}},
                      {"u_eye", floatsOf(eye)},
                      {"u_directionFromClip", floatsOf(rays)},
                      {"u_skyColor", floatsOf(shot.colorOf(set_.skySwitch()))}};
    if (baked.environment) {
        uniforms["u_envInfo"] = cubemapInfo(*baked.environment, exposure);
        uniforms["u_skyMean"] = floatsOf(baked.environment->sh[0] * exposure);
        uniforms["u_sunLight"] = floatsOf(baked.environment->sunIlluminance * (exposure / kPi));
    }
    if (baked.sheen) uniforms["u_sheenInfo"] = cubemapInfo(*baked.sheen, exposure);
    if (device_) setStoredCubemaps(device_->lighting(), exposure, uniforms);
    return uniforms;
}

void Renderer::updateLightmap(const Shot& shot) {
    if (device_) {
        for (size_t light = 0; light < device_->colors().size(); ++light)
            require(*device_, device_->setLight(light, shot.colorOf(int(light))));
        require(*device_, device_->update());
        glBindBufferBase(GL_UNIFORM_BUFFER, 0, device_->shared().reflectionUniforms);
    }
    if (!lightmap_) return;
    for (size_t light = 0; light < lightmap_->page(0).schedule().colors().size(); ++light)
        lightmap_->setLight(light, shot.colorOf(int(light)));
    lightmap_->update(UpdatePattern::Full);
}

Image Renderer::atlas(const Shot& shot, size_t page) {
    if (!set_.baked.lightmap || page >= set_.baked.pageCount()) throw Error("the lightmap has no page ", page);
    updateLightmap(shot);
    const PageTextures shown = texturesOf(page);
    const int size = set_.baked.lightmap->texture.shape.width;
    return mapPixels(readTexture(shown.lightmap, GL_TEXTURE_2D, 0, size, size),
                     [&](Vec3 texel) { return texel * shown.scale; });
}

/// A mixed light needs a shadow map only of what moves. Probes hold its light for all that has no lightmap.
void Renderer::addLight(const Light& light, const Shot& shot, float exposure, Pass pass,
                        std::span<const Draw* const> draws, const RenderTarget& target) {
    const MaskedLight* mask = set_.maskOf(light);
    pass.fragment = "light.frag";
    pass.uniforms.merge(lightUniforms(light));
    pass.uniforms["u_lightIntensity"] = floatsOf(light.intensity * shot.colorOf(set_.switchOf(light)) * exposure);
    if (mask != nullptr) {
        pass.options.emplace_back("MIXED");
        pass.uniforms.merge(maskUniforms(*mask));
    }
    if (mask == nullptr || std::ranges::any_of(list_.draws, &Draw::moves)) {
        pass.uniforms.merge(
            drawShadows(light, shot, clipFromWorld(shot.camera, farthestDepth(shot.camera, list_.bounds))));
    } else {
        pass.options.emplace_back("NO_LIVE_SHADOW");
    }
    target.bind();
    glBlendFunc(GL_ONE, GL_ONE);
    glDepthMask(GL_FALSE);
    for (const Draw* item : draws) {
        if (mask != nullptr && !item->lightmapped) continue;
        cullFor(*item);
        draw(*item, pass);
    }
}

Image Renderer::render(const Shot& shot, float exposure) {
    if (!showsLight(shot.view)) exposure = 1;
    updateLightmap(shot);
    localLight_->update(shot, exposure);
    const Frustum& camera = shot.camera;
    Pass pass{"surface.vert", "surface.frag", list_.options, frameUniforms(shot, camera, exposure)};
    if (camera.perspective) pass.options.emplace_back("LOG_DEPTH");
    pass.options.push_back(optionFor("VIEW_", shot.view));
    for (const std::string& technique : shot.without) pass.options.push_back(optionFor("NO_", technique));
    std::vector<const Draw*> order;
    for (const Draw& item : list_.draws) order.push_back(&item);
    std::ranges::stable_sort(
        order, {}, [&](const Draw* item) { return item->blended ? 1 / (1 + length(item->centre - camera.eye)) : 0; });

    const RenderTarget target(shot.width * shot.supersampling, shot.height * shot.supersampling);
    target.bind();
    glBindVertexArray(vertexArray_);
    glDepthMask(GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_BLEND);
    if (set_.baked.environment && showsLight(shot.view)) {
        const Program& sky = programFor("fullscreen.vert", "sky.frag", list_.options);
        sky.set(pass.uniforms);
        sky.bind(baked_);
        glDrawArrays(GL_TRIANGLES, 0, 3);
    }
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);
    glEnable(GL_BLEND);
    const bool withLights = (showsLight(shot.view) && shot.view != "lightmap") || shot.view == "shadow-splits";
    for (const bool blended : {false, true}) {
        std::vector<const Draw*> group = order;
        std::erase_if(group, [&](const Draw* item) { return item->blended != blended; });
        glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
        glDepthMask(!blended);
        for (const Draw* item : group) {
            cullFor(*item);
            draw(*item, pass, bakedLightOf(*item, shot, exposure));
        }
        if (group.empty() || !withLights) continue;
        for (const Light& light : set_.realtimeLights()) addLight(light, shot, exposure, pass, group, target);
    }
    glDisable(GL_CULL_FACE);
    return mapPixels(target.read(), [&](Vec3 pixel) { return pixel / exposure; });
}

float Renderer::meter(Shot shot) {
    if (!showsLight(shot.view)) return 1;
    shot.width = shot.height = 64;
    shot.supersampling = 1;
    shot.shadowSize = 256;
    shot.unlitWhite = 0;
    // A picture far outside the range of half floats comes back black or clipped, so it takes a few tries.
    float exposure = 1;
    for (int tries = 0; tries < 4; ++tries) {
        const Image image = render(shot, exposure);
        const bool black = std::ranges::all_of(image.pixels, [](Vec3 pixel) { return pixel == Vec3{}; });
        const float better = black ? exposure * 1e5f : autoExposure(image), change = better / exposure;
        if (!black && change > 1e-2f && change < 1e2f) return better;
        exposure = better;
    }
    return 1;
}

}  // namespace bake
