#pragma once
// Where a rank measures, and what comes back. This header needs no Kokkos.

#include "src/formula/program.hpp"
#include "src/space/layout.hpp"

namespace corral {

struct MonitorPlan {
  /// A point, and the weight that each solution point of its cell has in the state there.
  struct Point {
    int cell;
    std::vector<double> weights;
  };

  /// This rank's faces of a monitored boundary, with the points of one face after another.
  struct Surface {
    std::vector<Face> faces;
    std::vector<SurfacePoint> geometry;
    std::vector<Point> points;
  };

  std::vector<Surface> surfaces;
  Position reference_point;
  std::vector<Point> probes;  ///< Those on this rank.
  std::vector<formula::Program> integrals;
};

/// What a rank has measured.
struct MonitorSums {
  /// For each surface: what leaves in a unit of time, and the moment of the force.
  std::vector<std::pair<Variables, Position>> loads;
  std::vector<Variables> probes;  ///< The primitive variables.
  std::vector<double> integrals;  ///< `formula::max_results` for each program.
};

}  // namespace corral
