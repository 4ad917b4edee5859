#include "src/mesh/cell_locator.hpp"

#include <cfloat>
#include <numeric>

#include "src/base/tensor_basis.hpp"
#include "src/mesh/cell_map.hpp"

namespace corral {
namespace {

/// A curved side bulges beyond its nodes by less than this fraction of the cell's diameter.
constexpr double largest_bulge = 0.1;
/// Newton's method takes a few iterations, but more beside the apex of a triangle.
constexpr int max_inversion_steps = 30;
/// The round-off of a position is a few units of its size and of the cell's.
constexpr double position_round_off = 16 * DBL_EPSILON;
/// The map of a triangle is singular at its apex, so the search stays this far below it.
constexpr double apex_gap = 1e-14;
constexpr int cells_per_leaf = 4;

/// The step in reference coordinates that closes a gap.
Position step_across(const Tangents& along, Position gap) {
  const Metric metric = metric_from(along);
  return (1 / metric.jacobian) * Position{dot(metric.normals[0], gap), dot(metric.normals[1], gap),
                                          dot(metric.normals[2], gap)};
}

/// The step that comes nearest to that, along the directions that are free. The tangent of each
/// other direction is replaced by one at right angles to theirs.
Position step_along(Tangents along, Position gap, const std::array<bool, max_dim>& is_free) {
  Position step;
  for (int d = 0; d < max_dim; ++d) {
    const int j = (d + 1) % max_dim;
    const int k = (d + 2) % max_dim;
    if (is_free[d] && !is_free[j] && !is_free[k])
      step[d] = dot(gap, along[d]) / dot(along[d], along[d]);
    if (is_free[d] || !is_free[j] || !is_free[k]) continue;
    const Position normal = cross(along[j], along[k]);
    along[d] = (1 / length(normal)) * normal;
    step = step_across(along, gap);
    step[d] = 0;
  }
  return step;
}

}  // namespace

std::vector<std::int64_t> input_numbers(const Mesh& mesh) {
  std::vector<std::int64_t> numbers(mesh.owned_cells);
  for (int k = 0; k < mesh.owned_cells; ++k) numbers[mesh.cell_of_input(k)] = mesh.input_number(k);
  return numbers;
}

CellLocator::CellLocator(const Mesh& mesh, double reach)
    : mesh_(mesh),
      reach_(reach),
      nodes_(lobatto(mesh.order).nodes),
      numbers_(input_numbers(mesh)),
      order_(mesh.owned_cells) {
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    const Position* nodes = mesh.nodes_of(cell);
    Extent box{nodes[0], nodes[0]};
    for (int node = 1; node < mesh.nodes_per_cell(); ++node) box.include(nodes[node]);
    diameters_.push_back(length(box.upper - box.lower));
    const double margin = (reach + (mesh.order > 1 ? largest_bulge : 0)) * diameters_.back();
    boxes_.push_back(box.widened(margin));
  }
  std::iota(order_.begin(), order_.end(), 0);
  build(0, 0, mesh.owned_cells);
}

/// Splits the cells in half along the longest side of their box.
void CellLocator::build(std::size_t node, int first, int end) {
  Extent box = boxes_[order_[first]];
  for (int i = first; i < end; ++i) box.include(boxes_[order_[i]]);
  tree_.resize(std::max(tree_.size(), node + 1));
  tree_[node] = box;
  if (end - first <= cells_per_leaf) return;
  const int axis = box.longest_axis();
  const int middle = first + (end - first) / 2;
  std::nth_element(order_.begin() + first, order_.begin() + middle, order_.begin() + end,
                   [&](int a, int b) {
                     return boxes_[a].lower[axis] + boxes_[a].upper[axis] <
                            boxes_[b].lower[axis] + boxes_[b].upper[axis];
                   });
  build(2 * node + 1, first, middle);
  build(2 * node + 2, middle, end);
}

void CellLocator::collect(std::size_t node, int first, int end, const Extent& box,
                          std::vector<int>& cells) const {
  if (!tree_[node].overlaps(box)) return;
  if (end - first <= cells_per_leaf) {
    std::copy_if(order_.begin() + first, order_.begin() + end, std::back_inserter(cells),
                 [&](int cell) { return boxes_[cell].overlaps(box); });
    return;
  }
  const int middle = first + (end - first) / 2;
  collect(2 * node + 1, first, middle, box, cells);
  collect(2 * node + 2, middle, end, box, cells);
}

std::vector<int> CellLocator::cells_near(const Extent& box) const {
  std::vector<int> cells;
  collect(0, 0, mesh_.owned_cells, box, cells);
  std::sort(cells.begin(), cells.end(), [&](int a, int b) { return numbers_[a] < numbers_[b]; });
  return cells;
}

/// Newton's method on x(xi) = point. Where a step would leave the cell through a side, the search
/// goes on along that side, for the least distance.
CellLocator::Match CellLocator::in_cell(int cell, Position point) const {
  const Position* nodes = mesh_.nodes_of(cell);
  const double round_off = position_round_off * (length(point) + diameters_[cell]);
  const Position upper = {1, mesh_.shapes[cell] == CellShape::triangle ? 1 - apex_gap : 1, 1};
  Match best;
  Position reference;
  for (int iteration = 0; iteration < max_inversion_steps; ++iteration) {
    const TensorBasis basis(mesh_.dim, nodes_, reference);
    Position gap = point - nodes[0];
    Tangents tangents = axis_tangents();
    std::fill_n(tangents.begin(), mesh_.dim, Position{});
    for (int node = 1; node < mesh_.nodes_per_cell(); ++node) {
      const Position offset = nodes[node] - nodes[0];
      gap = gap - basis.value(node) * offset;
      for (int d = 0; d < mesh_.dim; ++d)
        tangents[d] = tangents[d] + basis.gradient(node)[d] * offset;
    }
    if (length(gap) <= round_off) return {{cell, reference, point}, 0};
    const double miss = length(gap) / diameters_[cell];
    if (miss < best.miss) best = {{cell, reference, point - gap}, miss};

    Position step = step_across(tangents, gap);
    std::array<bool, max_dim> is_free = {true, true, true};
    for (int d = 0; d < mesh_.dim; ++d)
      is_free[d] = step[d] > 0 ? reference[d] < upper[d] : reference[d] > -1;
    if (!is_free[0] || !is_free[1] || !is_free[2]) step = step_along(tangents, gap, is_free);
    const Position before = reference;
    for (int d = 0; d < mesh_.dim; ++d)
      reference[d] = std::clamp(reference[d] + step[d], -1.0, upper[d]);
    if (!(length(reference - before) > position_round_off)) break;
  }
  return best;
}

CellLocator::Match CellLocator::find(Position point) const {
  Match best;
  for (const int cell : cells_near({point, point})) {
    const Match match = in_cell(cell, point);
    if (match.miss == 0) return match;
    if (match.miss < best.miss && match.miss <= reach_) best = match;
  }
  return best;
}

}  // namespace corral
