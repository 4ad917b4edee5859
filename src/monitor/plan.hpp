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
    std::vector<int> numbers;  ///< Of the faces, among the rank's boundary faces.
    std::vector<SurfacePoint> geometry;
    std::vector<Point> points;
  };

  std::vector<Surface> surfaces;
  Position reference_point;
  std::vector<Point> probes;  ///< Those on this rank.
  std::vector<formula::Program> integrals;
};

/// At the points of a rank's surface.
struct SurfaceValues {
  std::vector<Variables> primitive;
  /// The `viscous_loads` of each point, on a unit of area; empty without viscosity.
  std::vector<double> viscous;
};

/// What a rank has measured.
struct MonitorSums {
  struct Load {
    Variables flux;   ///< What leaves in a unit of time.
    Position moment;  ///< Of the force.
    std::array<double, viscous_loads> viscous;
  };

  std::vector<Load> loads;        ///< For each surface.
  std::vector<Variables> probes;  ///< The primitive variables.
  std::vector<double> integrals;  ///< `formula::max_results` for each program.
};

}  // namespace corral
