#pragma once

#include "src/mesh/gmsh/grid.hpp"

namespace corral::gmsh {

/// A side as a function on the unit interval or square.
class SideMap {
 public:
  SideMap(const Grid& grid, const SideNodes& side);

  /// A bound on its distance from the side with straight edges: the Lebesgue constant times that of
  /// the nodes.
  double largest_bulge() const;

  /// Projects the point onto the side by the Gauss-Newton method, starting from the nearest node.
  double distance_to(Position point) const;

 private:
  Position place_of(int node) const;
  Position at(Position t) const;

  int dim_;
  int order_;
  Position origin_;
  std::vector<Position> nodes_;  // From the origin.
};

}  // namespace corral::gmsh
