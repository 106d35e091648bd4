#include "compatibility/folder_values.h"

#include "bake/export/unpack.h"
#include "bake/format/pixel.h"
#include "bake/gltf/flatten.h"
#include "bake/gltf/lightmap_places.h"
#include "bake/gltf/masked_lights.h"
#include "bake/image/image_file.h"
#include "bake/image/texel_codec.h"
#include "bake/image/texture_file.h"
#include "bake/runtime/probe_lighting.h"

namespace bake::test {
namespace {

// The places, colours and folding below are part of what is frozen. Add new lists; never change an old one.
constexpr Vec3 kNormals[] = {{0.48f, 0.6f, 0.64f}, {-0.8f, 0.36f, -0.48f}, {0.36f, -0.8f, 0.48f}};

/// Different for each light and channel, so that a swap of two shows.
Vec3 colorOf(size_t light) { return {0.5f + float(light), 2 / float(light + 1), 0.25f + float(light % 3)}; }

struct Numbers {
    std::vector<double> values;

    void add(double value) { values.push_back(value); }
    void add(Vec2 v) { values.insert(values.end(), {v.x, v.y}); }
    void add(Vec3 v) { values.insert(values.end(), {v.x, v.y, v.z}); }
    void add(Vec4 v) { values.insert(values.end(), {v.x, v.y, v.z, v.w}); }
};

/// A short list as it is. A long one becomes its length and then weighted sums of every 31st value. Both periods are
/// prime, so neither lines up with a channel or a row.
Json folded(const Numbers& numbers) {
    constexpr size_t kSums = 31, kWeights = 7;
    std::vector<double> values = numbers.values;
    if (values.size() > kSums) {
        values.assign(1 + kSums, 0);
        values[0] = double(numbers.values.size());
        for (size_t i = 0; i < numbers.values.size(); ++i)
            values[1 + i % kSums] += numbers.values[i] * double(1 + i / kSums % kWeights);
    }
    Json list = Json::array();
    for (const double value : values) list.push(float(value));
    return list;
}

template <class... Values>
Json listOf(const Values&... values) {
    Numbers numbers;
    (numbers.add(values), ...);
    return folded(numbers);
}

void addTexture(Json& out, const std::string& name, const Texture& texture, float scale = 1) {
    const TextureShape& shape = texture.shape;
    out.at(name + " format") = Json::array({infoOf(texture.format).name});
    out.at(name + " shape") = listOf(shape.width, shape.height, shape.depth, shape.faces);
    for (size_t level = 0; level < texture.levels.size(); ++level) {
        Numbers texels;
        for (const Vec4 texel : decodeTexels(texture, level)) texels.add(texel.xyz() * scale);
        out.at(concat(name, " texels of mip ", level)) = folded(texels);
    }
}

void addCubemap(Json& out, const std::string& name, const BakedCubemap& cubemap) {
    addTexture(out, name, cubemap.texture, cubemap.scale);
    Numbers roughness, irradiance;
    for (size_t mip = 0; mip < cubemap.texture.levels.size(); ++mip)
        roughness.add(roughnessOfMip(cubemap.mapping, cubemap.texture.shape.width, int(mip)));
    for (const Vec3 normal : kNormals) irradiance.add(evaluateSh(cubemap.sh, normal));
    out.at(name + " roughness") = folded(roughness);
    out.at(name + " irradiance") = folded(irradiance);
    out.at(name + " sun and average") = listOf(cubemap.sunDirection, cubemap.sunIlluminance, cubemap.average());
}

void addPicture(Json& out, const std::string& name, const Image& picture) {
    Numbers pixels;
    for (const Vec3 pixel : picture.pixels) pixels.add(pixel);
    out.at(name) = folded(pixels);
}

/// `page` goes before the name of each list, and is empty for page 0.
void addReceivers(Json& out, const std::string& page, const Receivers& receivers) {
    Image sum(receivers.size, receivers.size);
    Numbers batches;
    for (const ReceiverBatch& batch : receivers.batches) {
        batches.add(Vec3{float(batch.count), float(batch.phase), batch.additive ? float(batch.base) : -1});
        for (const ReceiverRecord& record : std::span(receivers.records).subspan(batch.first, batch.count)) {
            for (size_t slot = 0; slot < batch.lights.size(); ++slot) {
                const uint32_t light = batch.lights[slot];
                sum.at(record.x, record.y) +=
                    decodeRgbm(record.rgbm[slot]) * receivers.lights[light].range * colorOf(light);
            }
        }
    }
    for (const ReceiverLight& light : receivers.lights) out.at(page + "receivers' lights").push(light.name);
    out.at(page + "receivers' size and max") = listOf(receivers.size, receivers.max);
    out.at(page + "receivers' batches") = folded(batches);
    addPicture(out, page + "receivers summed", sum);
}

void addMoments(Numbers& numbers, const LightMoments& moments) {
    numbers.add(moments.lean);
    numbers.add(moments.total);
}

void addDirections(Json& out, const std::string& name, const Directions& directions) {
    Numbers ofTexels, ofRecords;
    for (ByteReader texels(directions.staticLight.levels[0]); texels.remaining() > 0;)
        addMoments(ofTexels, decodeDirection(texels.read<DirectionTexel>(), 1));
    for (const DirectionRecord& record : directions.records) {
        for (const DirectionTexel slot : record) addMoments(ofRecords, decodeDirection(slot, 1));
    }
    out.at(name + " of texels") = folded(ofTexels);
    out.at(name + " of receivers") = folded(ofRecords);
}

/// Unlike addTexture(), with its fourth channel.
void addShadowmask(Json& out, const std::string& name, const Texture& mask) {
    Numbers texels;
    for (const Vec4 texel : decodeTexels(mask, 0)) texels.add(texel);
    out.at(name) = folded(texels);
}

void addReflectionProbes(Json& out, std::span<const ReflectionProbe> probes) {
    for (size_t index = 0; index < probes.size(); ++index) {
        const ReflectionProbe& probe = probes[index];
        out.at(concat("reflection probe ", index)) =
            listOf(probe.centre, probe.toOwnAxes(kNormals[0]), probe.walls.low, probe.walls.high, probe.reach.low,
                   probe.reach.high, probe.fade);
        Numbers tiles;
        for (const ReflectionTile& tile : probe.tiles) {
            tiles.add(Vec2{float(tile.layer), tile.range});
            for (const Vec3 light : tile.seen) tiles.add(light);
            for (const Vec3 light : tile.direct) tiles.add(light);
        }
        out.at(concat("tiles of reflection probe ", index)) = folded(tiles);
    }
}

/// Through the scenes and a little past them: above and below the glass, and behind the walls.
std::vector<Vec3> placesAround() {
    std::vector<Vec3> places;
    for (const float y : {0.27f, 0.83f, 1.41f}) {
        for (int z = 0; z < 7; ++z) {
            for (int x = 0; x < 7; ++x) places.push_back({0.71f * float(x) - 2.33f, y, 0.73f * float(z) - 2.41f});
        }
    }
    return places;
}

void addProbes(Json& out, const std::string& name, const ProbeGrid& grid) {
    std::vector<Vec3> colors;
    for (const std::string& light : grid.lights) {
        out.at(name + " lights").push(light);
        colors.push_back(colorOf(colors.size()));
    }
    out.at(name + " grid") = listOf(grid.origin, grid.spacing, grid.positionOf(grid.probeCount() - 1));
    Numbers irradiance;
    for (const Vec3 place : placesAround()) {
        for (const Vec3 normal : kNormals) irradiance.add(evaluateSh(sampleProbes(grid, place, colors), normal));
    }
    out.at(name + " irradiance") = folded(irradiance);
    for (const KeyLight& light : grid.keyLights) {
        Numbers arriving;
        for (const Vec3 place : placesAround()) {
            // At a point, since how a ball is sampled is not stored, and may improve.
            const KeyLightSample sample = sampleKeyLight(light, place, 0);
            arriving.add(sample.illuminance);
            arriving.add(sample.toLight);
        }
        out.at(concat(name, " key light of layer ", light.layer)) = folded(arriving);
    }
}

void addCone(Numbers& numbers, const VisibilityCone& cone) {
    numbers.add(cone.axis);
    numbers.add(Vec3{cone.aperture, cone.scale, ambientOcclusion(cone, kNormals[0])});
}

void addSurface(Json& out, const Scene& scene, const Surface& surface) {
    const std::string name = concat("surface ", scene.materials[surface.material].name);
    out.at(name + " layers") = Json::array({scene.nodes[surface.node].layer, scene.materials[surface.material].layer});
    Numbers corners, cones;
    for (const Triangle& triangle : surface.triangles) {
        for (const uint32_t vertex : triangle) {
            corners.add(surface.positions[vertex]);
            corners.add(lightmapUvs(scene, surface)[vertex]);
            if (!surface.cones.empty()) addCone(cones, surface.cones[vertex]);
            if (surface.coneTexture.image >= 0) cones.add(surface.uvs.at(size_t(surface.coneTexture.uvSet))[vertex]);
        }
    }
    out.at(name + " corners") = folded(corners);
    out.at(name + " cones") = folded(cones);
    if (surface.coneTexture.image < 0) return;
    Numbers texels;
    for (const auto& [r, g, b, a] : scene.images.at(size_t(surface.coneTexture.image)).pixels)
        addCone(texels, decodeCone(Vec4{float(r), float(g), float(b), float(a)} * (1 / 255.0f)));
    out.at("cone texture") = folded(texels);
    out.at(name + " cone space") = Json::array({surface.coneTextureSpace == ConeSpace::Tangent ? "tangent" : "object"});
}

void addScene(Json& out, const Scene& scene) {
    for (const Surface& surface : scene.surfaces) addSurface(out, scene, surface);
    for (const Light& light : scene.lights) {
        const Node& node = scene.nodes[light.node];
        const char* mode = node.marks.mode == LightMode::Static    ? "static"
                           : node.marks.mode == LightMode::Dynamic ? "dynamic"
                                                                   : "realtime";
        out.at("light " + light.name + " mode and layer") = Json::array({mode, node.layer});
        out.at("light " + light.name) = listOf(light.position, light.direction, light.intensity);
    }
}

/// The records of pages, shared meshes and mixed lights.
void addPlaces(Json& out, const Document& document, const Scene& scene) {
    constexpr int kAnyPageCount = 1024;
    Numbers places;
    for (const LightmapPlace& place : readLightmapPlaces(document, scene, kAnyPageCount)) {
        places.add(place.page);
        places.add(place({0.25f, 0.5f}));
    }
    out.at("places in the lightmap") = folded(places);
    for (const auto& [node, mask] : readMaskedLights(document, scene)) {
        Numbers shares;
        for (const Vec3 place : placesAround()) shares.add(mask.drawnShareAt(place));
        out.at("channel of " + scene.nodes[node].name) = listOf(mask.channel);
        out.at("drawn share of " + scene.nodes[node].name) = folded(shares);
    }
}

void addTiles(Json& out, const std::string& name, const TiledImage& image, std::span<const Vec3> colors) {
    const TileDecoder decoder(image);
    out.at(name + " max and records") = listOf(image.max, double(image.records.size()));
    addPicture(out, name + " summed", decoder.light(colors));
    if (!image.directionPool) return;
    const Grid<LightMoments> moments = decoder.moments(colors);
    Numbers directions;
    for (const LightMoments& texel : moments.pixels) addMoments(directions, texel);
    out.at(name + " directions") = folded(directions);
}

void addExport(Json& out, const DeviceExport& exported) {
    const DeviceLighting& lighting = exported.lighting;
    std::vector<Vec3> colors(lighting.lights.size());
    for (size_t light = 0; light < colors.size(); ++light) colors[light] = colorOf(light);
    out.at("export's lights") = Json::arrayOf(lighting.lights);
    out.at("export's pages") =
        listOf(double(lighting.pageCount), lighting.pageSize, lighting.padding, lighting.sharedMeshes);
    if (lighting.environment) addCubemap(out, "env", unpackCubemap(*lighting.environment));
    if (lighting.fgd) addTexture(out, "fgd", *lighting.fgd);
    if (lighting.probes) addProbes(out, "probes", *lighting.probes);
    for (size_t index = 0; index < exported.pages.size(); ++index) {
        const DevicePage& page = exported.pages[index];
        addTiles(out, concat("page ", index), page.lightmap, colors);
        if (page.shadowmask) addShadowmask(out, concat("page ", index, " shadowmask"), *page.shadowmask);
    }
    if (!lighting.reflections) return;
    const DeviceReflections& reflections = *lighting.reflections;
    addReflectionProbes(out, reflections.probes);
    for (size_t mip = 0; mip < reflections.mips.size(); ++mip)
        addTiles(out, concat("reflections' mip ", mip), reflections.mips[mip], colors);
    Numbers coarse;
    for (const uint32_t texel : reflections.coarse) coarse.add(decodeRgb9e5(texel) * reflections.coarseScale);
    out.at("reflections' coarse mips") = folded(coarse);
}

void addFolder(Json& out, const BakedFolder& baked) {
    if (baked.environment) addCubemap(out, "env", *baked.environment);
    if (baked.sheen) addCubemap(out, "sheen", *baked.sheen);
    if (baked.fgd) addTexture(out, "fgd", *baked.fgd);
    if (baked.specularOcclusion) addTexture(out, "specocc", *baked.specularOcclusion);
    if (baked.lightmap) addTexture(out, "lightmap", baked.lightmap->texture, baked.lightmap->scale);
    if (baked.receivers) addReceivers(out, "", *baked.receivers);
    if (baked.probes) addProbes(out, "probes", *baked.probes);
    if (baked.keyedProbes) addProbes(out, "keyed probes", *baked.keyedProbes);
    out.at("pages") = listOf(double(baked.pageCount()), baked.lightmapPadding, baked.sharedMeshes);
    for (size_t index = 0; index < baked.furtherPages.size(); ++index) {
        const LightmapPage& page = baked.furtherPages[index];
        const std::string name = concat("page ", index + 1, " ");
        addTexture(out, name + "lightmap", page.lightmap.texture, page.lightmap.scale);
        addReceivers(out, name, page.receivers);
    }
    for (size_t page = 0; page < baked.directions.size(); ++page)
        addDirections(out, concat("page ", page, " directions"), baked.directions[page]);
    for (size_t page = 0; page < baked.shadowmasks.size(); ++page)
        addShadowmask(out, concat("page ", page, " shadowmask"), baked.shadowmasks[page]);
    if (!baked.reflections) return;
    addTexture(out, "reflections", baked.reflections->texture, baked.reflections->scale);
    addReflectionProbes(out, baked.reflections->probes);
}

}  // namespace

Json valuesOf(const Path& folder) {
    const FileSource files = [&](const std::string& name) -> std::optional<Bytes> {
        if (!exists(folder / name)) return {};
        return readFile(folder / name);
    };
    Json out = Json::object();
    if (isDeviceExport(folder)) {
        addExport(out, loadDeviceExport(files));
    } else {
        addFolder(out, loadBakedFolder(files, expandZstandard));
    }
    for (const char* name : {"lightmap.exr", "layers/sign.exr"}) {
        if (const std::optional<Bytes> picture = files(name)) addPicture(out, name, decodeExr(*picture));
    }
    Journal journal;
    const Document document = readDocument(folder / "scene.glb", journal);
    const Scene scene = flatten(document, Images::All, journal);
    addScene(out, scene);
    addPlaces(out, document, scene);
    out.at("warnings") = Json::arrayOf(journal.warnings());
    return out;
}

}  // namespace bake::test
