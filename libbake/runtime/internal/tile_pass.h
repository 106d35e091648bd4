// Draws tiles with programs/tiles.vert and tiles.frag. Everything here works within a PlainState.
#pragma once

#include "bake/runtime/device_schedule.h"
#include "bake/runtime/gl.h"

namespace bake {

/// Of the texture that holds a table of `count` entries, as bake_tablePlace() finds them.
TextureShape tableShape(size_t count);

/// What a tiled image is drawn from.
struct TileSource {
    int width = 0, height = 0;  ///< Of the image.
    GlObject records, lightPool, directionPool;
};

TileSource uploadTiles(const TiledImage& image);

class TilePass {
public:
    /// Returns false, with the driver's log in `complaint`, if a program does not link.
    bool create(const DeviceLighting& lighting, std::string& complaint);
    bool lost() const { return vertices_ == 0; }

    /// Binds what every draw needs, and uploads the dynamic lights' colours.
    void begin(std::span<const Vec3> colors);
    /// The framebuffer has a second attachment if the source has directions.
    void draw(const TileSource& source, unsigned framebuffer, std::span<const TileInstance> tiles) const;

private:
    struct Variant {
        GlObject program;
        int sizeLocation = -1;

        bool link(std::span<const std::string> options, std::string& complaint);
    };

    Variant plain_, directional_;
    GlObject vertices_, instances_, colorTable_;
    std::vector<Vec4> colors_;  ///< Of each layer.
};

}  // namespace bake
