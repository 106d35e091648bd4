#include "bake/export/filament.h"

#include <bit>
#include <charconv>

#include "bake/export/sky.h"
#include "bake/export/spill.h"
#include "bake/ibl/prefilter.h"
#include "bake/ibl/tree_filter.h"
#include "bake/image/ktx1.h"
#include "bake/image/texel_codec.h"
#include "bake/image/texture_file.h"

namespace bake {
namespace {

constexpr PixelFormat kFormat = PixelFormat::R11g11b10f;
/// Filament takes the file's last level for roughness 1, and cmgen ends at this side.
constexpr int kLastSide = 16;

std::vector<CubeMap> levelsOf(const BakedCubemap& environment, Journal& journal) {
    CubeMap sky = sharpSky(environment);
    const int size = std::max(int(std::bit_ceil(unsigned(sky.size))), 2 * kLastSide);
    const auto count = size_t(std::bit_width(unsigned(size / kLastSide)));
    std::vector<CubeMap> levels;
    if (environment.mapping == MipMapping::Filament && size == sky.size && environment.texture.levels.size() >= count) {
        for (size_t level = 0; level < count; ++level) levels.push_back(cubeOfLevel(environment, level));
        return levels;
    }
    levels = prefilter({.cube = std::move(sky)}, {.size = size, .mapping = MipMapping::Filament}, journal).mips;
    levels.resize(count);
    return levels;
}

/// The folder's own skybox if it has one, which may be sharper and has its sun.
CubeMap skyboxOf(const Master& master, const CubeMap& mirror, float blur, Journal& journal) {
    CubeMap sky = mirror;
    if (const Path file = master.folder / "skybox.ktx2"; std::filesystem::exists(file)) {
        const ScaledTexture stored = decodeWithSidecar(readInput(file, journal), file, journal);
        if (stored.texture.shape.faces != 6) throw Error("skybox.ktx2 is no cubemap");
        sky = cubeOfLevel(stored, 0);
    }
    if (blur == 0) return sky;
    const Stage stage(journal, "blur skybox");
    // As prefilter() does, so that a narrow lobe meets enough texels.
    constexpr int kLeastSourceSide = 256;
    const CubeMap source = resized(sky, std::max(mirror.size, kLeastSourceSide));
    return TreeFilter(source).apply({LobeKind::Ggx, blur}, mirror.size);
}

/// With a point and no exponent, which is all that Filament's readers take.
std::string decimal(float value) {
    constexpr int kDecimals = 15;
    std::array<char, 64> text{};
    char* end = std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::fixed, kDecimals).ptr;
    return {text.data(), end};
}

std::string harmonicsKey(const IrradianceSh& sh) {
    std::string text;
    for (const Vec3 term : sh) text += concat(decimal(term.x), ' ', decimal(term.y), ' ', decimal(term.z), '\n');
    return text;
}

std::string harmonicsFile(const IrradianceSh& sh) {
    constexpr std::array kBands{"L00", "L1-1", "L10", "L11", "L2-2", "L2-1", "L20", "L21", "L22"};
    const auto column = [](float value) { return concat(std::signbit(value) ? "" : " ", decimal(value)); };
    std::string text;
    for (size_t i = 0; i < sh.size(); ++i) {
        text += concat('(', column(sh[i].x), ", ", column(sh[i].y), ", ", column(sh[i].z), "); // ", kBands[i],
                       ", irradiance, pre-scaled base\n");
    }
    return text;
}

/// cmgen departs from the standard: it states the internal format as the type and as the base format too, and a type of
/// one byte. Filament aborts on anything else.
Bytes encodeAsCmgen(const Texture& texture, const std::string& harmonics) {
    constexpr size_t kTypeAt = 16;
    constexpr size_t kKeysLengthAt = 60;
    const Bytes standard = encodeKtx1(texture);
    const PixelFormatInfo& info = infoOf(kFormat);
    const std::array<uint32_t, 5> formats{info.glInternal, 1, info.glFormat, info.glInternal, info.glInternal};
    Bytes keys;
    if (!harmonics.empty()) {
        const std::string pair = concat("sh", '\0', harmonics, '\0');
        appendValue(keys, uint32_t(pair.size()));
        appendBytes(keys, asBytes(pair));
        padTo(keys, 4);
    }
    Bytes file(standard.begin(), standard.begin() + kKeysLengthAt);
    std::memcpy(&file[kTypeAt], formats.data(), sizeof(formats));
    appendValue(file, uint32_t(keys.size()));
    appendBytes(file, keys);
    appendBytes(file, ByteSpan(standard).subspan(kKeysLengthAt + sizeof(uint32_t)));
    return file;
}

Texture encodeLevels(std::vector<CubeMap> levels, float scale, Journal& journal) {
    // Rounding to its six bits loses half a percent.
    constexpr double kTolerableError = 0.03;
    TexelView texels{{levels[0].size, levels[0].size, 0, 6}};
    for (CubeMap& level : levels) {
        spillExcess(level, infoOf(kFormat).largest * scale);
        texels.levels.push_back(asFloats(level.texels));
    }
    Texture texture = encodeTexels(texels, kFormat, scale);
    if (encodingError(texels, texture, scale) > kTolerableError)
        journal.warn("the sky is too dim for Filament's 11-bit floats; prefilter it at a greater strength");
    return texture;
}

void warnOfMissingSun(const BakedCubemap& environment, float scale, Journal& journal) {
    if (environment.sunIlluminance == Vec3{}) return;
    const auto triple = [](Vec3 v) { return concat('(', v.x, ", ", v.y, ", ", v.z, ')'); };
    const float peak = maxComponent(environment.sunIlluminance);
    journal.warn(concat("the sun was extracted, so it is not in this light; add a directional light along ",
                        triple(-environment.sunDirection), ", of colour ", triple(environment.sunIlluminance / peak),
                        " and ", peak / scale, " times the indirect light's intensity"));
}

}  // namespace

void exportFilament(Master& master, const ExportSettings& settings, ExportOutput& output, Journal& journal) {
    if (!master.baked.environment) throw Error("it has no env.ktx2, and an environment is all that Filament takes");
    const BakedCubemap& environment = *master.baked.environment;
    std::vector<CubeMap> levels = levelsOf(environment, journal);
    CubeMap skybox = skyboxOf(master, levels[0], settings.skyboxBlur, journal);

    // Filament has one intensity for the levels and the harmonics, so they share one scale.
    float scale = scaleToSpill(skybox, infoOf(kFormat).largest);
    for (const CubeMap& level : levels) scale = std::max(scale, scaleToSpill(level, infoOf(kFormat).largest));
    IrradianceSh sh = environment.sh;
    for (Vec3& term : sh) term = term / scale;
    if (scale != 1) {
        journal.warn(concat("the sky is too bright for Filament's 11-bit floats, and is divided by ", scale,
                            "; multiply the intensities of the indirect light and the skybox by that"));
    }
    warnOfMissingSun(environment, scale, journal);

    journal.count("scale", scale);
    output.summary.push_back(concat("Indirect light: ", levels.size(), " levels from ", levels[0].size, " to ",
                                    kLastSide, " texels a face. Skybox: ", skybox.size));
    output.write(settings.name + "_ibl.ktx",
                 encodeAsCmgen(encodeLevels(std::move(levels), scale, journal), harmonicsKey(sh)));
    output.write(settings.name + "_skybox.ktx", encodeAsCmgen(encodeLevels({std::move(skybox)}, scale, journal), {}));
    output.write("sh.txt", asBytes(harmonicsFile(sh)));
    if (master.document || master.baked.lightmap)
        output.summary.emplace_back("Not shown: the scene and its baked light; Filament has no lightmaps built in");
}

}  // namespace bake
