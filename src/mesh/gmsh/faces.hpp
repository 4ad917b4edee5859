#pragma once

#include "src/mesh/gmsh/grid.hpp"

namespace corral::gmsh {

/// Makes a boundary face an inner one, with that side of another cell behind it.
void join(Face& face, int other_cell, int other_side, int dim);

/// The faces in the order of their first cells, without boundary indices. Neighbours come to share
/// all the nodes of their common side. Refuses folds, and sides of three cells or of two shapes.
std::vector<Face> find_faces(Grid& grid);

}  // namespace corral::gmsh
