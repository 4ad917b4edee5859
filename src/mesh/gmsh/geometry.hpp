#pragma once
// Converts the geometry from Gmsh's equispaced nodes to the Lobatto nodes of a Mesh, and checks it.

#include "src/mesh/gmsh/gmsh_mesh.hpp"
#include "src/mesh/gmsh/grid.hpp"

namespace corral::gmsh {

/// Applies the mapping to each of the points that a cell uses.
void apply_mapping(const Grid& grid, const GmshMesh::Mapping& mapping,
                   std::vector<Position>& points);

/// A Mesh of the grid's cells, with the nodes at `points`. It has no faces yet.
Mesh make_cells(const Grid& grid, const std::vector<Position>& points);

/// Whether most cells have a negative volume at these points.
bool is_mirrored(const Grid& grid, const std::vector<Position>& points);

/// Reverses the first reference direction of every cell, which changes the sign of its Jacobian.
void flip_cells(Mesh& mesh);

/// Describes the first cell whose Jacobian is not positive. Empty if there is none.
std::string find_invalid_cell(const Mesh& mesh);

}  // namespace corral::gmsh
