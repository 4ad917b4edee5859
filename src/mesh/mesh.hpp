#pragma once
// The mesh type that all schemes use.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "kernels/space/lattice.hpp"
#include "src/base/position.hpp"

namespace corral {

/// A triangle is stored as a quadrilateral whose side 3 is collapsed to a point, so it has the
/// sides 0, 1 and 2. Its map is a polynomial of total degree `Mesh::order` on the reference
/// triangle.
enum class CellShape : std::uint8_t {
  line,
  triangle,
  quadrilateral,
  hexahedron,
  // Only a file has these. They are split into hexahedra as it is read.
  tetrahedron,
  prism,
};

inline constexpr std::array cell_shapes = {CellShape::line, CellShape::triangle,
                                           CellShape::quadrilateral, CellShape::hexahedron};

inline int dim_of(CellShape shape) {
  return shape == CellShape::line ? 1 : shape < CellShape::hexahedron ? 2 : 3;
}

/// The line, quadrilateral or hexahedron.
inline CellShape cube_shape(int dim) {
  return dim == 1 ? CellShape::line : static_cast<CellShape>(dim);
}

inline int sides_of(CellShape shape) {
  return shape == CellShape::triangle ? 3 : 2 * dim_of(shape);
}

/// Of a side that has these points in all.
inline int points_in_row(int points, int dim) {
  return dim < 3 ? points : static_cast<int>(std::lround(std::sqrt(points)));
}

/// Duffy's collapsed coordinates in [-1, 1]^2 of the point (r, s) of the reference triangle (-1,
/// -1), (1, -1), (-1, 1).
inline Position collapsed(Position rs) {
  return {rs.y < 1 ? 2 * (1 + rs.x) / (1 - rs.y) - 1 : -1, rs.y};
}

/// A face between two cells, or on the boundary. Side 2 d of a cell is its lower side in reference
/// direction d, and side 2 d + 1 the upper one.
struct Face {
  int cell = 0;
  int side = 0;
  int other_cell = -1;  ///< Negative on a boundary.
  int other_side = 0;
  int boundary = -1;             ///< Index into `Mesh::boundary_names`, or negative inside.
  Orientation orientation = {};  ///< From the points of `side` to those of `other_side`.
  /// On a seam, where the mesh is periodic by rotation, an index into `Mesh::rotations`.
  std::int16_t rotation = -1;
};

/// The name of the boundary whose faces are in no group.
inline constexpr const char* untagged_boundary = "(untagged)";

/// An unstructured mesh of lines, of triangles and quadrilaterals, or of hexahedra. Every cell has
/// a positive Jacobian. Periodic faces are ordinary inner faces, whose two sides differ by a
/// translation, and on a seam also by a rotation. Schemes take only meshes whose seams `take_part`
/// has unfolded.
struct Mesh {
  int dim = 1;
  /// The degree of each cell's map from [-1, 1]^dim.
  int order = 1;
  /// For each cell, the images of the Lobatto nodes of that degree, the first direction fastest.
  std::vector<Position> nodes;
  /// The cells that this process advances. They come first; any after them are ghosts.
  int owned_cells = 0;
  std::vector<Face> faces;  ///< Those of owned cells.
  std::vector<std::string> boundary_names;
  std::vector<CellShape> shapes;
  /// For each cell, the tag of the Gmsh element that it is or is a part of. Empty for a box.
  std::vector<std::int64_t> tags;
  /// The indices of the owned cells in input order, which is that of the mesh file or generator and
  /// of the output files. Empty if the cells are stored in that order.
  std::vector<int> input_order;
  /// The angles of the seams. Each, about the z axis, turns the other cell of a face to fit against
  /// the first.
  std::vector<double> rotations;

  /// What a rank's partition knows about the global mesh.
  struct Whole {
    std::int64_t cells;
    Extent box;
    CellShape largest_shape;
  };

  // These are empty unless the mesh is one rank's partition, or has had its seams unfolded.
  std::optional<Whole> whole;
  std::vector<std::int64_t> numbers;  ///< Each cell's global number: its index in the input.
  std::vector<int> owners;            ///< The rank of each cell.
  std::vector<Face> ghost_faces;      ///< The faces between two ghosts.
  /// For each cell, the angle by which it is a rotated copy of the cell with its number. That is 0
  /// but for ghosts beyond a seam. Empty if there are no seams.
  std::vector<double> angles;

  bool has(CellShape shape) const { return std::count(shapes.begin(), shapes.end(), shape) > 0; }
  CellShape largest_shape() const {
    return whole ? whole->largest_shape : *std::max_element(shapes.begin(), shapes.end());
  }
  int cells_with_ghosts() const { return static_cast<int>(shapes.size()); }
  std::int64_t total_cells() const { return whole ? whole->cells : owned_cells; }
  /// Whether the face lies between an owned cell and a ghost.
  bool is_remote(const Face& face) const {
    return face.cell >= owned_cells || face.other_cell >= owned_cells;
  }

  double angle_of(const Face& face) const {
    return face.rotation < 0 ? 0 : rotations[face.rotation];
  }
  double angle_of(int cell) const { return angles.empty() ? 0 : angles[cell]; }

  /// In a partition, the index of the owned cell with that global number.
  int owned_cell(std::int64_t number) const {
    return *std::partition_point(input_order.begin(), input_order.end(),
                                 [&](int cell) { return numbers[cell] < number; });
  }

  /// The global number of the owned cell that is k-th in input order.
  std::int64_t input_number(int k) const { return numbers.empty() ? k : numbers[cell_of_input(k)]; }
  int cell_of_input(int number) const { return input_order.empty() ? number : input_order[number]; }
  int nodes_per_cell() const { return tensor_size(order + 1, dim); }
  const Position* nodes_of(int cell) const {
    return &nodes[static_cast<std::size_t>(cell) * nodes_per_cell()];
  }
  Position corner_of(int cell, int corner) const {
    return nodes_of(cell)[corner_node(order, corner)];
  }
};

/// The sign of a side's outward normal in its reference direction, which is also the value of that
/// reference coordinate on the side.
inline double outward(int side) { return side % 2 == 0 ? -1 : 1; }

/// The faces on the boundary, in the mesh's order. This list defines the index of a boundary face.
inline std::vector<Face> boundary_faces(const Mesh& mesh) {
  std::vector<Face> faces;
  for (const Face& face : mesh.faces) {
    if (face.other_cell < 0) faces.push_back(face);
  }
  return faces;
}

/// The faces between an owned cell and a ghost, in the mesh's order, each with the owned cell
/// first.
inline std::vector<Face> remote_faces(const Mesh& mesh) {
  std::vector<Face> faces;
  for (Face face : mesh.faces) {
    if (!mesh.is_remote(face)) continue;
    if (face.cell >= mesh.owned_cells) {
      std::swap(face.cell, face.other_cell);
      std::swap(face.side, face.other_side);
      face.orientation = face.orientation.inverse();
    }
    faces.push_back(face);
  }
  return faces;
}

}  // namespace corral
