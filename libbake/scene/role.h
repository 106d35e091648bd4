// What a thing in a scene is taken to be, and which rays meet it. The roles module decides; the rest only asks.
#pragma once

#include <cstdint>
#include <vector>

namespace bake {

/// Triangles that are a lamp's own bulb or lantern, and do not block it.
struct Fitting {
    uint32_t light = 0;               ///< Into Scene::lights.
    std::vector<uint32_t> triangles;  ///< In rising order.
};

/// The default is an ordinary, solid thing.
struct Role {
    bool absent = false;      ///< A collision mesh or a hidden node, which takes no part.
    bool drawn = true;        ///< False for a collision mesh, a hidden node, and levels of detail past the first.
    bool blocks = true;       ///< False for what light passes through, though it is drawn.
    bool backdrop = false;    ///< It stands for the sky.
    bool paired = false;      ///< See isPaired().
    bool backUnseen = false;  ///< Its material is double-sided, but its backs are the inside of something.
    bool vast = false;        ///< Ground or scenery that is far larger than the rest.
    float texelShare = 1;     ///< Multiplies the texels per metre. At 0 it is no part of the scene's detail.

    /// For each triangle, what multiplies its texels per metre further: a power of two. Empty if all are 1.
    std::vector<float> needs;
    /// For each triangle of a double-sided surface, whether only its back is open. Empty if none's is.
    std::vector<bool> facesAway;

    /// Things that move are numbered so that those which one carries along follow it. A surface is met only by rays
    /// from surfaces whose `mover` lies from its own to its `lastCarried`. What stands still is 0, and is met by all.
    uint32_t mover = 0, lastCarried = UINT32_MAX;

    /// The levels of detail of one thing share a family, counted from 1.
    uint32_t family = 0, level = 0;

    std::vector<uint32_t> liesOn;  ///< For a decal: the surfaces under it, in rising order.
    std::vector<Fitting> fittings;

    float texelShareOf(uint32_t triangle) const { return texelShare * (needs.empty() ? 1 : needs[triangle]); }

    /// Whether every ray meets it, lamps' fittings aside.
    bool plain() const { return blocks && mover == 0 && family == 0 && liesOn.empty(); }
};

}  // namespace bake
