#pragma once

#include <functional>

#include "src/mesh/mesh.hpp"

namespace corral {

struct Box {
  int dim = 1;
  Rectangle extent;
  std::array<int, max_dim> cells = {1, 1};
  std::array<bool, max_dim> periodic = {false, false};
  /// A cell is removed if its centre lies in one of these.
  std::vector<Rectangle> cutouts;
  /// Moves the box's points; empty for a straight box.
  std::function<Point(Point)> mapping;

  /// The coordinate of grid line `index`, which need not be whole.
  double coordinate(int axis, double index) const;
};

/// The names of a box's sides in the order of a cell's sides, then that of the cut-outs.
std::vector<std::string> box_boundary_names(int dim);

/// Cells are numbered with x fastest. A mapped box has cells of that order.
Mesh generate_box(const Box& box, int order);

}  // namespace corral
