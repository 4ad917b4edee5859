#pragma once

#include "src/mesh/mesh.hpp"

namespace corral {

/// The VTK cells that stand for one cell of the mesh, whose points form a lattice, row by row.
struct VtkPattern {
  std::uint8_t type;
  std::size_t corners;     ///< Points of each.
  std::vector<int> nodes;  ///< Of all, one after another.

  std::size_t cells() const { return nodes.size() / corners; }
  int points() const { return *std::max_element(nodes.begin(), nodes.end()) + 1; }
};

VtkPattern subcells(CellShape shape, int degree);
VtkPattern lagrange_cell(CellShape shape, int degree);

}  // namespace corral
