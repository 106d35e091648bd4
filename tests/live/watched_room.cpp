#include "watched_room.h"

#include <thread>

#include "bake/export/master.h"
#include "bake/export/unpack.h"
#include "bake/gltf/patch.h"
#include "bake/lightmap/lightmap_folder.h"

namespace bake::test {
namespace {

Vec3 colorOf(std::span<const Vec3> switches, double index) {
    return index >= 0 && size_t(index) < switches.size() ? switches[size_t(index)] : Vec3{1, 1, 1};
}

}  // namespace

WatchedRoom::WatchedRoom() : scene(smallRoom()), recipe{.name = "room", .scene = folder / "room.glb"} {
    addLight(scene, {.name = "other", .position = {-1.4f, 1.5f, 1.3f}, .intensity = {3, 0, 0}});
    recipe.layOut = [this](const Document&, const Scene& prepared, Journal& journal) {
        ++layouts;
        return layOutAtlas(prepared, atlas, journal);
    };
    recipe.settingsFor = [this](int) { return settings; };
    save();
}

void WatchedRoom::save() const { write(asText(encodeGlb(toDocument(scene)))); }

void WatchedRoom::write(std::string_view text) const {
    writeFile(recipe.scene, text);
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
}

Image WatchedRoom::wholeBake(std::span<const Vec3> switches) const {
    Journal journal;
    Document document = readDocument(recipe.scene, journal);
    addMissingNormals(document);
    const Scene prepared = prepareForLightmap(document, {}, journal);
    const AtlasLayout layout = layOutAtlas(prepared, atlas, journal);
    const std::optional<Environment> sky = recipe.sky.run ? std::optional(recipe.sky.run(journal)) : std::nullopt;
    const LightLayers layers = assignLayers(prepared, recipe.patterns, sky.has_value());
    const LightmapJob job{prepared, layout, layers, sky ? &*sky : nullptr, settings};
    const TracedLight traced = traceLight(job, {}, journal);
    const Lightmaps lightmaps = finishLightmaps(job, traced, nullptr, journal);

    Image sum = lightmaps.staticLight;
    for (size_t light = 0; light < layers.names.size(); ++light) {
        forEachReceiver(lightmaps.receivers, light, [&](size_t, size_t, int x, int y, Vec3 value) {
            sum.at(x, y) += value * colorOf(switches, double(light));
        });
    }
    // The static light is spread past the charts, where nothing reads it.
    Image onCharts(sum.width, sum.height);
    for (size_t tile = 0; tile < traced.tiles.size(); ++tile) {
        for (const TracedTexel& texel : traced.tiles[tile].texels) {
            const TexelPlace place = placeInTile(layout.grid().cornerOf(tile), texel.cell);
            onCharts.at(place.x, place.y) = sum.at(place.x, place.y);
        }
    }
    return onCharts;
}

DeviceExport exportOf(const ViewerData& picture) {
    return loadDeviceExport([&](const std::string& name) {
        return std::optional(*picture.files.at(picture.description["lighting"][name].text()));
    });
}

Image lightmapOf(const ViewerData& picture, std::span<const Vec3> switches) {
    std::vector<Vec3> colors;
    for (const Json& layer : picture.description["layers"].items())
        colors.push_back(layer["tint"].vec3() * colorOf(switches, layer["lightSwitch"].number()));
    const DeviceExport exported = exportOf(picture);
    return TileDecoder(exported.pages.at(0).lightmap).light(colors);
}

double errorFrom(const Image& shown, const Image& whole) {
    std::vector<Vec3> lit = shown.pixels;
    for (size_t texel = 0; texel < lit.size(); ++texel) {
        if (whole.pixels.at(texel) == Vec3{}) lit[texel] = {};
    }
    return relativeError(lit, whole.pixels);
}

}  // namespace bake::test
