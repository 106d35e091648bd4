// Reads every layer of a finished lightmap at a point of a surface.
#pragma once

#include "bake/lightmap/lightmap.h"

namespace bake {

/// Light that is kept apart by layer. A layer may come more than once.
struct LayerLight {
    uint32_t layer = 0;
    Vec3 value;
};
using LayeredLight = std::vector<LayerLight>;

/// Any thread may use it. The layout and the lightmaps must outlive it.
class FinishedLight {
public:
    FinishedLight(const AtlasLayout& layout, const Lightmaps& lightmaps);

    bool covers(uint32_t surface) const { return !layout_.uvs[surface].empty(); }
    /// Adds irradiance / pi times `weight`, filtered as a device does. The surface must be covered.
    void add(const SurfacePoint& point, Vec3 weight, LayeredLight& sum) const;

private:
    static constexpr uint32_t kEnd = UINT32_MAX;

    /// The records of one texel are chained.
    struct Link {
        uint32_t batch = 0;
        uint32_t next = kEnd;
    };
    struct Page {
        Page(const Image& light, const Receivers& lists);
        void addTexel(int x, int y, Vec3 weight, LayeredLight& sum) const;

        const Image& staticLight;
        const Receivers& receivers;
        Grid<uint32_t> firstRecords;  ///< Empty if there are no records.
        std::vector<Link> links;      ///< One for each record.
    };

    const AtlasLayout& layout_;
    std::vector<Page> pages_;
};

}  // namespace bake
