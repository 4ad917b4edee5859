#include "src/mesh/point_map.hpp"

namespace corral {

PointMap::PointMap(const Mesh& mesh, const std::vector<Point>& reference)
    : mesh_(&mesh), offsets_(reference.size()), metrics_(reference.size()) {
  const std::vector<double> nodes = lobatto(mesh.order).nodes;
  const Matrix derivative = derivative_matrix(nodes);
  const std::size_t count = nodes.size();
  for (const Point point : reference) {
    const Matrix value = interpolation_matrix(nodes, {point.x, point.y});
    Matrix slope(max_dim, std::vector<double>(count));
    for (int d = 0; d < max_dim; ++d) {
      for (std::size_t k = 0; k < count; ++k) {
        for (std::size_t i = 0; i < count; ++i) slope[d][k] += value[d][i] * derivative[i][k];
      }
    }
    for (int node = 0; node < mesh.nodes_per_cell(); ++node) {
      const double across = mesh.dim == 1 ? 1 : value[1][node / count];
      values_.push_back(value[0][node % count] * across);
      derivatives_[0].push_back(slope[0][node % count] * across);
      derivatives_[1].push_back(value[0][node % count] * slope[1][node / count]);
    }
  }
}

Point PointMap::combine(const std::vector<double>& matrix, std::size_t row, int cell) const {
  const int count = mesh_->nodes_per_cell();
  const Point* nodes = mesh_->nodes_of(cell);
  Point sum;
  for (int node = 1; node < count; ++node) {
    sum = sum + matrix[row * count + node] * (nodes[node] - nodes[0]);
  }
  return sum;
}

const std::vector<Point>& PointMap::offsets(int cell) {
  for (std::size_t i = 0; i < offsets_.size(); ++i) offsets_[i] = combine(values_, i, cell);
  return offsets_;
}

const std::vector<Metric>& PointMap::metrics(int cell) {
  for (std::size_t i = 0; i < metrics_.size(); ++i) {
    metrics_[i] = metric_from(combine(derivatives_[0], i, cell),
                              mesh_->dim == 1 ? Point{0, 1} : combine(derivatives_[1], i, cell));
  }
  return metrics_;
}

}  // namespace corral
