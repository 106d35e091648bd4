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

/// The format ends at 65024, and an app knows of no factor beside it. A sun past that is spread over the texels around
/// it. The rough levels have room for a wide spot, as the lobe is wider still; only if that will not do is all scaled.
constexpr double kWideSpot = 0.01;

bool isRough(std::span<const CubeMap> levels, size_t index) {
    // From here on, the roughness is at least 0.13.
    constexpr int kLargestRoughSide = 128;
    return index > 0 && levels[index].size <= kLargestRoughSide;
}

/// Filament has one intensity for the levels and the harmonics, so they share it.
float scaleOf(std::span<const CubeMap> levels) {
    float scale = 1;
    for (size_t index = 0; index < levels.size(); ++index) {
        if (isRough(levels, index))
            scale = std::max(scale, scaleToSpill(levels[index], infoOf(kFormat).largest, kWideSpot));
    }
    return scale;
}

/// In a sharp level a wide spot would show as a swollen sun, so there it is clipped. Returns whether any was.
bool fitToFormat(std::span<CubeMap> levels, float scale) {
    const float limit = infoOf(kFormat).largest * scale;
    bool clipped = false;
    for (size_t index = 0; index < levels.size(); ++index) {
        if (isRough(levels, index) || scaleToSpill(levels[index], limit) == 1) {
            spillExcess(levels[index], limit);
        } else {
            for (Vec3& texel : levels[index].texels) texel = min(texel, Vec3::all(limit));
            clipped = true;
        }
    }
    return clipped;
}

Texture encodeLevels(std::span<const CubeMap> levels, float scale, Journal& journal) {
    // Rounding to its six bits loses half a percent.
    constexpr double kTolerableError = 0.03;
    TexelView texels{{levels[0].size, levels[0].size, 0, 6}};
    for (const CubeMap& level : levels) texels.levels.push_back(asFloats(level.texels));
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
    std::array skybox{skyboxOf(master, levels[0], settings.skyboxBlur, journal)};

    const float scale = scaleOf(levels);
    const bool mirrorClipped = fitToFormat(levels, scale);
    const bool skyboxClipped = fitToFormat(skybox, scale);
    IrradianceSh sh = environment.sh;
    for (Vec3& term : sh) term = term / scale;
    if (scale != 1) {
        journal.warn(concat("the sky is too bright for Filament's 11-bit floats, and is divided by ", scale,
                            "; multiply the intensities of the indirect light and the skybox by that"));
    }
    warnOfMissingSun(environment, scale, journal);

    journal.count("scale", scale);
    output.summary.push_back(concat("Indirect light: ", levels.size(), " levels from ", levels[0].size, " to ",
                                    kLastSide, " texels a face. Skybox: ", skybox[0].size));
    if (mirrorClipped || skyboxClipped) {
        output.summary.push_back(concat("The sun is clipped at ", infoOf(kFormat).largest,
                                        " where it is sharp; rough reflections and diffuse light have all of it"));
    }
    output.write(settings.name + "_ibl.ktx", encodeAsCmgen(encodeLevels(levels, scale, journal), harmonicsKey(sh)));
    output.write(settings.name + "_skybox.ktx", encodeAsCmgen(encodeLevels(skybox, scale, journal), {}));
    output.write("sh.txt", asBytes(harmonicsFile(sh)));
    if (master.document || master.baked.lightmap)
        output.summary.emplace_back("Not shown: the scene and its baked light; Filament has no lightmaps built in");
}

}  // namespace bake
