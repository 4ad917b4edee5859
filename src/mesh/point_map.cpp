#include "src/mesh/point_map.hpp"

#include "src/base/tensor_basis.hpp"

namespace corral {

PointMap::PointMap(const Mesh& mesh, const std::vector<Position>& reference)
    : mesh_(&mesh),
      nodes_(mesh.nodes_per_cell()),
      offsets_(reference.size()),
      tangents_(mesh.dim * reference.size()),
      metrics_(reference.size()) {
  const std::vector<double> nodes = lobatto(mesh.order).nodes;
  for (const Position point : reference) {
    const TensorBasis basis(mesh.dim, nodes, point);
    for (int node = 0; node < nodes_; ++node) values_.push_back(basis.value(node));
    for (int d = 0; d < mesh.dim; ++d) {
      for (int node = 0; node < nodes_; ++node) derivatives_.push_back(basis.gradient(node)[d]);
    }
  }
}

/// sums_i = sum over the cell's nodes k of matrix_ik (x_k - x_0), unrolled for a bilinear cell.
void PointMap::combine(const std::vector<double>& matrix, int cell,
                       std::vector<Position>& sums) const {
  const Position* nodes = &mesh_->nodes[static_cast<std::size_t>(cell) * nodes_];
  std::array<Position, 3> edges = {};
  const bool is_bilinear = nodes_ == 4 && mesh_->dim == 2;
  for (int i = 0; is_bilinear && i < 3; ++i) edges[i] = nodes[i + 1] - nodes[0];
  const double* row = matrix.data();
  for (Position& result : sums) {
    Position sum;
    if (is_bilinear) {
      sum = row[1] * edges[0] + row[2] * edges[1] + row[3] * edges[2];
    } else {
      for (int node = 1; node < nodes_; ++node) sum = sum + row[node] * (nodes[node] - nodes[0]);
    }
    result = sum;
    row += nodes_;
  }
}

const std::vector<Position>& PointMap::offsets(int cell) {
  combine(values_, cell, offsets_);
  return offsets_;
}

const std::vector<Metric>& PointMap::metrics(int cell) {
  combine(derivatives_, cell, tangents_);
  Tangents along = axis_tangents();
  for (std::size_t i = 0; i < metrics_.size(); ++i) {
    std::copy_n(&tangents_[mesh_->dim * i], mesh_->dim, along.begin());
    metrics_[i] = metric_from(along);
  }
  return metrics_;
}

}  // namespace corral
