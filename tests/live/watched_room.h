// A small room in a file, its recipe, and two ways to its lightmap: a whole bake, and what the viewer is given.
#pragma once

#include "bake/live/live_level.h"
#include "support/fixtures.h"
#include "support/process.h"

namespace bake::test {

struct WatchedRoom {
    /// smallRoom(), with a second lamp "other". It is saved.
    WatchedRoom();

    /// Returns when the file is older than a read that follows.
    void save() const;
    void write(std::string_view text) const;

    /// The file as it is now, by the steps of bake-receivers. All lights are on, times `switches`.
    Image wholeBake(std::span<const Vec3> switches = {}) const;

    TempFolder folder;
    Scene scene;
    LightmapSettings settings{.samples = 32, .mostRounds = 2, .cacheRays = 32, .cacheCells = 1500};
    LayoutSettings atlas{.size = 96};
    LevelRecipe recipe;
    int layouts = 0;  ///< How often the recipe has laid out an atlas.
};

DeviceExport exportOf(const ViewerData& picture);

/// As the viewer sums it.
Image lightmapOf(const ViewerData& picture, std::span<const Vec3> switches = {});

/// Relative L1 over the texels to which the whole bake gives light.
double errorFrom(const Image& shown, const Image& whole);

}  // namespace bake::test
