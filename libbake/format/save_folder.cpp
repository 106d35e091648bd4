// From a BakedFolder to its files. baked_folder.cpp goes the other way.
#include <map>

#include "bake/format/baked_folder.h"
#include "bake/format/json.h"

namespace bake {
namespace {

Json scaledTextureFields(const ScaledTexture& stored) {
    return Json::object({{"format_version", 1},
                         {"size", stored.texture.shape.width},
                         {"format", infoOf(stored.texture.format).name},
                         {"scale", stored.scale}});
}

/// For the first page, which speaks for all.
std::string lightmapJson(const ScaledTexture& stored, const AtlasFacts& facts) {
    Json fields = scaledTextureFields(stored);
    fields.at("format_version") = facts.formatVersion();
    if (facts.pageCount > 1) fields.at("pages") = facts.pageCount;
    if (facts.sharedMeshes) fields.at("shared_meshes") = true;
    if (facts.padding > 0) fields.at("padding") = facts.padding;
    if (facts.directional) fields.at("directional") = true;
    if (facts.shadowmask) fields.at("shadowmask") = true;
    return fields.dump();
}

void requireWholeLevels(const Texture& texture) {
    const TextureShape& shape = texture.shape;
    checkedShape(uint32_t(shape.width), uint32_t(shape.height), uint32_t(shape.depth), uint32_t(shape.faces),
                 uint32_t(texture.levels.size()));
    if (texture.levels.empty()) throwError("it has no texels");
    for (size_t level = 0; level < texture.levels.size(); ++level) {
        if (texture.levels[level].size() != texture.levelBytes(level))
            throwError("mip ", level, " does not have the size of its texels");
    }
}

Receivers withoutRecords(const Receivers& receivers) {
    Receivers rest{receivers.size, receivers.max, receivers.lights, receivers.batches};
    for (ReceiverBatch& batch : rest.batches) {
        batch.first = 0;
        batch.count = 0;
    }
    return rest;
}

/// A folder's files in memory.
class Encoder {
public:
    void addTexture(const std::string& name, const Texture& texture) {
        namingFile(name, [&] { requireWholeLevels(texture); });
        keep(name, encodeKtx2(texture));
    }

    void addScaled(const std::string& stem, const ScaledTexture& stored, const std::string& json) {
        // The container cannot tell the two apart, and a loader takes such bytes for RGBM.
        if (stored.texture.format == PixelFormat::Rgba8Unorm)
            throwError(stem, ".ktx2: plain rgba8 cannot hold light; use rgbm8");
        addTexture(stem + ".ktx2", stored.texture);
        add(stem + ".json", asBytes(json));
    }

    /// Records can be gigabytes, so they are checked where they lie, and the loader gets no copy of them.
    void addReceivers(const std::string& prefix, const Receivers& receivers, const Directions* directions) {
        files_[prefix + "receivers.bin"] = asBytes(receivers.records);
        add(prefix + "receivers.json", asBytes(receiversJson(receivers)));
        namingFile(prefix + "receivers.json", [&] { requireSoundRecords(receivers); });
        if (directions != nullptr && directions->records.size() != receivers.records.size())
            throwError(prefix, "direction.bin: needs one record for each receiver");
        standIns_[prefix + "receivers.bin"] = {};
        standIns_[prefix + "direction.bin"] = {};
        appendBytes(standIns_[prefix + "receivers.json"], asBytes(receiversJson(withoutRecords(receivers))));
    }

    void addDirections(const std::string& prefix, const Directions& directions) {
        addTexture(prefix + "direction.ktx2", directions.staticLight);
        files_[prefix + "direction.bin"] = asBytes(directions.records);
    }

    void addProbes(const std::string& stem, const ProbeGrid& grid) {
        keep(stem + ".bin", probesBinary(grid));
        add(stem + ".json", asBytes(probesJson(grid)));
    }

    void add(const std::string& name, ByteSpan bytes) { keep(name, {bytes.begin(), bytes.end()}); }

    /// The loader is the one statement of what a valid folder is, so it is the judge here too.
    void requireLoadable() const {
        loadBakedFolder([this](const std::string& name) -> std::optional<Bytes> {
            const auto found = files_.find(name);
            if (found == files_.end()) return {};
            if (standIns_.contains(name)) return standIns_.at(name);
            return Bytes(found->second.begin(), found->second.end());
        });
    }

    void send(const FileSink& sink, Compress zstandard) const {
        for (const auto& [name, bytes] : files_) {
            if (zstandard != nullptr && name.ends_with(".ktx2")) {
                sink(name, encodeKtx2(decodeKtx2(bytes), zstandard));
            } else {
                sink(name, bytes);
            }
        }
    }

private:
    void keep(const std::string& name, Bytes bytes) {
        kept_[name] = std::move(bytes);
        files_[name] = kept_[name];
    }

    std::map<std::string, ByteSpan> files_;  ///< Each lies in `kept_` or in the folder.
    std::map<std::string, Bytes> kept_;
    std::map<std::string, Bytes> standIns_;  ///< What the loader gets instead.
};

}  // namespace

std::string scaledTextureJson(const ScaledTexture& stored) { return scaledTextureFields(stored).dump(); }

std::string cubemapJson(const BakedCubemap& cubemap) {
    Json fields = scaledTextureFields(cubemap);
    fields.at("mapping") = kMipMappingNames[size_t(cubemap.mapping)];
    fields.at("lobe") = kLobeNames[size_t(cubemap.lobe)];
    const TextureShape& shape = cubemap.texture.shape;
    for (size_t mip = 0; mip < cubemap.texture.levels.size(); ++mip) {
        float roughness = roughnessOfMip(cubemap.mapping, shape.width, int(mip));
        if (cubemap.lobe == LobeKind::Charlie) roughness = std::max(roughness, kLeastCharlieRoughness);
        fields.at("mips").push(Json::object({{"size", shape.widthAt(mip)}, {"roughness", roughness}}));
    }
    fields.at("sh") = Json::arrayOf(cubemap.sh);
    if (cubemap.sunIlluminance != Vec3{}) {
        fields.at("sun") = Json::object({{"direction", cubemap.sunDirection},
                                         {"illuminance", cubemap.sunIlluminance},
                                         {"angular_radius", cubemap.sunAngularRadius}});
    }
    return fields.dump();
}

void saveBakedFolder(const BakedFolder& folder, const FileSink& files, Compress zstandard) {
    Encoder encoder;
    if (folder.environment) encoder.addScaled("env", *folder.environment, cubemapJson(*folder.environment));
    if (folder.sheen) encoder.addScaled("sheen", *folder.sheen, cubemapJson(*folder.sheen));
    if (folder.fgd) encoder.addTexture("fgd.ktx2", *folder.fgd);
    if (folder.specularOcclusion) encoder.addTexture("specocc.ktx2", *folder.specularOcclusion);
    if (folder.lightmap) {
        const AtlasFacts facts{folder.lightmap->texture.shape.width,
                               int(folder.pageCount()),
                               folder.sharedMeshes,
                               folder.lightmapPadding,
                               !folder.directions.empty(),
                               !folder.shadowmasks.empty()};
        encoder.addScaled("lightmap", *folder.lightmap, lightmapJson(*folder.lightmap, facts));
    } else if (!folder.furtherPages.empty()) {
        throwError("lightmap.ktx2: is missing, and the further pages need it");
    }
    const auto directionsOf = [&](size_t page) {
        return page < folder.directions.size() ? &folder.directions[page] : nullptr;
    };
    if (folder.receivers) encoder.addReceivers("", *folder.receivers, directionsOf(0));
    for (size_t index = 0; index < folder.furtherPages.size(); ++index) {
        const LightmapPage& page = folder.furtherPages[index];
        const std::string prefix = pagePrefix(index + 1);
        encoder.addScaled(prefix + "lightmap", page.lightmap, scaledTextureJson(page.lightmap));
        encoder.addReceivers(prefix, page.receivers, directionsOf(index + 1));
    }
    for (size_t page = 0; page < folder.directions.size(); ++page)
        encoder.addDirections(pagePrefix(page), folder.directions[page]);
    for (size_t page = 0; page < folder.shadowmasks.size(); ++page)
        encoder.addTexture(pagePrefix(page) + "shadowmask.ktx2", folder.shadowmasks[page]);
    if (folder.probes) encoder.addProbes("probes", *folder.probes);
    if (folder.keyedProbes) encoder.addProbes("keyed_probes", *folder.keyedProbes);
    if (folder.reflections)
        encoder.addScaled("reflections", {folder.reflections->texture}, reflectionsJson(*folder.reflections));
    encoder.requireLoadable();
    encoder.send(files, zstandard);
}

}  // namespace bake
