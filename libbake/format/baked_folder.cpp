#include "bake/format/baked_folder.h"

#include "bake/format/json.h"

namespace bake {
namespace {

enum class Kind { Flat, Cube, Volume };

struct Loader {
    const FileSource& files;
    Expand zstandard;

    Bytes companion(const std::string& name, const std::string& of) const {
        std::optional<Bytes> bytes = files(name);
        if (!bytes) throwError(name, ": is missing, and ", of, " needs it");
        return std::move(*bytes);
    }

    std::optional<Texture> texture(const std::string& name, Kind kind) const {
        const std::optional<Bytes> bytes = files(name);
        if (!bytes) return {};
        return namingFile(name, [&] {
            Texture decoded = decodeKtx2(*bytes, zstandard);
            const Kind found = decoded.shape.faces == 6  ? Kind::Cube
                               : decoded.shape.depth > 0 ? Kind::Volume
                                                         : Kind::Flat;
            if (found != kind || decoded.format > PixelFormat::AstcHdr)
                throwError("is not the kind of texture that its name says");
            return decoded;
        });
    }

    /// Calls `readMore` with the JSON beside the texture.
    template <class Result, class ReadMore>
    std::optional<Result> scaled(const std::string& stem, Kind kind, const ReadMore& readMore) const {
        std::optional<Texture> stored = texture(stem + ".ktx2", kind);
        if (!stored) return {};
        const Bytes text = companion(stem + ".json", stem + ".ktx2");
        return namingFile(stem + ".json", [&] {
            const Json sidecar = Json::parse(asText(text));
            if (stem == "lightmap") {
                requireLightmapVersion(sidecar);
            } else {
                requireFormatVersion(sidecar);
            }
            Result result;
            result.texture = std::move(*stored);
            result.scale = float(sidecar["scale"].number());
            PixelFormat& format = result.texture.format;
            if (format == PixelFormat::Rgba8Unorm) format = PixelFormat::Rgbm8;
            if (sidecar["format"].text() != infoOf(format).name ||
                sidecar["size"].index() != size_t(result.texture.shape.width) || !std::isnormal(result.scale)) {
                throwError("does not describe ", stem, ".ktx2; bake them again");
            }
            readMore(sidecar, result);
            return result;
        });
    }

    template <class Result>
    std::optional<Result> listed(const std::string& stem, Result (*parse)(std::string_view, ByteSpan)) const {
        const std::optional<Bytes> json = files(stem + ".json");
        if (!json) return {};
        const Bytes data = companion(stem + ".bin", stem + ".json");
        return namingFile(stem + ".json", [&] { return parse(asText(*json), data); });
    }
};

void readCubemapFields(const Json& sidecar, BakedCubemap& cubemap) {
    const auto mapping = std::ranges::find(kMipMappingNames, sidecar["mapping"].text());
    if (mapping == kMipMappingNames.end()) throwError("its mapping '", sidecar["mapping"].text(), "' is not known");
    cubemap.mapping = MipMapping(mapping - kMipMappingNames.begin());
    for (size_t i = 0; i < cubemap.sh.size(); ++i) cubemap.sh[i] = sidecar["sh"][i].vec3();
    cubemap.sunDirection = sidecar["sun"]["direction"].vec3();
    cubemap.sunIlluminance = sidecar["sun"]["illuminance"].vec3();
    cubemap.sunAngularRadius = sidecar["sun"]["angular_radius"].real(0);
    cubemap.lobe = sidecar["lobe"].text() == kLobeNames[size_t(LobeKind::Charlie)] ? LobeKind::Charlie : LobeKind::Ggx;
}

std::optional<ScaledTexture> loadLightmap(const Loader& load, size_t page) {
    const auto nothingMore = [](const Json&, ScaledTexture&) {};
    return load.scaled<ScaledTexture>(pagePrefix(page) + "lightmap", Kind::Flat, nothingMore);
}

LightmapPage loadFurtherPage(const Loader& load, size_t page, const Receivers& first) {
    const std::string prefix = pagePrefix(page);
    std::optional<ScaledTexture> lightmap = loadLightmap(load, page);
    if (!lightmap) throwError(prefix, "lightmap.ktx2: is missing, and lightmap.json needs it");
    std::optional<Receivers> receivers = load.listed(prefix + "receivers", parseReceivers);
    if (!receivers) throwError(prefix, "receivers.json: is missing, and lightmap.json needs it");
    if (lightmap->texture.shape != TextureShape{first.size, first.size} || receivers->size != first.size)
        throwError(prefix, "lightmap.ktx2: its size is not that of the first page; bake them again");
    if (!std::ranges::equal(receivers->lights, first.lights, {}, &ReceiverLight::name, &ReceiverLight::name))
        throwError(prefix, "receivers.json: its lights are not those of the first page; bake them again");
    return {std::move(*lightmap), std::move(*receivers)};
}

Texture loadBytesOfPage(const Loader& load, const std::string& name, int size) {
    std::optional<Texture> texture = load.texture(name, Kind::Flat);
    if (!texture) throwError(name, ": is missing, and lightmap.json needs it");
    if (texture->format != PixelFormat::Rgba8Unorm || texture->shape != TextureShape{size, size})
        throwError(name, ": is not rgba8 of the lightmap's size; bake them again");
    return std::move(*texture);
}

Directions loadDirections(const Loader& load, size_t page, const Receivers& receivers) {
    const std::string name = pagePrefix(page) + "direction.bin";
    const Bytes bytes = load.companion(name, "lightmap.json");
    if (bytes.size() != receivers.records.size() * sizeof(DirectionRecord))
        throwError(name, ": is cut off, or comes from another bake");
    return {loadBytesOfPage(load, pagePrefix(page) + "direction.ktx2", receivers.size),
            ByteReader(bytes).readArray<DirectionRecord>(receivers.records.size())};
}

/// For a folder whose first page is loaded.
void loadAtlas(const Loader& load, BakedFolder& folder) {
    const Bytes text = load.companion("lightmap.json", "lightmap.ktx2");
    const AtlasFacts facts = namingFile("lightmap.json", [&] { return parseAtlasFacts(asText(text)); });
    folder.sharedMeshes = facts.sharedMeshes;
    folder.lightmapPadding = facts.padding;
    for (size_t page = 1; page < size_t(facts.pageCount); ++page) {
        if (!folder.receivers) throwError("receivers.json: is missing, and a lightmap of several pages needs it");
        folder.furtherPages.push_back(loadFurtherPage(load, page, *folder.receivers));
    }
    if (facts.directional && !folder.receivers) throwError("receivers.json: is missing, and direction.bin needs it");
    for (size_t page = 0; page < size_t(facts.pageCount); ++page) {
        if (facts.shadowmask)
            folder.shadowmasks.push_back(loadBytesOfPage(load, pagePrefix(page) + "shadowmask.ktx2", facts.size));
        if (!facts.directional || !folder.receivers) continue;
        const Receivers& receivers = page == 0 ? *folder.receivers : folder.furtherPages[page - 1].receivers;
        folder.directions.push_back(loadDirections(load, page, receivers));
    }
}

std::optional<Reflections> loadReflections(const Loader& load, const std::optional<Receivers>& receivers) {
    const std::optional<Bytes> json = load.files("reflections.json");
    std::optional<Texture> texture = load.texture("reflections.ktx2", Kind::Flat);
    if (!json && !texture) return {};
    if (!json) throwError("reflections.json: is missing, and reflections.ktx2 needs it");
    if (!texture) throwError("reflections.ktx2: is missing, and reflections.json needs it");
    return namingFile("reflections.json", [&] {
        Reflections reflections = parseReflections(asText(*json), std::move(*texture));
        if (receivers && !std::ranges::equal(reflections.lights, receivers->lights, {}, {}, &ReceiverLight::name))
            throwError("its lights are not those of receivers.json; bake them again");
        return reflections;
    });
}

}  // namespace

BakedFolder loadBakedFolder(const FileSource& files, Expand zstandard) {
    const Loader load{files, zstandard};
    BakedFolder folder{load.scaled<BakedCubemap>("env", Kind::Cube, readCubemapFields),
                       load.scaled<BakedCubemap>("sheen", Kind::Cube, readCubemapFields),
                       load.texture("fgd.ktx2", Kind::Flat),
                       load.texture("specocc.ktx2", Kind::Volume),
                       loadLightmap(load, 0),
                       load.listed("receivers", parseReceivers),
                       load.listed("probes", parseProbes),
                       load.listed("keyed_probes", parseProbes)};
    if (folder.receivers && folder.lightmap &&
        folder.lightmap->texture.shape != TextureShape{folder.receivers->size, folder.receivers->size}) {
        throwError("receivers.json: its size is not that of lightmap.ktx2; bake them again");
    }
    for (const auto& [name, grid] :
         {std::pair("probes.json", &folder.probes), {"keyed_probes.json", &folder.keyedProbes}}) {
        if (folder.receivers && *grid &&
            !std::ranges::equal((*grid)->lights, folder.receivers->lights, {}, {}, &ReceiverLight::name))
            throwError(name, ": its lights are not those of receivers.json; bake them again");
    }
    folder.reflections = loadReflections(load, folder.receivers);
    if (folder.lightmap) loadAtlas(load, folder);
    return folder;
}

}  // namespace bake
