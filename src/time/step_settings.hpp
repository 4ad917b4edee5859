#pragma once

#include <functional>

#include "src/base/position.hpp"
#include "src/implicit/settings.hpp"
#include "src/means/settings.hpp"
#include "src/time/time_method.hpp"

namespace corral {

/// What a steady run knows of its problem.
struct SteadySettings {
  /// The variables whose totals nothing can change. In a closed domain the first is one of them.
  std::array<bool, max_variables> keeps_total = {};
  bool marches_low_order = false;  ///< The LO scheme may improve the initial state.
};

struct StepSettings {
  TimeMethod method;
  LimiterSettings limiter;
  NewtonSettings newton;
  SteadySettings steady = {};
};

/// Puts boundary and source values for a time on the device, and returns the admissible set.
using SetForcing = std::function<Limits(double time)>;

}  // namespace corral
