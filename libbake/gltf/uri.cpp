#include "bake/gltf/uri.h"

#include <algorithm>
#include <charconv>

#include "bake/core/base64.h"
#include "bake/core/names.h"

namespace bake {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kMissing = "' is missing; put it beside the scene";

std::string unescaped(std::string_view text) {
    std::string plain;
    for (size_t i = 0; i < text.size(); ++i) {
        uint8_t byte = 0;
        const char* digits = text.data() + i + 1;
        const bool escape =
            text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        plain += escape ? char(byte) : text[i];
        if (escape) i += 2;
    }
    return plain;
}

std::optional<Path> findIgnoringCase(Path folder, const Path& relative) {
    std::error_code ignored;
    for (const Path& part : relative) {
        Path match = folder / part;
        if (!fs::exists(match, ignored)) {
            std::vector<Path> alike;
            for (const auto& entry : fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
                if (lowerCase(entry.path().filename().string()) == lowerCase(part.string()))
                    alike.push_back(entry.path().filename());
            }
            if (alike.empty()) return {};
            match = folder / std::ranges::min(alike);
        }
        folder = match;
    }
    return fs::is_regular_file(folder, ignored) ? std::optional(folder) : std::nullopt;
}

bool liesIn(const Path& file, const Path& folder) {
    std::error_code failure;
    const Path inside =
        fs::canonical(file, failure).lexically_relative(fs::canonical(folder.empty() ? "." : folder, failure));
    return !inside.empty() && *inside.begin() != "..";
}

bool isOnNetwork(const std::string& uri) {
    const size_t scheme = uri.find("://");
    return scheme != std::string::npos && scheme > 1 && !uri.starts_with("file://");
}

}  // namespace

std::optional<Path> findReferencedFile(const Path& folder, const std::string& reference) {
    std::string slashed = reference.starts_with("file://") ? reference.substr(7) : reference;
    std::ranges::replace(slashed, '\\', '/');
    const Path decoded = unescaped(slashed);
    for (const Path& relative : {decoded, Path(slashed), decoded.filename(), "textures" / decoded.filename()}) {
        if (auto found = findIgnoringCase(folder, relative)) return found;
    }
    return {};
}

void admitFile(const Path& file, const Path& scene, const Path& root, Journal& journal) {
    if (!root.empty()) {
        if (liesIn(file, root)) return;
        throw Error("it names '", file.lexically_normal(), "', which lies outside the root '", root,
                    "'; move the file inside it");
    }
    if (!liesIn(file, scene.parent_path()))
        journal.warn(concat(scene, ": '", file.lexically_normal(),
                            "' lies outside the scene's folder, and goes into the output"));
}

void admitUri(const std::string& uri, const Path& scene, const Path& root, Journal& journal) {
    if (uri.empty() || uri.starts_with("data:") || isOnNetwork(uri)) return;
    if (const std::optional<Path> file = findReferencedFile(scene.parent_path(), uri))
        admitFile(*file, scene, root, journal);
}

std::string missingFileWords(const std::string& reference) { return concat("'", reference, kMissing); }

std::string missingFileIn(const std::string& message) {
    constexpr std::string_view kOpening = ": '";
    const size_t start = message.rfind(kOpening);
    if (!message.ends_with(kMissing) || start == std::string::npos) return {};
    const size_t first = start + kOpening.size();
    return message.substr(first, message.size() - kMissing.size() - first);
}

Bytes readUri(const std::string& uri, const Path& scene, Journal& journal) {
    if (uri.starts_with("data:")) {
        const size_t comma = uri.find(',');
        if (comma == std::string::npos || !uri.substr(0, comma).ends_with(";base64"))
            throw Error("a data URI is not base64");
        return decodeBase64(std::string_view(uri).substr(comma + 1));
    }
    if (isOnNetwork(uri)) {
        throw Error("'", uri, "' is on a network, and is not fetched; put the file beside the scene");
    }
    const std::optional<Path> file = findReferencedFile(scene.parent_path(), uri);
    if (!file) throw Error(missingFileWords(uri));
    return readInput(*file, journal);
}

}  // namespace bake
