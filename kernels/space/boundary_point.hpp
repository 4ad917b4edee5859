#pragma once
// What the host and the kernel of boundary formulas hand each other. This header needs no Kokkos.

#include <cfloat>
#include <climits>

#include "kernels/formula/program.hpp"
#include "kernels/physics/choices.hpp"

namespace corral {

/// A point of a boundary whose formulas depend on time.
struct BoundaryPoint {
  int index;    ///< In `Boundary::states`.
  int program;  ///< That of its boundary.
  BoundaryKind kind;
  double position[max_dim];
  double inward[max_dim];                ///< The step to the one-sided limit, or 0.
  double initial[formula::max_results];  ///< The primitive variables at t = 0.
};

/// The range of the boundary's data at one time.
struct BoundaryReport {
  double lowest[max_quantities] = {DBL_MAX, DBL_MAX, DBL_MAX};
  double highest[max_quantities] = {-DBL_MAX, -DBL_MAX, -DBL_MAX};
  double speed = 0;
  int first_fault = INT_MAX;  ///< The first point whose state is not admissible.

  CORRAL_HOST_DEVICE void join(const BoundaryReport& other) {
    for (int q = 0; q < max_quantities; ++q) {
      lowest[q] = ::fmin(lowest[q], other.lowest[q]);
      highest[q] = ::fmax(highest[q], other.highest[q]);
    }
    speed = ::fmax(speed, other.speed);
    if (other.first_fault < first_fault) first_fault = other.first_fault;
  }
};

}  // namespace corral
