#pragma once

#include "src/mesh/gmsh/links.hpp"
#include "src/mesh/gmsh/seams.hpp"

namespace corral::gmsh {

/// Finds the partner of each face of the file's links, then of each face of the named pairs.
std::vector<Seam> match_periodic_faces(const Grid& grid, const Boundary& boundary,
                                       const std::vector<LinkedFaces>& links,
                                       const Periodicity& periodicity);

}  // namespace corral::gmsh
