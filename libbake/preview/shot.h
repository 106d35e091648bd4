// One picture's camera and lights.
#pragma once

#include "bake/preview/stage_set.h"

namespace bake {

struct Shot {
    Frustum camera;  ///< Its depths are not used: nothing in front of the eye is clipped.
    int width = 960, height = 540;
    std::vector<Vec3> lights;  ///< Multiplies each dynamic light; 1 past its end.
    std::string view = "shaded";
    std::vector<std::string> without;  ///< Techniques to leave out.
    int supersampling = 2;
    int shadowSize = 1024, shadowBits = 16;
    float unlitWhite = 1;  ///< The nits of a white, unlit material: 1 over the exposure, for a picture on a screen.
    int page = 0;          ///< For the view "atlas".

    Vec3 colorOf(int light) const {
        return light >= 0 && size_t(light) < lights.size() ? lights[size_t(light)] : Vec3{1, 1, 1};
    }
    /// Sets the window from the vertical field of view, in radians, and the picture's shape.
    void aim(Vec3 eye, Vec3 target, float verticalFov = 0.9f);
    /// Takes the place and the lens of one of the scene's cameras.
    void lookThrough(const Scene& scene, const Camera& lens);
    /// The scene's camera on the node of that name; with no name its first one, or else a view of its detail.
    void frame(const StageSet& set, const std::string& cameraName = {});
};

/// What brings the picture's usual brightness to a mid grey. Black pixels do not count.
float autoExposure(const Image& image);

/// bake_rollOff() and bake_encodeSrgb() of display.glsl, in bytes.
Rgba8 displayPixel(Vec3 exposed);

/// The mean of each square of `factor` pixels.
Image shrunk(const Image& image, int factor);

/// The sum of absolute differences over the sum of the reference.
double relativeL1(const Image& image, const Image& reference);

}  // namespace bake
