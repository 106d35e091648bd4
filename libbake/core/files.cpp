#include "bake/core/files.h"

#include <iconv.h>

#include <cerrno>
#include <cstdio>
#include <memory>

#include "bake/core/names.h"
#include "bake/core/parallel.h"

namespace bake {
namespace {

std::string fromUtf16(std::string source, const char* encoding) {
    const std::unique_ptr<void, decltype(&iconv_close)> converter(iconv_open("UTF-8", encoding), iconv_close);
    std::string text(source.size() * 2, '\0');
    char *in = source.data(), *out = text.data();
    size_t inLeft = source.size(), outLeft = text.size();
    if (iconv(converter.get(), &in, &inLeft, &out, &outLeft) == size_t(-1)) {
        throw Error("the UTF-16 text is damaged or cut off; save it as UTF-8");
    }
    text.resize(text.size() - outLeft);
    return text;
}

}  // namespace

Bytes readFile(const Path& path) {
    std::error_code failure;
    const auto status = std::filesystem::status(path, failure);
    if (failure) throw Error(path.string(), ": cannot be read: ", failure.message());
    if (is_directory(status)) throw Error(path.string(), ": is a folder, not a file");
    if (!is_regular_file(status)) throw Error(path.string(), ": is not a regular file");

    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), std::fclose);
    if (!file) throw Error(path.string(), ": cannot be read: ", std::strerror(errno));
    Bytes bytes = zerosInParallel<uint8_t>(std::filesystem::file_size(path));
    if (!bytes.empty() && std::fread(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) {
        throw Error(path.string(), ": could not be read to its end");
    }
    return bytes;
}

Bytes readInput(const Path& path, Journal& journal) {
    Bytes bytes = readFile(path);
    if (bytes.empty()) throw Error(path.string(), ": the file is empty");
    journal.noteInput(path);
    return bytes;
}

std::string decodeText(ByteSpan bytes) {
    const std::string_view text = asText(bytes);
    if (text.starts_with("\xEF\xBB\xBF")) return std::string(text.substr(3));
    if (text.starts_with("\xFF\xFE")) return fromUtf16(std::string(text.substr(2)), "UTF-16LE");
    if (text.starts_with("\xFE\xFF")) return fromUtf16(std::string(text.substr(2)), "UTF-16BE");
    // With no mark, UTF-16 shows by the zero half of its first characters, which are ASCII in every format read here.
    if (text.size() >= 4 && text[0] && !text[1] && text[2] && !text[3]) return fromUtf16(std::string(text), "UTF-16LE");
    if (text.size() >= 4 && !text[0] && text[1] && !text[2] && text[3]) return fromUtf16(std::string(text), "UTF-16BE");
    return std::string(text);
}

std::string lowerExtension(const Path& path) { return lowerCase(path.extension().string()); }

}  // namespace bake
