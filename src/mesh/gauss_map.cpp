#include "src/mesh/gauss_map.hpp"

namespace corral {

GaussMap::GaussMap(const Mesh& mesh, int degree, int points_per_side) : mesh_(mesh) {
  const Quadrature along = gauss(mesh.dim == 3 ? mesh.order : points_per_side);
  const std::vector<Position> points = tensor_points(along.nodes, mesh.dim - 1);
  rule_weights_ = tensor_weights(along, mesh.dim - 1);
  side_weights_ = mesh.dim == 3 ? std::vector<double>{4} : rule_weights_;
  for (const CellShape shape : cell_shapes) {
    const bool may_occur = dim_of(shape) == mesh.dim;
    std::vector<Position> on_sides;
    for (int side = 0; side < sides_of(shape) && may_occur; ++side) {
      for (const Position point : points) {
        Position& reference = on_sides.emplace_back();
        for (int d = 0; d < mesh.dim; ++d)
          reference[d] = d == side / 2 ? outward(side) : point[d < side / 2 ? d : d - 1];
      }
    }
    const CellRule inside = may_occur ? gauss_rule(shape, degree) : CellRule();
    maps_.push_back({inside, {mesh, inside.points}, {mesh, on_sides}});
  }
}

const Interior& GaussMap::interior(int cell) {
  ShapeMaps& maps = maps_of(cell);
  const std::vector<Metric>& metrics = maps.interior.metrics(cell);
  interior_.offsets = maps.interior.offsets(cell);
  interior_.weights = maps.rule.weights;
  interior_.volume = 0;
  Position moment;
  for (std::size_t i = 0; i < metrics.size(); ++i) {
    interior_.weights[i] *= metrics[i].jacobian;
    interior_.volume += interior_.weights[i];
    moment = moment + interior_.weights[i] * interior_.offsets[i];
  }
  interior_.centroid = (1 / interior_.volume) * moment;
  return interior_;
}

const Sides& GaussMap::sides(int cell) {
  PointMap& map = maps_of(cell).sides;
  const std::vector<Metric>& metrics = map.metrics(cell);
  const std::vector<Position>& offsets = map.offsets(cell);
  const std::size_t points = rule_weights_.size();
  const std::size_t merged = points / side_weights_.size();
  sides_.offsets.assign(offsets.size() / merged, {});
  sides_.normals.assign(offsets.size() / merged, {});
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    const int side = static_cast<int>(i / points);
    const double weight = rule_weights_[i % points];
    Position& offset = sides_.offsets[i / merged];
    Position& normal = sides_.normals[i / merged];
    offset = offset + weight / side_weights_[i % points / merged] * offsets[i];
    normal = normal + outward(side) * weight * metrics[i].normals[side / 2];
  }
  return sides_;
}

}  // namespace corral
