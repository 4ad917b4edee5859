#pragma once

#include <algorithm>

#include "kernels/physics/choices.hpp"
#include "src/implicit/settings.hpp"
#include "src/means/diagnostics.hpp"

namespace corral {

/// The range of each constrained quantity.
struct Extrema {
  std::array<double, max_quantities> lowest = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::array<double, max_quantities> highest = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void include(int quantity, double value) {
    lowest[quantity] = std::min(lowest[quantity], value);
    highest[quantity] = std::max(highest[quantity], value);
  }

  void include(const Extrema& other) {
    for (int q = 0; q < max_quantities; ++q) {
      lowest[q] = std::min(lowest[q], other.lowest[q]);
      highest[q] = std::max(highest[q], other.highest[q]);
    }
  }
};

enum class StepFailure { none, unphysical_state, too_many_substeps, stalled_solver };

struct StepResult {
  StepFailure failure = StepFailure::none;
  int stages = 0;                ///< Those that were evaluated, a failed one included.
  std::int64_t evaluations = 0;  ///< How often the space scheme computed du/dt.
  Extrema extrema;
  LimiterCounts counts;
  double error = 0;     ///< The estimated error of the step over its change, if the method has one.
  SolverCounts solver;  ///< Of the HO stages.
  SolverCounts low_order_solver;
};

}  // namespace corral
