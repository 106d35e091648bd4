#include "common/config_file.h"

#include <algorithm>

#include "bake/core/names.h"
#include "bake/core/toml.h"

namespace bake {
namespace {

void applyEntry(const TomlValue& entry, const Path& folder, Flags& flags) {
    std::string key = entry.key;
    std::ranges::replace(key, '_', '-');
    std::vector<std::string> known;
    for (Flag& flag : flags.all()) {
        known.push_back(flag.key());
        if (known.back() != key || key == "config") continue;
        if (flag.given) return;
        const bool many = entry.kind == TomlValue::Kind::Array && flag.kind == Flag::Kind::List;
        for (const TomlValue& value : many ? std::span(entry.children) : std::span(&entry, 1)) {
            if (!value.scalar()) throw Error(entry.key, " takes a single value");
            namingFile(entry.key, [&] {
                flag.set(flag.kind == Flag::Kind::File ? (folder / typedPath(value.text, folder)).string()
                                                       : value.text);
            });
        }
        flag.given = true;
        return;
    }
    std::erase(known, "config");
    throw Error("unknown key '", entry.key, "'", suggestion(key, known));
}

}  // namespace

void applyConfigFile(const Path& path, ByteSpan bytes, Flags& flags) {
    const TomlValue table = namingFile(path, [&] { return parseToml(bytes); });
    for (const TomlValue& entry : table.children) {
        namingFile(concat(path, ": line ", entry.line), [&] { applyEntry(entry, path.parent_path(), flags); });
    }
}

}  // namespace bake
