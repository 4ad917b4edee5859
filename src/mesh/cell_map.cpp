#include "src/mesh/cell_map.hpp"

#include <algorithm>

namespace corral {
namespace {

/// Relative to the cell's size, about 18 machine epsilons. An affine cell gets one constant metric,
/// which must not differ from the true one by more than round-off.
constexpr double affine_tolerance = 4e-15;

/// The tangents of an affine cell: half of each edge at its first corner.
Tangents corner_tangents(const Mesh& mesh, int cell) {
  Tangents tangents = axis_tangents();
  for (int d = 0; d < mesh.dim; ++d)
    tangents[d] = 0.5 * (mesh.corner_of(cell, 1 << d) - mesh.corner_of(cell, 0));
  return tangents;
}

}  // namespace

CellMap::CellMap(const Mesh& mesh, int degree)
    : mesh_(mesh),
      degree_(degree),
      nodes_(lobatto(degree).nodes),
      mesh_nodes_(tensor_points(lobatto(mesh.order).nodes, mesh.dim)),
      reference_weights_(tensor_weights(lobatto(degree), mesh.dim)),
      derivative_(derivative_matrix(lobatto(degree).nodes)),
      interpolate_(mesh.dim, lobatto(mesh.order).nodes, lobatto(degree).nodes),
      offsets_(mesh.nodes_per_cell()),
      metrics_(reference_weights_.size()),
      weights_(reference_weights_.size()) {
  for (int d = 0; d < max_dim; ++d) tangents_[d].assign(points(), Position::along(d));
}

const std::vector<Position>& CellMap::positions(int cell) {
  const Position* nodes = mesh_.nodes_of(cell);
  if (degree_ != mesh_.order) return interpolate_(nodes);
  positions_.assign(nodes, nodes + points());
  return positions_;
}

bool CellMap::is_affine(int cell) const {
  const Position* nodes = mesh_.nodes_of(cell);
  const Tangents along = corner_tangents(mesh_, cell);
  double tolerance = HUGE_VAL;
  for (int d = 0; d < mesh_.dim; ++d)
    tolerance = std::min(tolerance, affine_tolerance * length(along[d]));
  for (int node = 1; node < mesh_.nodes_per_cell(); ++node) {
    Position expected;
    for (int d = 0; d < mesh_.dim; ++d) expected = expected + (1 + mesh_nodes_[node][d]) * along[d];
    if (!(length(nodes[node] - nodes[0] - expected) <= tolerance)) return false;
  }
  return true;
}

/// On a cell with straight edges, each tangent interpolates linearly between the parallel edges.
void CellMap::find_multilinear_tangents(int cell) {
  const Position* corners = mesh_.nodes_of(cell);
  const int n = degree_ + 1;
  const auto between = [&](int i, Position lower, Position upper) {
    return 0.5 * (1 - nodes_[i]) * lower + 0.5 * (1 + nodes_[i]) * upper;
  };
  for (int d = 0; d < mesh_.dim; ++d) {
    const auto edge = [&](int k) {
      return 0.5 * (corners[side_node(1, 2 * d + 1, k)] - corners[side_node(1, 2 * d, k)]);
    };
    for (int number = 0; number < points() / n; ++number) {
      Position tangent = between(number % n, edge(0), edge(1));
      if (mesh_.dim == 3)
        tangent = between(number / n, tangent, between(number % n, edge(2), edge(3)));
      const Line line = line_of(mesh_.dim, n, d, number);
      for (int i = 0; i < n; ++i) tangents_[d][line.node(i)] = tangent;
    }
  }
}

void CellMap::differentiate(int direction, const std::vector<Position>& values,
                            std::vector<Position>& slopes) const {
  const int inner = tensor_size(degree_ + 1, direction);
  slopes.resize(points());
  apply_along(derivative_, false, inner, points() / inner / (degree_ + 1), values.data(),
              slopes.data());
}

bool CellMap::find_products(int cell) {
  if (is_affine(cell)) {
    std::fill(metrics_.begin(), metrics_.end(), metric_from(corner_tangents(mesh_, cell)));
    return true;
  }
  const bool is_exact = mesh_.dim < 3 || degree_ >= 2 * mesh_.order;
  if (mesh_.order == 1 && is_exact) {
    find_multilinear_tangents(cell);
  } else {
    // Offsets from a corner keep round-off on the scale of the cell, not of its coordinates.
    const Position* nodes = mesh_.nodes_of(cell);
    for (std::size_t node = 0; node < offsets_.size(); ++node)
      offsets_[node] = nodes[node] - nodes[0];
    node_offsets_ = interpolate_(offsets_.data());
    for (int d = 0; d < mesh_.dim; ++d) differentiate(d, node_offsets_, tangents_[d]);
  }
  for (int node = 0; node < points(); ++node)
    metrics_[node] = metric_from({tangents_[0][node], tangents_[1][node], tangents_[2][node]});
  return is_exact;
}

/// J grad(xi_i) = (d/dxi_j (x X dx/dxi_k) - d/dxi_k (x X dx/dxi_j)) / 2, for i, j, k in cyclic
/// order.
void CellMap::find_curl_form() {
  for (Metric& metric : metrics_) metric.normals = {};
  products_.resize(points());
  for (int k = 0; k < 3; ++k) {
    for (int node = 0; node < points(); ++node)
      products_[node] = cross(node_offsets_[node], tangents_[k][node]);
    for (const int turn : {1, 2}) {
      const int j = (k + turn) % 3;
      differentiate(j, products_, slopes_);
      for (int node = 0; node < points(); ++node) {
        Position& normal = metrics_[node].normals[3 - j - k];
        normal = normal + (turn - 1.5) * slopes_[node];
      }
    }
  }
}

const std::vector<Metric>& CellMap::metrics(int cell) {
  if (!find_products(cell)) find_curl_form();
  return metrics_;
}

const std::vector<double>& CellMap::weights(int cell) {
  find_products(cell);
  for (int node = 0; node < points(); ++node) {
    weights_[node] = reference_weights_[node] * metrics_[node].jacobian;
  }
  return weights_;
}

}  // namespace corral
