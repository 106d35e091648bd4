#include "bake/gltf/images.h"

#include "bake/gltf/uri.h"
#include "bake/image/image_file.h"

namespace bake {
namespace {

/// Null for a format that neither glTF nor an extension that the document uses allows.
const char* mimeTypeOf(ByteSpan bytes, const std::string& extensionsUsed) {
    const std::string_view text = asText(bytes);
    const auto uses = [&](const char* name) { return extensionsUsed.find(name) != std::string::npos; };
    if (isPng(bytes)) return "image/png";
    if (isJpeg(bytes)) return "image/jpeg";
    if (text.starts_with("RIFF") && uses("EXT_texture_webp")) return "image/webp";
    if (text.starts_with("\xabKTX 20") && uses("KHR_texture_basisu")) return "image/ktx2";
    if (text.starts_with("DDS ") && uses("MSFT_texture_dds")) return "image/vnd-ms.dds";
    return text.size() > 12 && text.substr(4, 4) == "ftyp" && uses("EXT_texture_avif") ? "image/avif" : nullptr;
}

/// Extensions and extras name textures in ways of their own, so any "index" counts, and any number under a key that
/// ends in "texture".
void findTextures(const Json& value, bool underTextureKey, std::set<double>& textures) {
    if (value.kind() == Json::Kind::Number && underTextureKey) textures.insert(value.number());
    if (value.kind() == Json::Kind::Array) {
        for (const Json& item : value.items()) findTextures(item, underTextureKey, textures);
    }
    if (value.kind() != Json::Kind::Object) return;
    for (const auto& [key, member] : value.members())
        findTextures(member, key == "index" || key.ends_with("texture") || key.ends_with("Texture"), textures);
}

void findNumbers(const Json& value, std::set<double>& numbers) {
    if (value.kind() == Json::Kind::Number) numbers.insert(value.number());
    if (value.kind() != Json::Kind::Array) return;
    for (const Json& item : value.items()) findNumbers(item, numbers);
}

}  // namespace

std::set<size_t> imagesInUse(const Gltf& gltf) {
    std::set<double> textures, sources;
    for (const char* list : {"materials", "meshes", "nodes", "scenes", "extensions", "extras"})
        findTextures(gltf.json[list], false, textures);
    for (size_t index = 0; index < gltf.json["textures"].size(); ++index) {
        if (!textures.contains(double(index))) continue;
        const Json& texture = gltf.json["textures"][index];
        findNumbers(texture["source"], sources);
        for (const JsonMember& extension : texture["extensions"].members())
            findNumbers(extension.value["source"], sources);
    }
    for (const Json& light : gltf.json["extensions"]["EXT_lights_image_based"]["lights"].items())
        findNumbers(light["specularImages"], sources);
    std::set<size_t> images;
    for (size_t index = 0; index < gltf.json["images"].size(); ++index) {
        if (sources.contains(double(index))) images.insert(index);
    }
    return images;
}

void blankImage(Gltf& gltf, size_t index) {
    const size_t view = addView(gltf, encodePng(Rgba8Image(1, 1, kMissingTexel)));
    gltf.json.at("images").at(index) =
        Json::object({{"name", "unused"}, {"mimeType", "image/png"}, {"bufferView", view}});
}

void embedImages(Gltf& gltf, const Path& root, Journal& journal) {
    const std::string used = gltf.json["extensionsUsed"].dump(false);
    const std::set<size_t> inUse = imagesInUse(gltf);
    for (size_t index = 0; index < gltf.json["images"].size(); ++index) {
        Json image = gltf.json["images"][index];
        const std::string uri = image["uri"].text();
        if (!inUse.contains(index) && !uri.empty() && !uri.starts_with("data:")) {
            blankImage(gltf, index);
            continue;
        }
        admitUri(uri, gltf.source, root, journal);
        const ByteSpan stored = uri.empty() ? viewBytes(gltf, image["bufferView"]) : ByteSpan();
        if (mimeTypeOf(stored, used) != nullptr && image.has("mimeType")) continue;
        const std::string name =
            uri.empty() || uri.starts_with("data:") ? image["name"].text(concat("image ", index)) : uri;
        try {
            Bytes bytes = uri.empty() ? Bytes(stored.begin(), stored.end()) : readUri(uri, gltf.source, journal);
            if (mimeTypeOf(bytes, used) == nullptr)
                bytes = namingFile(name, [&] { return encodePng(decodeRgba8(bytes)); });
            image.at("mimeType") = mimeTypeOf(bytes, used);
            image.at("bufferView") = addView(gltf, bytes);
            image.erase("uri");
            if (!image.has("name") && name == uri) image.at("name") = Path(uri).filename().string();
            gltf.json.at("images").at(index) = std::move(image);
        } catch (const Error& error) {
            journal.warn(concat(gltf.source, ": a texture is left out, and counts as mid grey: ", error.what()));
        }
    }
}

}  // namespace bake
