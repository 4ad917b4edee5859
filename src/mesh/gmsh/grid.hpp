#pragma once

#include "src/mesh/gmsh/msh_file.hpp"

namespace corral::gmsh {

/// The corners of a side in ascending order, after as many times -1 as there are fewer than four.
using SideKey = std::array<int, 4>;

/// The key of `count` corners.
SideKey key_of(const int* corners, int count);

/// The nodes of a cell's side, in the order of `ElementType::sides`.
struct SideNodes {
  std::array<int, tensor_size(max_order + 1, max_dim - 1)> nodes;
  int last;
  std::array<int, 4> corners;  ///< In that order too.
  int corner_count;

  SideKey key() const { return key_of(corners.data(), corner_count); }
  template <class Test>
  bool all_corners(const Test& test) const {
    return std::all_of(corners.begin(), corners.begin() + corner_count, test);
  }

  int operator[](int k) const { return nodes[k]; }
  int front() const { return nodes[0]; }
  int back() const { return nodes[last]; }
};

/// The file's cells with shared nodes, the stage between MshFile and Mesh. Each cell appears once,
/// has a positive volume, and has the same geometric order. In 3D all are complete hexahedra.
struct Grid {
  std::string file_name;
  int dim = 1;
  int order = 1;
  std::vector<Position> points;
  std::vector<std::int64_t> node_tags;  ///< Nodes added to raise or split a cell have none.
  Elements cells;
  bool is_split = false;  ///< Its cells are parts of the file's.

  int cell_count() const { return static_cast<int>(cells.list.size()); }
  std::int64_t tag(int cell) const { return cells.list[cell].tag; }
  const ElementType& type(int cell) const { return *cells.list[cell].type; }
  const int* nodes_of(int cell) const { return cells.nodes_of(cells.list[cell]); }

  SideNodes side_nodes(int cell, int side) const;
  SideNodes side_nodes(const Face& face) const { return side_nodes(face.cell, face.side); }
  /// Those of the other cell of a face, in the order of the first's.
  SideNodes nodes_beyond(const Face& face) const;

  /// The mean of a face's corners.
  Position middle(const Face& face) const;
  /// The length of a face's shortest chord, or in 1D that of its cell.
  double size(const Face& face) const { return size(face, points); }
  double size(const Face& face, const std::vector<Position>& positions) const;
  /// The integral of the outward normal over a face with straight edges, in 2D and 3D.
  Position normal(const Face& face) const;
  /// The length, area or volume, which is negative for a mirrored cell. That of a hexahedron is
  /// estimated from the Jacobian at its centre.
  double volume(int cell, const std::vector<Position>& positions) const;

  /// "the face of element 7 at (x, y) = (0, 0.5)"
  std::string describe_face(const Face& face) const;
  [[noreturn]] void fail(const std::string& cause) const;
};

/// Moves the nodes and cells out of `file`, validates them, and orients the cells.
Grid make_grid(MshFile& file, const std::string& file_name);

}  // namespace corral::gmsh
