#pragma once

#include "src/mesh/mesh.hpp"

namespace corral {

/// The cells of each colour, the most first. No two cells of a colour share a face.
using Colouring = std::vector<std::vector<int>>;

Colouring colour_cells(const Mesh& mesh);

}  // namespace corral
