#pragma once
// Cells that touch without sharing a face leave a boundary where none was meant.

#include "src/mesh/gmsh/boundary.hpp"

namespace corral::gmsh {

/// Refuses a corner that lies inside a boundary face, or in 1D inside another cell.
void check_hanging_nodes(const Grid& grid, const Boundary& boundary);

/// A warning if faces in no physical group coincide with others, or else an empty string.
std::string find_unnamed_slit(const Grid& grid, const Boundary& boundary);

}  // namespace corral::gmsh
