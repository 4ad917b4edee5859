#include "src/mesh/gmsh/side_map.hpp"

#include "src/mesh/gmsh/range.hpp"

namespace corral::gmsh {
namespace {

/// A bound on the Lebesgue constant of equispaced nodes on a line, up to order 4.
constexpr double lebesgue_bound = 2.3;

/// A fixed number of Gauss-Newton steps. They converge fast for a point on or near the side, the
/// only case that matters. A straight line needs one.
constexpr int projection_iterations = 12;

/// For a central difference: its error of order step^2 is small, and far above round-off.
constexpr double tangent_step = 1e-4;

}  // namespace

SideMap::SideMap(const Grid& grid, const SideNodes& side)
    : dim_(grid.dim - 1), order_(grid.order), origin_(grid.points[side[0]]) {
  for (int k = 0; k <= side.last; ++k) nodes_.push_back(grid.points[side[k]] - origin_);
}

Position SideMap::place_of(int node) const {
  const std::div_t index = std::div(node, order_ + 1);
  return {1.0 * index.rem / order_, 1.0 * index.quot / order_};
}

Position SideMap::at(Position t) const {
  const CellShape shape = cube_shape(dim_);
  Position sum;
  for (int k = 1; k < static_cast<int>(nodes_.size()); ++k) {
    const LatticePoint node = {k % (order_ + 1), k / (order_ + 1)};
    sum = sum + static_cast<double>(shape_function(shape, order_, node, {t.x, t.y})) * nodes_[k];
  }
  return sum;
}

double SideMap::largest_bulge() const {
  const auto corner = [&](int k) { return nodes_[corner_node(order_, k % tensor_size(2, dim_))]; };
  double largest = 0;
  for (int k = 1; k < static_cast<int>(nodes_.size()); ++k) {
    const Position t = place_of(k);
    const Position straight =
        (1 - t.y) * t.x * corner(1) + t.y * ((1 - t.x) * corner(2) + t.x * corner(3));
    largest = std::max(largest, length(nodes_[k] - straight));
  }
  return std::pow(lebesgue_bound, dim_) * largest;
}

double SideMap::distance_to(Position point) const {
  point = point - origin_;
  const auto is_nearer = [&](Position a, Position b) {
    return length(a - point) < length(b - point);
  };
  Position t = place_of(
      static_cast<int>(std::min_element(nodes_.begin(), nodes_.end(), is_nearer) - nodes_.begin()));
  const auto tangent = [&](int d) {
    const Position step = tangent_step * Position::along(d);
    return d < dim_ ? (0.5 / tangent_step) * (at(t + step) - at(t - step)) : Position::along(2);
  };
  for (int iteration = 0; iteration < (nodes_.size() == 2 ? 1 : projection_iterations);
       ++iteration) {
    const std::array along = {tangent(0), tangent(1)};
    const Position normal = cross(along[0], along[1]);
    const double size = length(normal);
    if (!(size > std::pow(smallest_length, dim_))) break;
    const Position turned = cross((1 / size) * normal, point - at(t));
    t = {std::clamp(t.x + dot(turned, along[1]) / size, 0.0, 1.0),
         std::clamp(t.y - dot(turned, along[0]) / size, 0.0, dim_ - 1.0)};
  }
  return length(point - at(t));
}

}  // namespace corral::gmsh
