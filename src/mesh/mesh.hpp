#pragma once

#include <string>
#include <vector>

#include "src/base/point.hpp"

namespace corral {

/// Side 2 d of a cell is its lower side in direction d, and side 2 d + 1 the upper one.
struct Face {
  int cell = 0;
  int side = 0;
  int other_cell = -1;  ///< Negative on a boundary.
  int other_side = 0;
  int boundary = -1;         ///< Index into `Mesh::boundary_names`, or negative inside.
  bool is_reversed = false;  ///< The two cells run through the face's points in opposite order.
};

/// An unstructured mesh of lines or quadrilaterals. Periodic faces are ordinary inner faces.
struct Mesh {
  int dim = 1;
  /// The degree of each cell's map from [-1, 1]^dim.
  int order = 1;
  /// For each cell, the images of the Lobatto nodes of that degree, the first direction fastest.
  std::vector<Point> nodes;
  /// The cells that this process advances. They come first; any after them are ghosts.
  int owned_cells = 0;
  std::vector<Face> faces;
  std::vector<std::string> boundary_names;

  int sides() const { return 2 * dim; }
  int nodes_per_cell() const { return tensor_size(order + 1, dim); }
  const Point* nodes_of(int cell) const {
    return &nodes[static_cast<std::size_t>(cell) * nodes_per_cell()];
  }

  static int tensor_size(int per_direction, int dim) {
    return dim == 0 ? 1 : per_direction * tensor_size(per_direction, dim - 1);
  }
};

/// The index of point k of a side in a tensor grid of that degree.
inline int side_node(int degree, int side, int point) {
  const int end = side % 2 * degree;
  return side / 2 == 0 ? point * (degree + 1) + end : end * (degree + 1) + point;
}

/// The faces on the boundary, in the mesh's order. A boundary face's index is its place here.
inline std::vector<Face> boundary_faces(const Mesh& mesh) {
  std::vector<Face> faces;
  for (const Face& face : mesh.faces) {
    if (face.other_cell < 0) faces.push_back(face);
  }
  return faces;
}

}  // namespace corral
