#pragma once
// Gmsh's types of element.

#include <string>
#include <vector>

#include "src/mesh/lagrange_cells.hpp"

namespace corral::gmsh {

inline constexpr int max_order = 4;
inline constexpr int max_element_nodes = tensor_size(max_order + 1, max_dim);

struct ElementType {
  int number;  ///< Gmsh's number for the type.
  int dim;
  CellShape shape;
  int order;
  bool is_complete;  ///< Has interior nodes. A serendipity element has them only on its edges.
  /// In Gmsh's order: the corners, the nodes along each edge, those within each face, and the
  /// interior.
  std::vector<LatticePoint> nodes;
  /// The permutation of the nodes that reverses the element's orientation.
  std::vector<int> flipped;
  /// The nodes of each edge, from one corner to the other.
  std::vector<std::vector<int>> edges;
  /// The corners of each face of a solid, going round it.
  std::vector<std::vector<int>> faces;
  /// The nodes of each side, as `Face` numbers them: in 2D counter-clockwise, and on a complete
  /// hexahedron in the order of `side_node`. Other solids have none.
  std::vector<std::vector<int>> sides;

  int node_count() const { return static_cast<int>(nodes.size()); }
  int corners() const;

  /// The values of all shape functions at a point.
  Weights weights(UnitPoint at) const;
};

/// Null for a type that is not supported.
const ElementType* find_type(int number);
/// The error message for such a type.
std::string why_unsupported(int number);

const ElementType& complete_type(CellShape shape, int order);

/// Whether `side_node` runs counter-clockwise along this side, or in 3D on it, seen from outside.
inline bool runs_counter_clockwise(int side) { return (side % 2 == 1) != (side / 2 == 1); }

}  // namespace corral::gmsh
