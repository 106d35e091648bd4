#include "bake/image/environment_file.h"

#include <cctype>

#include "bake/core/names.h"
#include "bake/image/exr.h"
#include "bake/image/image_file.h"
#include "bake/image/sky_layout.h"
#include "bake/image/texture_file.h"

namespace bake {
namespace {

// The first column is used in messages.
const std::vector<std::string_view> kFaceNames[] = {
    {"px", "posx", "xpos", "positivex", "+x", "x+", "right", "rt"},
    {"nx", "negx", "xneg", "negativex", "-x", "x-", "left", "lf"},
    {"py", "posy", "ypos", "positivey", "+y", "y+", "top", "up"},
    {"ny", "negy", "yneg", "negativey", "-y", "y-", "bottom", "down", "dn"},
    {"pz", "posz", "zpos", "positivez", "+z", "z+", "front", "ft"},
    {"nz", "negz", "zneg", "negativez", "-z", "z-", "back", "bk"},
};

/// The face whose longest name ends the file's stem, or -1.
int faceNamedBy(const Path& file) {
    const std::string stem = lowerCase(file.stem().string());
    std::string letters = stem;
    std::erase_if(letters, [](unsigned char letter) { return std::isalnum(letter) == 0; });
    int found = -1;
    size_t longest = 0;
    for (int face = 0; face < 6; ++face) {
        for (const std::string_view name : kFaceNames[face]) {
            if ((stem.ends_with(name) || letters.ends_with(name)) && name.size() > longest) {
                found = face;
                longest = name.size();
            }
        }
    }
    const bool numbered = !stem.empty() && stem.back() >= '0' && stem.back() <= '5';
    return found < 0 && numbered ? stem.back() - '0' : found;
}

Picture readPicture(const Path& path, Journal& journal) {
    if (std::optional<Picture> picture = streamExrPicture(path)) {
        journal.noteInput(path);
        return std::move(*picture);
    }
    const Bytes bytes = readInput(path, journal);
    return namingFile(path, [&] {
        return isTextureFile(bytes) ? pictureOfTexture(decodeWithSidecar(bytes, path, journal), bytes)
                                    : decodePicture(bytes);
    });
}

void warnOf(const std::vector<std::string>& doubts, const Path& path, Journal& journal) {
    for (const std::string& doubt : doubts) journal.warn(concat(path, ": ", doubt));
}

CubeMap readFaces(const Path& folder, Journal& journal) {
    CubeMap cube;
    for (const Path& file : findFaceFiles(folder)) {
        const Picture picture = readPicture(file, journal);
        warnOf(picture.doubts, file, journal);
        const Image& face = picture.image;
        namingFile(file, [&] { requireFaceSize(face.width); });
        if (cube.size == 0) cube.size = face.width;
        if (face.width != cube.size || face.height != cube.size) {
            throw Error(file.string(), ": is ", face.width, " x ", face.height, "; the faces must be equal squares");
        }
        cube.texels.insert(cube.texels.end(), face.pixels.begin(), face.pixels.end());
    }
    return cube;
}

Environment readAsStored(const Path& path, PictureLayout layout, Journal& journal) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) {
        std::vector<std::string> doubts;
        Environment environment = environmentOfFaces(readFaces(path, journal), layout, doubts);
        warnOf(doubts, path, journal);
        return environment;
    }
    Picture picture = readPicture(path, journal);
    Environment environment = namingFile(path, [&] { return environmentOfPicture(picture, layout); });
    warnOf(picture.doubts, path, journal);
    return environment;
}

void multiply(std::span<Vec3> pixels, int width, float factor) {
    for (Vec3& pixel : pixels) pixel *= factor;
    // Holds the products to what can be summed.
    repairPixels(pixels, width);
}

}  // namespace

std::array<Path, 6> findFaceFiles(const Path& folder) {
    std::vector<Path> files;
    std::error_code failure;
    for (const auto& entry : std::filesystem::directory_iterator(folder, failure)) {
        const std::string extension = lowerExtension(entry.path());
        const bool aside =
            extension == ".meta" || extension == ".import" || extension == ".txt" || extension == ".json";
        if (entry.is_regular_file() && !aside && !entry.path().filename().string().starts_with('.'))
            files.push_back(entry);
    }
    if (failure) throw Error(folder.string(), ": cannot be read: ", failure.message());
    std::ranges::sort(files);
    std::array<Path, 6> faces;
    for (const Path& file : files) {
        const int face = faceNamedBy(file);
        if (face < 0) continue;
        if (!faces[face].empty()) {
            throw Error(folder.string(), ": both ", faces[face].filename(), " and ", file.filename(), " could be face ",
                        kFaceNames[face][0], "; keep one set of six in the folder");
        }
        faces[face] = file;
    }
    for (size_t face = 0; face < 6; ++face) {
        if (faces[face].empty()) {
            throw Error(folder.string(), ": face ", kFaceNames[face][0],
                        " is missing; name the six files px, nx, py, ny, pz and nz");
        }
    }
    return faces;
}

Environment readEnvironment(const Path& path, const EnvironmentSettings& settings, Journal& journal) {
    const Stage stage(journal, "read environment");
    Environment environment = readAsStored(path, settings.layout, journal);
    Image& equirect = environment.equirect;
    const size_t repaired =
        repairPixels(equirect.pixels, equirect.width) + repairPixels(environment.cube.texels, environment.cube.size);
    if (repaired > 0) journal.warn(concat(path, ": ", repairedPixelsMessage(repaired)));
    journal.count("repaired_pixels", double(repaired));
    if (settings.strength != 1) {
        multiply(equirect.pixels, equirect.width, settings.strength);
        multiply(environment.cube.texels, environment.cube.size, settings.strength);
    }
    environment.turns = std::fmod(settings.rotateDegrees, 360.0) / 360;
    if (!settings.mirror) return environment;
    if (environment.cube.size > 0) return {{}, reoriented(environment.cube, true, 0), environment.turns};
    // Reversing the rows negates Z; half a turn makes that X.
    for (int y = 0; y < equirect.height; ++y) std::reverse(&equirect.at(0, y), &equirect.at(0, y) + equirect.width);
    environment.turns += 0.5;
    return environment;
}

}  // namespace bake
