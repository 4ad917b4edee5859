#pragma once
// Splits tetrahedra and prisms into hexahedra.

#include "src/mesh/gmsh/grid.hpp"

namespace corral::gmsh {

/// Whether some cell is a tetrahedron or a prism.
bool needs_splitting(const Grid& grid);

/// Every cell becomes a hexahedron at each of its corners, which reaches to the middles of its
/// edges, of its faces and of itself. So faces still match, and curved ones keep their shape. The
/// file's surface elements and periodic links follow.
void split_into_hexahedra(Grid& grid, MshFile& file);

}  // namespace corral::gmsh
