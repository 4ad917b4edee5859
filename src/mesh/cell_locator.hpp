#pragma once
// Finds the cell that holds a point.

#include "src/mesh/mesh.hpp"

namespace corral {

/// A point of a cell.
struct CellPoint {
  int cell = -1;
  Position reference;
  Position position;
};

/// The number in the input of each owned cell.
std::vector<std::int64_t> input_numbers(const Mesh& mesh);

/// A tree of boxes over the owned cells. The mesh must outlive it.
class CellLocator {
 public:
  /// A point of a cell, and how far it is from the one sought, over the cell's diameter.
  struct Match {
    CellPoint point;
    double miss = HUGE_VAL;
  };

  /// A point is found up to `reach` diameters outside a cell.
  CellLocator(const Mesh& mesh, double reach);

  /// Of the cells that hold the point, the first in the input; or else the nearest within reach.
  Match find(Position point) const;

  /// The point of that cell, or else one of its edge that is near.
  Match in_cell(int cell, Position point) const;

  /// The cells that may overlap the box.
  std::vector<int> cells_near(const Extent& box) const;

  /// A box around a cell, with the margin of the reach.
  const Extent& box_of(int cell) const { return boxes_[cell]; }

  std::int64_t number_of(int cell) const { return numbers_[cell]; }

 private:
  void build(std::size_t node, int first, int end);
  void collect(std::size_t node, int first, int end, const Extent& box,
               std::vector<int>& cells) const;

  const Mesh& mesh_;
  double reach_;
  std::vector<double> nodes_;
  std::vector<std::int64_t> numbers_;
  std::vector<double> diameters_;
  std::vector<Extent> boxes_;
  std::vector<int> order_;    // The cells, so that those under a node of the tree are consecutive.
  std::vector<Extent> tree_;  // Node k has the children 2 k + 1 and 2 k + 2.
};

}  // namespace corral
