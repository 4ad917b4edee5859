#pragma once
// The tables that the DGSEM kernels read.

#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"
#include "src/mesh/mesh.hpp"

namespace corral {

dgsem::Operators make_operators(int degree, double max_blend);

/// Sets `first_metric` and `metrics`.
void add_metrics(const Mesh& mesh, int degree, dgsem::Geometry& geometry);

BatchedArray<int> make_neighbours(const Mesh& mesh, int degree, int variables);

/// The cells that a field's values need room for, the states beyond the boundary included.
int stored_cells(const Mesh& mesh, int degree);

}  // namespace corral
