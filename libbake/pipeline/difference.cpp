#include "bake/pipeline/difference.h"

#include "bake/format/error.h"

namespace bake {
namespace {

constexpr int kBlock = 16;
/// How many times the tolerance a block and a texel may differ by, since fewer texels have more noise.
constexpr double kBlockLeeway = 3, kTexelLeeway = 20;
/// The picture's mean over these is added to a block's or a texel's own light, so that the near dark counts for little.
constexpr double kMeanOverBlockFloor = 10, kMeanOverTexelFloor = 2;
/// What total() gives for white.
constexpr double kWhite = 3;

double total(Vec3 color) { return double(std::abs(color.x)) + std::abs(color.y) + std::abs(color.z); }

/// `unit` is what a texel is measured against, if not its own light.
Difference compare(Image before, Image after, double unit) {
    if (before.width != after.width || before.height != after.height) {
        return {
            INFINITY,
            concat("the size went from ", before.width, " x ", before.height, " to ", after.width, " x ", after.height),
            std::move(before), std::move(after)};
    }
    double sum = 0, lit = 0;
    for (size_t i = 0; i < before.pixels.size(); ++i) {
        if (!isFinite(before.pixels[i]) || !isFinite(after.pixels[i])) return {INFINITY, "a texel is NaN or infinite"};
        const double light = (total(before.pixels[i]) + total(after.pixels[i])) / 2;
        sum += light;
        lit += light > 0 ? 1 : 0;
    }
    if (sum == 0) return {};
    const double mean = sum / lit;
    Grid<std::array<double, 2>> blocks((before.width + kBlock - 1) / kBlock, (before.height + kBlock - 1) / kBlock);
    double error = 0, worstTexel = 0, worstBlock = 0;
    std::array<int, 2> place{};
    for (int y = 0; y < before.height; ++y) {
        for (int x = 0; x < before.width; ++x) {
            const double change = total(after.at(x, y) - before.at(x, y)),
                         dimmer = std::min(total(before.at(x, y)), total(after.at(x, y)));
            const double share = change / (unit > 0 ? unit : dimmer + mean / kMeanOverTexelFloor);
            if (share > worstTexel) {
                worstTexel = share;
                place = {x, y};
            }
            auto& [blockChange, blockLight] = blocks.at(x / kBlock, y / kBlock);
            error += change;
            blockChange += change;
            blockLight += unit > 0 ? unit : dimmer + mean / kMeanOverBlockFloor;
        }
    }
    for (const auto& [change, light] : blocks.pixels) worstBlock = std::max(worstBlock, change / light);
    const double whole = error / sum;
    return {std::max({whole, worstBlock / kBlockLeeway, worstTexel / kTexelLeeway}),
            concat(percent(whole), " overall, ", percent(worstBlock), " in a block, ", percent(worstTexel),
                   " at texel ", place[0], ",", place[1]),
            std::move(before), std::move(after)};
}

}  // namespace

std::string percent(double share) { return concat(std::round(share * 1e4) / 100, "%"); }

void Difference::include(Difference other, const std::string& part) {
    if (!(other.amount > amount)) return;
    *this = std::move(other);
    if (!part.empty()) detail = part + ": " + detail;
}

Difference compareImages(Image before, Image after) { return compare(std::move(before), std::move(after), 0); }

Difference compareTables(Image before, Image after) { return compare(std::move(before), std::move(after), kWhite); }

}  // namespace bake
