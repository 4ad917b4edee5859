#include "src/mesh/box.hpp"

#include <algorithm>
#include <numeric>

#include "src/base/polynomials.hpp"
#include "src/mesh/measures.hpp"
#include "src/mesh/rotation.hpp"

namespace corral {
namespace {

/// Numbers the cells of a window that are not cut out.
class Numbering {
 public:
  static constexpr int removed = -1;
  static constexpr int outside_window = -2;

  Numbering(const Box& box, const GridWindow& window) {
    for (int axis = 0; axis < max_dim; ++axis) {
      window_indices_[axis].assign(box.cells_along(axis), outside_window);
      sizes_[axis] = window[axis].size();
      int local_index = 0;
      for (const int index : window[axis]) window_indices_[axis][index] = local_index++;
    }
    numbers_.reserve(sizes_[0] * sizes_[1] * sizes_[2]);
    for_each_index(window, [&](GridIndex index) {
      numbers_.push_back(box.is_removed(index) ? removed : count_++);
    });
  }

  int count() const { return count_; }

  int operator[](GridIndex index) const {
    std::size_t place = 0;
    for (int axis = max_dim - 1; axis >= 0; --axis) {
      const int local_index = window_indices_[axis][index[axis]];
      if (local_index == outside_window) return outside_window;
      place = place * sizes_[axis] + local_index;
    }
    return numbers_[place];
  }

 private:
  std::array<std::size_t, max_dim> sizes_ = {};
  GridWindow window_indices_;  // For each index of the box, that in the window.
  std::vector<int> numbers_;
  int count_ = 0;
};

GridWindow whole_window(const Box& box) {
  GridWindow all;
  for (int axis = 0; axis < max_dim; ++axis) {
    all[axis].resize(box.cells_along(axis));
    std::iota(all[axis].begin(), all[axis].end(), 0);
  }
  return all;
}

/// The point of a cell with these reference coordinates.
Position point_of(const Box& box, GridIndex index, Position reference) {
  Position point;
  for (int axis = 0; axis < box.dim; ++axis)
    point[axis] = box.coordinate(axis, index[axis] + 0.5 * (1 + reference[axis]));
  return box.mapping ? box.mapping(point) : point;
}

/// The angle that turns the lower of two periodic sides onto the upper, from the chords of their
/// faces; none if they are translations of each other. It is found from the whole box, so that it
/// is the same for every window.
std::optional<double> seam_angle(const Box& box, int axis) {
  if (box.dim == 1 || !box.mapping || !box.periodic[axis]) return std::nullopt;
  RotationFit fit;
  bool is_translation = true;
  const std::vector<Position> corners = tensor_points({-1, 1}, box.dim);
  GridWindow lower_side = whole_window(box);
  lower_side[axis] = {0};
  for_each_index(lower_side, [&](GridIndex first) {
    GridIndex last = first;
    last[axis] = box.cells[axis] - 1;
    if (box.is_removed(first) || box.is_removed(last)) return;
    const auto corner = [&](int end, int point) {
      return point_of(box, end == 0 ? first : last, corners[side_node(1, 2 * axis + end, point)]);
    };
    const Position lower = corner(0, 0);
    const Position upper = corner(1, 0);
    for (int point = 1; point < box.dim; ++point) {
      const Position from = corner(0, point) - lower;
      const Position to = corner(1, point) - upper;
      fit.add(from, to);
      if (length(to - from) > face_round_off(length(to), upper, lower)) is_translation = false;
    }
  });
  if (is_translation) return std::nullopt;
  return fit.angle();
}

/// For each axis, the `Face::rotation` of the faces that join its ends.
using Seams = std::array<std::int16_t, max_dim>;

Seams add_seams(const Box& box, Mesh& mesh) {
  Seams seams = {-1, -1, -1};
  for (int axis = 0; axis < box.dim; ++axis) {
    const std::optional<double> angle = seam_angle(box, axis);
    if (!angle) continue;
    seams[axis] = static_cast<std::int16_t>(mesh.rotations.size());
    mesh.rotations.push_back(*angle);
  }
  return seams;
}

/// Adds a cell's boundary faces and its upper interior faces, so that each face is added once.
void add_faces(const Box& box, const Numbering& numbers, Seams seams, GridIndex index, Mesh& mesh) {
  for (int side = 0; side < 2 * box.dim; ++side) {
    const int axis = side / 2;
    const bool is_upper = side % 2 == 1;
    GridIndex next = index;
    next[axis] += is_upper ? 1 : -1;
    const bool leaves_box = next[axis] < 0 || next[axis] == box.cells[axis];
    next[axis] = (next[axis] + box.cells[axis]) % box.cells[axis];

    Face face{numbers[index], side};
    if (leaves_box && !box.periodic[axis]) {
      face.boundary = side;
    } else if (numbers[next] == Numbering::removed) {
      face.boundary = 2 * box.dim;
    } else if (is_upper && numbers[next] != Numbering::outside_window) {
      face.other_cell = numbers[next];
      face.other_side = side - 1;
      if (leaves_box) face.rotation = seams[axis];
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

bool Box::is_within(const Extent& cutout, int axis, int index) const {
  const double centre = coordinate(axis, index + 0.5);
  return axis >= dim || (centre >= cutout.lower[axis] && centre <= cutout.upper[axis]);
}

bool Box::is_removed(GridIndex index) const {
  return std::any_of(cutouts.begin(), cutouts.end(), [&](const Extent& cutout) {
    return is_within(cutout, 0, index[0]) && is_within(cutout, 1, index[1]) &&
           is_within(cutout, 2, index[2]);
  });
}

std::vector<std::string> box_boundary_names(int dim) {
  std::vector<std::string> names = {"left", "right", "bottom", "top", "back", "front"};
  names.erase(names.begin() + 2L * dim, names.end());
  names.emplace_back("cutout");
  return names;
}

Mesh generate_box(const Box& box, int order) { return generate_box(box, order, whole_window(box)); }

Mesh generate_box(const Box& box, int order, const GridWindow& window) {
  const Numbering numbers(box, window);
  Mesh mesh;
  mesh.dim = box.dim;
  mesh.order = box.mapping ? order : 1;
  mesh.owned_cells = numbers.count();
  mesh.shapes.assign(numbers.count(), cube_shape(box.dim));
  mesh.boundary_names = box_boundary_names(box.dim);
  mesh.nodes.reserve(static_cast<std::size_t>(numbers.count()) * mesh.nodes_per_cell());

  const std::vector<Position> reference = tensor_points(lobatto(mesh.order).nodes, box.dim);
  const Seams seams = add_seams(box, mesh);
  for_each_index(window, [&](GridIndex index) {
    if (numbers[index] < 0) return;
    for (const Position node : reference) mesh.nodes.push_back(point_of(box, index, node));
    add_faces(box, numbers, seams, index, mesh);
  });
  return mesh;
}

}  // namespace corral
