#include "bake/image/cube_seams.h"

#include <numeric>

namespace bake {
namespace {

// Steps are differences of logarithms, averaged along an edge, so exposure does not matter and a sun does not decide.
// Where faces join, the step across their edge is about the step between the two outer rows of either face.

/// An edge is open if its step is this many times the step inside the faces, plus kVisibleStep.
constexpr float kOpenRatio = 3;
/// Less than this is the rounding and ringing of an 8-bit or lossy file.
constexpr float kVisibleStep = 0.04f;
/// Another arrangement wins only with less than this share of the step, over the edges that it changes.
constexpr float kClearlyBetter = 0.5f;
/// Runs of pixels along an edge are averaged, against noise and stars.
constexpr int kRuns = 32;
constexpr int kLeastSize = 4;

Vec3 sound(Vec3 color) { return isFinite(color) ? min(max(color, Vec3{}), Vec3::all(1e20f)) : Vec3{}; }

/// Light well under the picture's typical level counts as black.
float blackLevelOf(std::span<const Vec3> colors) {
    std::vector<float> levels;
    for (const Vec3 color : colors) levels.push_back(maxComponent(color));
    const float mean = std::accumulate(levels.begin(), levels.end(), 0.0f) / float(levels.size());
    const auto middle = levels.begin() + ptrdiff_t(levels.size() / 2);
    std::ranges::nth_element(levels, middle);
    return std::max(0.1f * (*middle > 0 ? *middle : mean), 1e-20f);
}

void takeLogarithms(std::span<Vec3> colors) {
    const float black = blackLevelOf(colors);
    for (Vec3& color : colors)
        color = {std::log(color.x + black), std::log(color.y + black), std::log(color.z + black)};
}

float stepBetween(Vec3 a, Vec3 b) { return maxComponent(abs(a - b)); }

/// The texel `along` one of a face's sides, which run clockwise from the top, and `depth` rows in from it.
CubeTexel rimTexel(int face, int side, int along, int depth, int size) {
    const int last = size - 1;
    switch (side) {
        case 0: return {face, along, depth};
        case 1: return {face, last - depth, along};
        case 2: return {face, last - along, last - depth};
        default: return {face, depth, last - along};
    }
}

struct Side {
    int face = 0, side = 0;
};

/// The pairs of sides that have the same middle.
std::vector<std::array<Side, 2>> cubeEdges() {
    const auto middleOf = [](int index) {
        constexpr Vec2 kMiddles[] = {{0, -1}, {1, 0}, {0, 1}, {-1, 0}};
        return cubePoint(index / 4, kMiddles[index % 4].x, kMiddles[index % 4].y);
    };
    std::vector<std::array<Side, 2>> edges;
    for (int a = 0; a < 24; ++a) {
        for (int b = a + 1; b < 24; ++b) {
            if (middleOf(a) == middleOf(b)) edges.push_back({Side{a / 4, a % 4}, Side{b / 4, b % 4}});
        }
    }
    return edges;
}

struct EdgeStep {
    float across = 0, inside = 0;
    bool atPlain = false;

    bool open() const { return across > kOpenRatio * inside + kVisibleStep; }
};

/// The two outer rows on each side of each face.
class Rims {
public:
    explicit Rims(const CubeMap& faces) : runs_(std::min(faces.size, kRuns)), values_(size_t(6 * 4 * 2 * runs_)) {
        const int size = faces.size;
        for (int face = 0; face < 6; ++face) {
            plain_[face] = plainColorOf(std::span(faces.texels).subspan(faces.indexOf({face})), size, size).has_value();
            for (int row = 0; row < 4 * 2; ++row) averageRow(faces, {face, row / 2}, row % 2);
        }
        takeLogarithms(values_);
    }

    std::vector<EdgeStep> steps(const Arrangement& arrangement) const {
        std::vector<EdgeStep> result;
        for (const std::array<Side, 2>& edge : edges_) {
            const auto given = [&](Side place) {
                return Side{arrangement.source[place.face], (place.side - arrangement.turns[place.face]) & 3};
            };
            result.push_back(stepAt(given(edge[0]), given(edge[1])));
        }
        return result;
    }

private:
    size_t indexOf(Side side, int depth, int run) const {
        const int line = (side.face * 4 + side.side) * 2 + depth;
        return size_t(line) * size_t(runs_) + size_t(run);
    }

    void averageRow(const CubeMap& faces, Side side, int depth) {
        for (int run = 0; run < runs_; ++run) {
            // The runs are the same from either end, and may share a pixel.
            const int first = run * faces.size / runs_, end = ((run + 1) * faces.size + runs_ - 1) / runs_;
            Vec3 sum;
            for (int along = first; along < end; ++along)
                sum += sound(faces.at(rimTexel(side.face, side.side, along, depth, faces.size)));
            values_[indexOf(side, depth, run)] = sum / float(end - first);
        }
    }

    EdgeStep stepAt(Side a, Side b) const {
        EdgeStep step{.atPlain = plain_[a.face] || plain_[b.face]};
        for (int run = 0; run < runs_; ++run) {
            // Two faces pass along their edge in opposite directions.
            const int opposite = runs_ - 1 - run;
            const Vec3 outerA = values_[indexOf(a, 0, run)], outerB = values_[indexOf(b, 0, opposite)];
            const Vec3 innerA = values_[indexOf(a, 1, run)], innerB = values_[indexOf(b, 1, opposite)];
            step.across += stepBetween(outerA, outerB) / float(runs_);
            step.inside += (stepBetween(outerA, innerA) + stepBetween(outerB, innerB)) / float(2 * runs_);
        }
        return step;
    }

    int runs_;
    std::vector<Vec3> values_;
    std::array<bool, 6> plain_{};
    std::vector<std::array<Side, 2>> edges_ = cubeEdges();
};

/// The sum of the steps that say something about how the faces lie.
float totalStep(const std::vector<EdgeStep>& steps) {
    float total = 0;
    for (const EdgeStep& step : steps) total += step.atPlain ? 0 : step.across;
    return total;
}

bool clearlyBetter(const std::vector<EdgeStep>& changed, const std::vector<EdgeStep>& given) {
    float before = 0, after = 0;
    for (size_t edge = 0; edge < given.size(); ++edge) {
        if (changed[edge].atPlain || given[edge].atPlain) continue;
        if (changed[edge].open()) return false;
        if (changed[edge].across == given[edge].across) continue;
        before += given[edge].across;
        after += changed[edge].across;
    }
    return after + 2 * kVisibleStep < kClearlyBetter * before;
}

}  // namespace

CubeMap arranged(const CubeMap& faces, const Arrangement& arrangement) {
    CubeMap cube(faces.size);
    for (size_t index = 0; index < cube.texels.size(); ++index) {
        const CubeTexel place = cube.texelOf(index);
        const int sideOnTop = -arrangement.turns[place.face] & 3;
        cube.texels[index] =
            faces.at(rimTexel(arrangement.source[place.face], sideOnTop, place.x, place.y, faces.size));
    }
    return cube;
}

Seams findSeams(const CubeMap& faces, const Arrangement& arrangement) {
    Seams seams;
    if (faces.size < kLeastSize) return seams;
    for (const EdgeStep& step : Rims(faces).steps(arrangement)) {
        if (step.open()) ++seams.open;
        if (step.open() && step.atPlain) ++seams.openAtPlain;
    }
    return seams;
}

Arrangement bestArrangement(const CubeMap& faces) {
    if (faces.size < kLeastSize) return {};
    const Rims rims(faces);
    const std::vector<EdgeStep> given = rims.steps({});
    Arrangement best;
    float least = totalStep(given);
    std::array sides{0, 1, 5};
    do {
        for (int turns = 0; turns < 4 * 4 * 2; ++turns) {
            const Arrangement trial{{sides[0], sides[1], 2, 3, 4, sides[2]},
                                    {0, 0, turns % 4, turns / 4 % 4, 0, turns / 16 * 2}};
            const std::vector<EdgeStep> steps = rims.steps(trial);
            if (totalStep(steps) >= least || !clearlyBetter(steps, given)) continue;
            best = trial;
            least = totalStep(steps);
        }
    } while (std::ranges::next_permutation(sides).found);
    return best;
}

std::optional<Vec3> plainColorOf(std::span<const Vec3> pixels, int stride, int size) {
    // About one step of an 8-bit file, near white and near black.
    constexpr float kShare = 0.02f, kNearBlack = 1e-3f;
    const int margin = size / 8;
    const auto at = [&](int x, int y) { return sound(pixels[size_t(y) * size_t(stride) + size_t(x)]); };
    const Vec3 color = at(size / 2, size / 2);
    const float tolerance = maxComponent(color) > 0 ? kShare * maxComponent(color) : kNearBlack;
    for (int y = margin; y < size - margin; ++y) {
        for (int x = margin; x < size - margin; ++x) {
            if (stepBetween(at(x, y), color) > tolerance) return {};
        }
    }
    return color;
}

bool hasOpenSeam(const Image& equirect) {
    const int rows = std::min(equirect.height, kRuns), width = equirect.width;
    if (width < 2 * kLeastSize) return false;
    Image lines(width, rows);
    for (int row = 0; row < rows; ++row) {
        for (int x = 0; x < width; ++x)
            lines.at(x, row) = sound(equirect.at(x, (2 * row + 1) * equirect.height / (2 * rows)));
    }
    const auto stepAfter = [&lines, rows, width, black = blackLevelOf(lines.pixels)](int x) {
        float step = 0;
        for (int row = 0; row < rows; ++row) {
            const Vec3 a = lines.at(x, row) + Vec3::all(black), b = lines.at((x + 1) % width, row) + Vec3::all(black);
            step += maxComponent(abs({std::log(a.x / b.x), std::log(a.y / b.y), std::log(a.z / b.z)}));
        }
        return step / float(rows);
    };
    const float across = stepAfter(width - 1);
    for (int x = 0; x < width - 1; ++x) {
        if (!EdgeStep{across, stepAfter(x)}.open()) return false;
    }
    return true;
}

}  // namespace bake
