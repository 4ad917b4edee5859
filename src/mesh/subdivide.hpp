#pragma once
// Uniform subdivision of a mesh, whose cells must be stored in input order. Curved sides keep their
// shape. The children of a cell are consecutive, in the order of their parents.

#include "src/mesh/mesh.hpp"

namespace corral {

/// Halves every side: a line becomes two cells, a triangle or quadrilateral four, and a
/// hexahedron eight.
Mesh refine(const Mesh& mesh);

/// A triangle becomes three quadrilaterals, and a quadrilateral four, so that sides still match.
Mesh split_into_quadrilaterals(const Mesh& mesh);

/// A quadrilateral becomes two triangles, along its shorter diagonal. Triangles stay as they are.
Mesh split_into_triangles(const Mesh& mesh);

}  // namespace corral
