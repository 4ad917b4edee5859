#pragma once
// Puts a mesh and its boundary on the device.

#include "kernels/space/mean_mesh.hpp"
#include "src/mesh/mesh.hpp"

namespace corral {

/// `kinds` has one entry for each of the mesh's boundary names.
Boundary make_boundary(const Mesh& mesh, int degree, int variables,
                       const std::vector<BoundaryKind>& kinds);

MeanMesh make_mean_mesh(const Mesh& mesh, int degree, const Boundary& boundary, bool has_source);

}  // namespace corral
