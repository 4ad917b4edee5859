#pragma once

#include "src/mesh/mesh.hpp"

namespace corral {

/// The rank of each cell, by METIS. There must be a cell for each, and each gets one.
std::vector<int> partition_cells(const Mesh& mesh, int ranks);

}  // namespace corral
