// An ordinary Filament app: it draws a glTF under cmgen's two KTX files, from the origin.
// usage: draw-filament SCENE.glb WIDTH HEIGHT FOV IBL.ktx SKYBOX.ktx OUT.raw
// The output is linear RGBA floats, at an exposure of 1: four pictures, along -Z, -X, +Z and +X.
#include <filament/Camera.h>
#include <filament/Engine.h>
#include <filament/IndirectLight.h>
#include <filament/RenderTarget.h>
#include <filament/Renderer.h>
#include <filament/Scene.h>
#include <filament/Skybox.h>
#include <filament/View.h>
#include <filament/Viewport.h>
#include <gltfio/AssetLoader.h>
#include <gltfio/ResourceLoader.h>
#include <image/KtxUtility.h>
#include <utils/EntityManager.h>

#include <cstdlib>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

namespace {

using filament::Texture;

std::vector<uint8_t> readFile(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

image::KtxBundle* readKtx(const std::string& path) {
    const std::vector<uint8_t> bytes = readFile(path);
    return new image::KtxBundle(bytes.data(), uint32_t(bytes.size()));
}

/// Returns false if the light has no harmonics.
bool addSky(filament::Engine& engine, filament::Scene& scene, const std::string& light, const std::string& skybox) {
    image::KtxBundle* bundle = readKtx(light);
    filament::math::float3 harmonics[9];
    if (!bundle->getSphericalHarmonics(harmonics)) return false;
    const Texture* reflections = image::ktx::createTexture(&engine, bundle, false);
    scene.setIndirectLight(filament::IndirectLight::Builder()
                               .reflections(reflections)
                               .irradiance(3, harmonics)
                               .intensity(1)
                               .build(engine));
    Texture* sky = image::ktx::createTexture(&engine, readKtx(skybox), false);
    scene.setSkybox(filament::Skybox::Builder().environment(sky).build(engine));
    return true;
}

bool addModel(filament::Engine& engine, filament::Scene& scene, const std::string& path) {
    const std::vector<uint8_t> bytes = readFile(path);
    gltfio::AssetLoader* loader = gltfio::AssetLoader::create({&engine, gltfio::createMaterialGenerator(&engine)});
    gltfio::FilamentAsset* asset = loader->createAssetFromBinary(bytes.data(), uint32_t(bytes.size()));
    if (asset == nullptr) return false;
    gltfio::ResourceConfiguration configuration{};
    configuration.engine = &engine;
    configuration.gltfPath = path.c_str();
    if (!gltfio::ResourceLoader(configuration).loadResources(asset)) return false;
    scene.addEntities(asset->getEntities(), asset->getEntityCount());
    return true;
}

filament::RenderTarget* floatTarget(filament::Engine& engine, uint32_t width, uint32_t height) {
    const auto texture = [&](Texture::InternalFormat format, Texture::Usage usage) {
        return Texture::Builder().width(width).height(height).format(format).usage(usage).build(engine);
    };
    return filament::RenderTarget::Builder()
        .texture(filament::RenderTarget::AttachmentPoint::COLOR,
                 texture(Texture::InternalFormat::RGBA32F, Texture::Usage::COLOR_ATTACHMENT))
        .texture(filament::RenderTarget::AttachmentPoint::DEPTH,
                 texture(Texture::InternalFormat::DEPTH24, Texture::Usage::DEPTH_ATTACHMENT))
        .build(engine);
}

}  // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (words.size() != 7) return 2;
    const auto width = uint32_t(std::stoi(words[1]));
    const auto height = uint32_t(std::stoi(words[2]));

    filament::Engine& engine = *filament::Engine::create(filament::Engine::Backend::OPENGL);
    filament::Scene& scene = *engine.createScene();
    if (!addModel(engine, scene, words[0]) || !addSky(engine, scene, words[4], words[5])) return 1;

    filament::Camera* camera = engine.createCamera(utils::EntityManager::get().create());
    camera->setProjection(std::stod(words[3]), double(width) / height, 1, 1e4);
    camera->setExposure(1);
    filament::RenderTarget* target = floatTarget(engine, width, height);
    filament::View* view = engine.createView();
    view->setScene(&scene);
    view->setCamera(camera);
    view->setViewport({0, 0, width, height});
    view->setPostProcessingEnabled(false);
    view->setRenderTarget(target);

    std::vector<float> pixels(size_t{4} * width * height);
    const size_t byteCount = pixels.size() * sizeof(float);
    filament::Renderer* renderer = engine.createRenderer();
    filament::SwapChain* swapChain = engine.createSwapChain(width, height);
    std::ofstream output(words[6], std::ios::binary);
    for (const filament::math::float3 forward : {filament::math::float3{0, 0, -1}, {-1, 0, 0}, {0, 0, 1}, {1, 0, 0}}) {
        camera->lookAt({0, 0, 0}, forward, {0, 1, 0});
        renderer->beginFrame(swapChain);
        renderer->render(view);
        renderer->readPixels(target, 0, 0, width, height,
                             {pixels.data(), byteCount, Texture::Format::RGBA, Texture::Type::FLOAT});
        renderer->endFrame();
        // The first waits for the drawing, and the second for the copy that it starts.
        engine.flushAndWait();
        engine.flushAndWait();
        output.write(reinterpret_cast<const char*>(pixels.data()), std::streamsize(byteCount));
    }
    output.close();
    // Its driver's thread is still running, so nothing is taken down.
    std::_Exit(output ? 0 : 1);
}
