#pragma once
// Builds the faces of a Gmsh mesh from the nodes that its cells share.

#include "src/mesh/gmsh/grid.hpp"

namespace corral::gmsh {

/// Joins two boundary faces into an inner face, in an orientation that gives them opposite normals
/// and for which fits(inner face) holds. There is one such orientation in 2D, and four in 3D.
template <class Fits>
std::optional<Face> join(const Face& face, const Face& other, int dim, const Fits& fits) {
  const bool is_mirror =
      dim > 1 && runs_counter_clockwise(face.side) == runs_counter_clockwise(other.side);
  for (int number = 0; number < Orientation::count(dim); ++number) {
    const Face joined{face.cell,  face.side, other.cell,
                      other.side, -1,        Orientation::numbered(number)};
    if (joined.orientation.is_mirror() == is_mirror && fits(joined)) return joined;
  }
  return std::nullopt;
}

/// The faces in the order of their first cells, without boundary indices. Merges the high-order
/// nodes that two neighbours have on their common side. Rejects overlapping cells, a face with
/// three cells, and neighbours that disagree on the shape of their face.
std::vector<Face> find_faces(Grid& grid);

}  // namespace corral::gmsh
