#include "bake/image/sun.h"

#include "bake/image/equirect.h"

namespace bake {
namespace {

constexpr float kReach = 0.09f;  // five degrees: the disc and the glare that a lens puts around it
/// How many times as bright as the sky around it a spot must be. A sun is thousands of times, and a cloud a few.
constexpr float kLeastContrast = 20;
/// The sky's level is taken from a ring around the sun, out to this many times its reach.
constexpr float kRingReach = 1.5f;
/// In pixels: the reach in a picture so coarse that five degrees would not hold the sun's neighbours.
constexpr float kLeastReach = 2.5f;

Vec3 directionOf(const Image& image, int x, int y) {
    return equirectDirection({(float(x) + 0.5f) / float(image.width), (float(y) + 0.5f) / float(image.height)});
}

}  // namespace

std::optional<Sun> liftSun(Image& equirect) {
    const auto peak = std::ranges::max_element(equirect.pixels, {}, [](Vec3 color) { return luminance(color); });
    const auto peakIndex = size_t(peak - equirect.pixels.begin());
    const int peakRow = int(peakIndex / size_t(equirect.width));
    const Vec3 centre = directionOf(equirect, int(peakIndex % size_t(equirect.width)), peakRow);
    const float reach = std::max(kReach, kLeastReach * kPi / float(equirect.height));
    const int rows = int(kRingReach * reach / kPi * float(equirect.height)) + 1;

    std::vector<std::array<int, 2>> disc;
    std::vector<Vec3> ring;
    for (int y = std::max(peakRow - rows, 0); y <= std::min(peakRow + rows, equirect.height - 1); ++y) {
        for (int x = 0; x < equirect.width; ++x) {
            const float distance = length(directionOf(equirect, x, y) - centre);
            if (distance < reach) disc.push_back({x, y});
            if (distance >= reach && distance < kRingReach * reach) ring.push_back(equirect.at(x, y));
        }
    }
    if (ring.empty()) return {};
    // The upper quartile is sky even when the sun is low and half of the ring is ground.
    std::ranges::stable_sort(ring, {}, [](Vec3 color) { return luminance(color); });
    const Vec3 sky = ring[ring.size() * 3 / 4];
    if (luminance(*peak) <= kLeastContrast * luminance(sky)) return {};

    const std::vector<float> angles = rowSolidAngles(equirect.width, equirect.height);
    const float peakRadiance = luminance(*peak - sky);
    Sun sun;
    Vec3 moment;
    for (const auto& [x, y] : disc) {
        Vec3& pixel = equirect.at(x, y);
        const Vec3 kept = min(pixel, sky), taken = (pixel - kept) * angles[y];
        sun.illuminance += taken;
        moment += directionOf(equirect, x, y) * luminance(taken);
        pixel = kept;
    }
    sun.direction = normalize(moment, centre);
    // A disc of radius r, as bright all over as the peak, gives the illuminance L pi r².
    sun.angularRadius = std::sqrt(luminance(sun.illuminance) / peakRadiance / kPi);
    return sun;
}

}  // namespace bake
