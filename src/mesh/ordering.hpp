#pragma once

#include "src/mesh/mesh.hpp"

namespace corral {

/// Renumbers cells and faces by Cuthill and McKee's sweep, so that neighbours are close in memory,
/// and sets `input_order`.
void order_for_locality(Mesh& mesh);

}  // namespace corral
