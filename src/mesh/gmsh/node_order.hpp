#pragma once
// The order in which Gmsh lists the nodes of an element.

#include "src/mesh/lagrange_cells.hpp"

namespace corral::gmsh {

/// The corners of a unit cell, and those of each edge and of each face of a solid.
struct Topology {
  std::vector<LatticePoint> corners;
  std::vector<std::array<int, 2>> edges;
  std::vector<std::vector<int>> faces;
};

const Topology& topology_of(CellShape shape);

/// The corners, the nodes along each edge, and if the element is complete those within each face
/// and within the cell. These are again in this order, as an element of a lower order.
std::vector<LatticePoint> nodes_in_order(CellShape shape, int order, bool is_complete = true);

}  // namespace corral::gmsh
