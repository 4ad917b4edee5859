#pragma once

#include "src/mesh/cell_rules.hpp"
#include "src/mesh/point_map.hpp"

namespace corral {

/// The volume quadrature of a cell. Positions, including the centroid, are offsets from the cell's
/// first node.
struct Interior {
  std::vector<Position> offsets;
  std::vector<double> weights;
  double volume = 0;
  Position centroid;
};

/// The surface quadrature of a cell, with the points of one side after another. The side of
/// a hexahedron has one, with the exact integral of its normal.
struct Sides {
  std::vector<Position> offsets;
  std::vector<Position> normals;  ///< Outward, scaled by the point's share of the side's size.
};

/// Maps Gauss rules onto the cells of a mesh and their sides. A result is valid until the next
/// call.
class GaussMap {
 public:
  GaussMap(const Mesh& mesh, int degree, int points_per_side);

  const CellRule& rule(CellShape shape) const {
    return maps_[static_cast<std::size_t>(shape)].rule;
  }
  const std::vector<double>& side_weights() const { return side_weights_; }
  int points_per_side() const { return static_cast<int>(side_weights_.size()); }

  const Interior& interior(int cell);
  const Sides& sides(int cell);

 private:
  struct ShapeMaps {
    CellRule rule;
    PointMap interior;
    PointMap sides;
  };

  ShapeMaps& maps_of(int cell) { return maps_[static_cast<std::size_t>(mesh_.shapes[cell])]; }

  const Mesh& mesh_;
  std::vector<double> side_weights_;
  std::vector<double> rule_weights_;  // Of the points of a side, before they are merged.
  std::vector<ShapeMaps> maps_;
  Interior interior_;
  Sides sides_;
};

}  // namespace corral
