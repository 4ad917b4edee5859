#pragma once

#include <string>
#include <vector>

#include "src/time/planner.hpp"

namespace corral {

std::vector<std::string> method_names();

/// `name` must be one of `method_names()`.
Program named_method(const std::string& name);

/// It starts with SSPRK33.
TimeMethod adams_bashforth(int order);

/// The largest r for which the method is stable on a model of an upwind scheme's spectrum whose
/// leftmost point is -r. A scheme of first order in space has no modes near the imaginary axis.
double stability_radius(const TimeMethod& method, bool is_first_order);

}  // namespace corral
