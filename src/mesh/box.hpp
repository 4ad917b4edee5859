#pragma once
// The built-in mesh generator: a Cartesian grid, with optional cut-outs and a mapping.

#include <functional>

#include "src/mesh/mesh.hpp"

namespace corral {

/// The column, row and layer of a cell in a box's grid.
using GridIndex = std::array<int, max_dim>;

/// A selection of the grid's columns, rows and layers, each in ascending order.
using GridWindow = std::array<std::vector<int>, max_dim>;

struct Box {
  int dim = 1;
  Extent extent;
  std::array<int, max_dim> cells = {1, 1, 1};
  std::array<bool, max_dim> periodic = {};
  /// A cell is removed if its centre lies in one of these.
  std::vector<Extent> cutouts;
  /// Maps the Cartesian grid to a curved one. Empty for a straight box.
  std::function<Position(Position)> mapping;

  int cells_along(int axis) const { return axis < dim ? cells.at(axis) : 1; }

  /// The coordinate of grid line `index`, before the mapping. The index may be fractional.
  double coordinate(int axis, double index) const;

  /// Whether the centres of the cells with that index lie within a cut-out's range on the axis.
  bool is_within(const Extent& cutout, int axis, int index) const;
  bool is_removed(GridIndex index) const;
};

/// Calls visit(index) for the cells of a window, with x fastest.
template <class Visit>
void for_each_index(const GridWindow& window, const Visit& visit) {
  for (const int k : window[2]) {
    for (const int j : window[1]) {
      for (const int i : window[0]) visit(GridIndex{i, j, k});
    }
  }
}

/// The boundary names: the box's sides in the order of a cell's sides, then "cutout".
std::vector<std::string> box_boundary_names(int dim);

/// Cells are numbered with x fastest. They have geometric order `order` if the box is mapped, and
/// otherwise order 1.
Mesh generate_box(const Box& box, int order);

/// Generates only the cells in the window, without the faces to cells outside it.
Mesh generate_box(const Box& box, int order, const GridWindow& window);

}  // namespace corral
