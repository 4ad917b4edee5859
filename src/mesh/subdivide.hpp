#pragma once
// Cuts every cell into smaller ones. Curved sides keep their shape, and the parts of a cell follow
// one another in the order of the cells, which must be that of the input.

#include "src/mesh/mesh.hpp"

namespace corral {

/// Halves every side: a line becomes two cells, a triangle or quadrilateral four.
Mesh refine(const Mesh& mesh);

/// A triangle becomes three quadrilaterals, and a quadrilateral four, so that sides still match.
Mesh split_into_quadrilaterals(const Mesh& mesh);

/// A quadrilateral becomes two triangles, along its shorter diagonal. Triangles stay as they are.
Mesh split_into_triangles(const Mesh& mesh);

}  // namespace corral
