#include "src/mesh/box.hpp"

#include <algorithm>

#include "src/base/polynomials.hpp"

namespace corral {
namespace {

using Index = std::array<int, max_dim>;

/// The numbers of the cells that remain of the box's grid.
class Numbering {
 public:
  explicit Numbering(const Box& box) : box_(box) {
    numbers_.reserve(static_cast<std::size_t>(box.cells[0]) * box.cells[1]);
    for (int j = 0; j < box.cells[1]; ++j) {
      for (int i = 0; i < box.cells[0]; ++i) numbers_.push_back(is_removed({i, j}) ? -1 : count_++);
    }
  }

  int count() const { return count_; }

  /// Negative for a removed cell.
  int operator[](Index index) const {
    return numbers_[static_cast<std::size_t>(index[1]) * box_.cells[0] + index[0]];
  }

 private:
  bool is_removed(Index index) const {
    return std::any_of(box_.cutouts.begin(), box_.cutouts.end(), [&](const Rectangle& cutout) {
      for (int axis = 0; axis < box_.dim; ++axis) {
        const double centre = box_.coordinate(axis, index[axis] + 0.5);
        if (centre < cutout.lower[axis] || centre > cutout.upper[axis]) return false;
      }
      return true;
    });
  }

  const Box& box_;
  std::vector<int> numbers_;
  int count_ = 0;
};

void add_nodes(const Box& box, Index index, const std::vector<double>& reference, Mesh& mesh) {
  const int per_line = mesh.order + 1;
  for (int node = 0; node < mesh.nodes_per_cell(); ++node) {
    const Index place = {node % per_line, node / per_line};
    Point point;
    for (int axis = 0; axis < box.dim; ++axis) {
      point[axis] = box.coordinate(axis, index[axis] + 0.5 * (1 + reference[place[axis]]));
    }
    mesh.nodes.push_back(box.mapping ? box.mapping(point) : point);
  }
}

/// An inner face is added by the cell below it.
void add_faces(const Box& box, const Numbering& numbers, Index index, Mesh& mesh) {
  for (int side = 0; side < 2 * box.dim; ++side) {
    const int axis = side / 2;
    const bool is_upper = side % 2 == 1;
    Index next = index;
    next[axis] += is_upper ? 1 : -1;
    const bool leaves_box = next[axis] < 0 || next[axis] == box.cells[axis];
    next[axis] = (next[axis] + box.cells[axis]) % box.cells[axis];

    Face face{numbers[index], side};
    if (leaves_box && !box.periodic[axis]) {
      face.boundary = side;
    } else if (numbers[next] < 0) {
      face.boundary = 2 * box.dim;
    } else if (is_upper) {
      face.other_cell = numbers[next];
      face.other_side = side - 1;
    } else {
      continue;
    }
    mesh.faces.push_back(face);
  }
}

}  // namespace

double Box::coordinate(int axis, double index) const {
  if (index == cells[axis]) return extent.upper[axis];
  return extent.lower[axis] + (extent.upper[axis] - extent.lower[axis]) * index / cells[axis];
}

std::vector<std::string> box_boundary_names(int dim) {
  if (dim == 1) return {"left", "right", "cutout"};
  return {"left", "right", "bottom", "top", "cutout"};
}

Mesh generate_box(const Box& box, int order) {
  const Numbering numbers(box);
  Mesh mesh;
  mesh.dim = box.dim;
  mesh.order = box.mapping ? order : 1;
  mesh.owned_cells = numbers.count();
  mesh.shapes.assign(numbers.count(), box.dim == 1 ? CellShape::line : CellShape::quadrilateral);
  mesh.boundary_names = box_boundary_names(box.dim);
  mesh.nodes.reserve(static_cast<std::size_t>(numbers.count()) * mesh.nodes_per_cell());

  const std::vector<double> reference = lobatto(mesh.order).nodes;
  for (int j = 0; j < box.cells[1]; ++j) {
    for (int i = 0; i < box.cells[0]; ++i) {
      if (numbers[{i, j}] < 0) continue;
      add_nodes(box, {i, j}, reference, mesh);
      add_faces(box, numbers, {i, j}, mesh);
    }
  }
  return mesh;
}

}  // namespace corral
