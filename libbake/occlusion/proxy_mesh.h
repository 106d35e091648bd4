// The whole scene as one welded mesh, so that vertices which touch are solved together and no crack shows.
#pragma once

#include "bake/scene/surface_point.h"

namespace bake {

struct ProxyMesh {
    std::vector<Vec3> positions, normals;
    std::vector<Triangle> triangles;  ///< None is degenerate.
    std::vector<float> areas;
    std::vector<SurfacePoint> sources;                 ///< The scene's triangle for each of these.
    std::vector<std::vector<uint32_t>> proxyVertices;  ///< For each vertex of each surface that is baked.
};

/// Welds vertices that share position and normal. A vertex that only degenerate triangles use maps to a neighbour.
/// Every baked surface needs normals.
ProxyMesh buildProxyMesh(const Scene& scene);

}  // namespace bake
