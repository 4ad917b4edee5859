#pragma once

#include "src/time/time_method.hpp"

namespace corral {

/// The largest r for which the method is stable on a model of an upwind scheme's spectrum whose
/// leftmost point is -r; infinite if there seems to be no limit. A scheme of first order in space
/// has no modes near the imaginary axis.
double stability_radius(const TimeMethod& method, bool is_first_order);

}  // namespace corral
