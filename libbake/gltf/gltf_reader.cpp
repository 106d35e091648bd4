// From the bytes of a .gltf or .glb file to a self-contained Document.
#include "bake/gltf/cone_attribute.h"
#include "bake/gltf/decompress.h"
#include "bake/gltf/document.h"
#include "bake/gltf/extensions.h"
#include "bake/gltf/hierarchy.h"
#include "bake/gltf/images.h"
#include "bake/gltf/import.h"
#include "bake/gltf/imported_maps.h"
#include "bake/gltf/uri.h"

namespace bake {
namespace {

constexpr const char* kMeshoptNames[] = {"EXT_meshopt_compression", "KHR_meshopt_compression"};

struct Container {
    Json json;
    ByteSpan chunk;
};

Container openContainer(ByteSpan bytes) {
    if (!asText(bytes).starts_with("glTF")) return {Json::parse(decodeText(bytes))};
    const auto [magic, version, length] = ByteReader(bytes).read<std::array<uint32_t, 3>>();
    if (version != 2) throw Error("it is glTF ", version, "; export it as glTF 2.0");
    ByteReader reader(ByteReader(bytes).take(length));
    reader.take(12);
    Container container;
    while (reader.remaining() > 0) {
        const auto size = reader.read<uint32_t>();
        const std::string_view type = asText(reader.take(4));
        const ByteSpan chunk = reader.take(size);
        if (type == "JSON" && container.json.null()) container.json = Json::parse(decodeText(chunk));
        if (type.starts_with("BIN") && container.chunk.empty()) container.chunk = chunk;
    }
    return container;
}

const Json& meshoptOf(const Json& owner) {
    const Json& extensions = owner["extensions"];
    return extensions[kMeshoptNames[extensions.has(kMeshoptNames[0]) ? 0 : 1]];
}

struct Range {
    size_t offset, size;
};

/// Joins the buffers into one, and returns where each lies.
std::vector<Range> joinBuffers(Gltf& gltf, ByteSpan chunk, const Path& root, Journal& journal) {
    std::vector<Range> ranges;
    for (const Json& buffer : gltf.json["buffers"].items()) {
        padTo(gltf.binary, 4);
        const size_t start = gltf.binary.size();
        const size_t size = meshoptOf(buffer)["fallback"].flag() ? 0 : buffer["byteLength"].index();
        const std::string uri = size > 0 ? buffer["uri"].text() : "";
        admitUri(uri, gltf.source, root, journal);
        const Bytes external = uri.empty() ? Bytes() : readUri(uri, gltf.source, journal);
        const ByteSpan bytes = uri.empty() ? (ranges.empty() ? chunk : ByteSpan()) : external;
        if (bytes.size() < size) {
            throw Error(uri.empty() || uri.starts_with("data:") ? concat("buffer ", ranges.size()) : uri,
                        " is cut off: it has ", bytes.size(), " of ", size, " bytes");
        }
        appendBytes(gltf.binary, bytes.first(size));
        ranges.push_back({start, size});
    }
    return ranges;
}

Range locate(const Json& view, const std::vector<Range>& buffers) {
    const size_t buffer = view["buffer"].index();
    const size_t offset = view["byteOffset"].index(0);
    const size_t size = view["byteLength"].index();
    if (buffer >= buffers.size() || offset + size > buffers[buffer].size)
        throw Error("a buffer view reaches past its buffer");
    return {buffers[buffer].offset + offset, size};
}

void rebaseViews(Gltf& gltf, const std::vector<Range>& buffers) {
    for (Json& view : gltf.json.at("bufferViews").editItems()) {
        const Json meshopt = meshoptOf(view);
        Range range = locate(meshopt.null() ? view : meshopt, buffers);
        if (!meshopt.null()) {
            const Bytes plain = decodeMeshopt(meshopt, ByteSpan(gltf.binary).subspan(range.offset, range.size));
            padTo(gltf.binary, 4);
            range = {gltf.binary.size(), plain.size()};
            appendBytes(gltf.binary, plain);
            for (const char* name : kMeshoptNames) view.at("extensions").erase(name);
            if (view["extensions"].members().empty()) view.erase("extensions");
        }
        view.at("buffer") = 0;
        view.at("byteOffset") = range.offset;
        view.at("byteLength") = range.size;
    }
    for (const char* name : kMeshoptNames) forgetExtension(gltf, name);
}

void scaleLights(Gltf& gltf, float strength) {
    if (strength == 1 || !gltf.json["extensions"]["KHR_lights_punctual"].has("lights")) return;
    for (Json& light : gltf.json.at("extensions").at("KHR_lights_punctual").at("lights").editItems())
        light.at("intensity") = double(light["intensity"].real(1)) * strength;
}

bool looksLikeGltf(ByteSpan bytes, const Path& path) {
    const std::string extension = lowerExtension(path);
    const size_t first = asText(bytes).find_first_not_of(std::string_view(" \t\r\n\xEF\xBB\xBF\xFF\xFE\0", 10));
    return asText(bytes).starts_with("glTF") || extension == ".gltf" || extension == ".glb" ||
           (first < bytes.size() && bytes[first] == '{');
}

/// The first version is another format, whose text form Assimp reads. It keeps its meshes by name, not in a list.
bool isGltf1(ByteSpan bytes) try {
    const Json json = Json::parse(decodeText(bytes));
    return json["meshes"].kind() == Json::Kind::Object && !json["asset"]["version"].dump().starts_with("\"2");
} catch (const Error&) {
    return false;
}

}  // namespace

Document::Document(Gltf gltf) : gltf_(std::make_unique<Gltf>(std::move(gltf))) {}
Document::Document(Document&&) noexcept = default;
Document& Document::operator=(Document&&) noexcept = default;
Document::~Document() = default;

Document parseGltf(ByteSpan bytes, const Path& path, Journal& journal) { return parseGltf(bytes, path, {}, journal); }

Document parseGltf(ByteSpan bytes, const Path& path, const ReadSettings& settings, Journal& journal) {
    return namingFile(path, [&] {
        Container container = openContainer(bytes);
        Gltf gltf{std::move(container.json), {}, path};
        const Json& version = gltf.json["asset"]["version"];
        if (version.kind() != Json::Kind::String || !version.text().starts_with("2"))
            throw Error("it is not glTF 2.0; export it again as that");
        warnOfUnreadExtensions(gltf, journal);
        requireTriangleLimit(gltf);
        rebaseViews(gltf, joinBuffers(gltf, container.chunk, settings.root, journal));
        decodeDraco(gltf);
        expandGpuInstances(gltf);
        recoverCones(gltf, journal);
        embedImages(gltf, settings.root, journal);
        scaleLights(gltf, settings.lightStrength);
        return Document(std::move(gltf));
    });
}

Document readDocument(const Path& path, Journal& journal) { return readDocument(path, {}, journal); }

Document readDocument(const Path& path, const ReadSettings& settings, Journal& journal) {
    const Stage stage(journal, "read scene");
    const Bytes bytes = readInput(path, journal);
    try {
        if (looksLikeGltf(bytes, path)) return parseGltf(bytes, path, settings, journal);
    } catch (const Error&) {
        if (!isGltf1(bytes)) throw;
    }
    const Bytes converted = namingFile(path, [&] { return importAsGlb(path, settings.root, journal); });
    Document document = parseGltf(converted, path, settings, journal);
    packImportedMaps(document.gltf(), journal);
    dropMissingImages(document);
    return document;
}

}  // namespace bake
