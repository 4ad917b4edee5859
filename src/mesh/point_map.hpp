#pragma once

#include "src/mesh/cell_map.hpp"

namespace corral {

/// The map of a cell at any points of the reference cell. A result is valid until the next call.
class PointMap {
 public:
  PointMap(const Mesh& mesh, const std::vector<Point>& reference);

  /// From the cell's first node, which keeps round-off on the scale of the cell.
  const std::vector<Point>& offsets(int cell);
  const std::vector<Metric>& metrics(int cell);

 private:
  Point combine(const std::vector<double>& matrix, std::size_t row, int cell) const;

  const Mesh* mesh_;
  std::vector<double> values_;  // [point][node]
  std::array<std::vector<double>, max_dim> derivatives_;
  std::vector<Point> offsets_;
  std::vector<Metric> metrics_;
};

}  // namespace corral
