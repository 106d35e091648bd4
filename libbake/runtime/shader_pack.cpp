#include "bake/runtime/shader_pack.h"

#include <filesystem>

#include "bake/format/error.h"

namespace bake {

std::string shaderSource(const std::string& name, std::span<const std::string> options) {
    constexpr std::string_view kInclude = "\n#include \"";
    std::string source(shaderFile(name));
    if (source.empty()) throwError("the shader pack has no file ", name);
    for (size_t line = source.find(kInclude); line != std::string::npos; line = source.find(kInclude, line)) {
        const size_t first = line + kInclude.size(), end = source.find('"', first);
        const auto included = std::filesystem::path(name).parent_path() / source.substr(first, end - first);
        source.replace(line + 1, end - line, shaderSource(included.lexically_normal().generic_string()));
    }
    for (const std::string& option : options) source.insert(source.find('\n') + 1, concat("#define ", option, "\n"));
    return source;
}

const char* mipFunctionOf(MipMapping mapping, LobeKind lobe) {
    constexpr const char* kFunctions[] = {"bake_mipUnreal", "bake_mipFilament", "bake_mipUnity", "bake_mipLinear"};
    const bool blended = mapping == MipMapping::Unreal && lobe == LobeKind::Ggx;
    return blended ? "bake_mipUnrealBlended" : kFunctions[int(mapping)];
}

}  // namespace bake
