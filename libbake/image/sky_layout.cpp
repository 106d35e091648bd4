#include "bake/image/sky_layout.h"

#include "bake/format/error.h"
#include "bake/format/limits.h"
#include "bake/image/cube_seams.h"
#include "bake/image/exr.h"

namespace bake {
namespace {

/// A cross is a belt of four cells, with one cell from each of the two lanes beside it: its arms. In the usual cross,
/// both arms are at the belt's second cell.
constexpr int kUsualArm = 1;
using Arms = std::array<int, 2>;

class Cross {
public:
    Cross(const Image& picture, bool wide) : picture_(picture), wide_(wide), size_(picture.width / (wide ? 4 : 3)) {}

    /// How many cells of a lane have the same plain colour, and the last cell that does not.
    struct Lane {
        int empty = 0;
        std::optional<int> other;
    };

    Lane lane(int which) const {
        std::array<std::optional<Vec3>, 4> colors;
        for (int cell = 0; cell < 4; ++cell) {
            const int column = wide_ ? cell : 2 * which, row = wide_ ? 2 * which : cell;
            const auto first = size_t(&picture_.at(column * size_, row * size_) - picture_.pixels.data());
            colors[cell] = plainColorOf(std::span(picture_.pixels).subspan(first), picture_.width, size_);
        }
        Lane best;
        for (const std::optional<Vec3>& background : colors) {
            if (!background) continue;
            Lane trial;
            for (int cell = 0; cell < 4; ++cell) {
                if (colors[cell] &&
                    maxComponent(abs(*colors[cell] - *background)) <= kSameColor * maxComponent(*background)) {
                    ++trial.empty;
                } else {
                    trial.other = cell;
                }
            }
            if (trial.empty > best.empty) best = trial;
        }
        return best;
    }

    CubeMap faces(Arms arms) const { return wide_ ? wideFaces(arms) : tallFaces(arms); }

private:
    static constexpr float kSameColor = 0.02f;

    void copyCell(int column, int row, int face, CubeMap& cube) const {
        for (int y = 0; y < size_; ++y)
            std::copy_n(&picture_.at(column * size_, row * size_ + y), size_, &cube.at({face, 0, y}));
    }

    /// A pole that hangs from the next side along is a quarter turn further round.
    CubeMap wideFaces(Arms arms) const {
        CubeMap cube = cutFaces(picture_, CubeLayout::HorizontalCross);
        if (arms == Arms{kUsualArm, kUsualArm}) return cube;
        copyCell(arms[0], 0, 2, cube);
        copyCell(arms[1], 2, 3, cube);
        return arranged(cube, {.turns = {0, 0, kUsualArm - arms[0], arms[1] - kUsualArm}});
    }

    /// The cell between the arms is +Z, and the belt runs on from there.
    CubeMap tallFaces(Arms arms) const {
        CubeMap cube(size_);
        copyCell(0, arms[0], 1, cube);
        copyCell(2, arms[1], 0, cube);
        constexpr int kBelt[] = {4, 3, 5, 2};
        for (int step = 0; step < 4; ++step) copyCell(1, (arms[0] + step) % 4, kBelt[step], cube);
        return arranged(cube, {.turns = {arms[0] - arms[1], 0, 0, 0, 0, 2}});
    }

    const Image& picture_;
    bool wide_;
    int size_;
};

/// Nothing if the picture is no cross.
std::optional<Arms> findArms(const Cross& cross) {
    const std::array lanes{cross.lane(0), cross.lane(1)};
    if (lanes[0].empty >= 3 && lanes[1].empty >= 3) {
        const int first = lanes[0].other.value_or(lanes[1].other.value_or(kUsualArm));
        return Arms{first, lanes[1].other.value_or(first)};
    }
    // The unused cells hold something: a logo, smeared borders, or the rest of a panorama.
    for (const int arm : {kUsualArm, 2, 0, 3}) {
        if (findSeams(cross.faces({arm, arm})).open == 0) return Arms{arm, arm};
    }
    if (lanes[0].empty >= 2 && lanes[1].empty >= 2) return Arms{kUsualArm, kUsualArm};
    return {};
}

Environment fromCross(Picture& picture, bool wide) {
    const Cross cross(picture.image, wide);
    const std::optional<Arms> arms = findArms(cross);
    if (!arms) {
        picture.doubts.emplace_back(
            "it has the shape of a cross, but no empty cells and no faces that join, so it is read as an equirect");
        return {std::move(picture.image)};
    }
    if (*arms != Arms{kUsualArm, kUsualArm})
        picture.doubts.emplace_back(
            "the arms of its cross are not at the second cell, so which way it faces is a guess");
    return environmentOfFaces(cross.faces(*arms), PictureLayout::Auto, picture.doubts);
}

int tellingSeams(const CubeMap& faces) {
    const Seams seams = findSeams(faces);
    return seams.open - seams.openAtPlain;
}

Environment fromOpenExrCube(Picture& picture, PictureLayout wanted) {
    Image& column = picture.image;
    if (column.height != 6 * column.width) throw Error("its envmap attribute says cube, but it is not 1:6");
    requireFaceSize(column.width);
    // Resampling would spread a bad pixel.
    if (const size_t repaired = repairPixels(column.pixels, column.width); repaired > 0)
        picture.doubts.push_back(repairedPixelsMessage(repaired));
    CubeMap cube = cubeFromOpenExr(column);
    if (wanted == PictureLayout::Cube || tellingSeams(cube) == 0) return {{}, std::move(cube)};
    const CubeMap strip = cutFaces(column, CubeLayout::VerticalStrip);
    if (tellingSeams(strip) == 0) {
        picture.doubts.emplace_back(
            "its envmap attribute says OpenEXR's cube, but its faces join only as a strip, and are read so");
        return {{}, reoriented(strip, true, 0)};
    }
    picture.doubts.emplace_back("its faces are read in OpenEXR's cube layout, but their edges do not meet");
    return {{}, std::move(cube)};
}

}  // namespace

void requireFaceSize(int size) {
    if (size > kMaxCubeFaceSide) throw Error("its faces of ", size, " pixels are past the limit of ", kMaxCubeFaceSide);
}

Environment environmentOfFaces(const CubeMap& faces, PictureLayout wanted, std::vector<std::string>& doubts) {
    if (wanted == PictureLayout::Cube) return {{}, reoriented(faces, true, 0)};
    const Arrangement best = bestArrangement(faces);
    if (best != Arrangement{}) {
        const bool quake = best.source == std::array{1, 0, 2, 3, 4, 5};
        doubts.push_back(concat("its faces join only in another layout",
                                quake ? ", with right and left exchanged as in Quake's," : ",",
                                " so they are moved or turned to meet"));
        return {{}, reoriented(arranged(faces, best), true, 0)};
    }
    if (const int open = tellingSeams(faces); open > 0)
        doubts.push_back(concat("its faces do not meet at ", open, " of their 12 edges; check their order and layout"));
    return {{}, reoriented(faces, true, 0)};
}

Environment environmentOfPicture(Picture& picture, PictureLayout wanted) {
    Image& image = picture.image;
    if (picture.projection == Projection::Cubemap) return {{}, cutFaces(image, CubeLayout::VerticalStrip)};
    if (wanted == PictureLayout::Equirect) return {std::move(image)};
    if (picture.projection == Projection::OpenExrCube) return fromOpenExrCube(picture, wanted);
    const auto twoToOne = [&](float width) {
        return std::abs(width - 2 * float(image.height)) <= float(image.height) / 25;
    };
    if (wanted == PictureLayout::Auto &&
        (twoToOne(float(image.width)) || twoToOne(float(image.width) * picture.pixelAspect))) {
        if (hasOpenSeam(image))
            picture.doubts.emplace_back("it is read as an equirect, but its left and right edges do not meet");
        return {std::move(image)};
    }
    for (const CubeLayout layout : {CubeLayout::HorizontalCross, CubeLayout::VerticalCross, CubeLayout::HorizontalStrip,
                                    CubeLayout::VerticalStrip}) {
        const auto [columns, rows] = cellsOf(layout);
        if (image.width % columns != 0 || image.width / columns * rows != image.height) continue;
        requireFaceSize(image.width / columns);
        const bool cross = layout == CubeLayout::HorizontalCross || layout == CubeLayout::VerticalCross;
        if (cross && wanted == PictureLayout::Auto) return fromCross(picture, layout == CubeLayout::HorizontalCross);
        return environmentOfFaces(cutFaces(image, layout), wanted, picture.doubts);
    }
    if (wanted == PictureLayout::Cube) throw Error(concat(image.width, " x ", image.height), " is no cross or strip");
    if (picture.projection == Projection::Equirect) return {std::move(image)};
    throw Error(concat(image.width, " x ", image.height), " could be a stretched equirect or a part of a sky, and is ",
                "no cross or strip; if it covers the whole sphere, say --layout equirect");
}

}  // namespace bake
