#pragma once
// What the LO scheme foretells of a step, for the solver of an implicit one.

#include "kernels/physics/fluxes.hpp"
#include "kernels/portable/batched.hpp"

namespace corral {

/// Per cell.
struct Outlook {
  Batched<double> means;    ///< At the end of the LO step.
  Batched<double> floors;   ///< What `Equation::floored` does to the states that fluxes see.
  Batched<double> scales;   ///< Residuals are measured against these.
  Batched<double> changes;  ///< The largest relative change of a variable's mean.
};

template <class Equation>
CORRAL_INLINE void foretell(const Equation& equation, const Limits& limits,
                            const StateOf<Equation, double>& least_scales,
                            const StateOf<Equation, double>& start,
                            const StateOf<Equation, double>& end, Batched<double> points, int cell,
                            const Outlook& outlook) {
  const auto old_sizes = equation.sizes(start, limits);
  const auto new_sizes = equation.sizes(end, limits);
  double change = 0;
  for (int i = 0; i < Equation::variables; ++i) {
    const double scale = max(max(old_sizes[i], new_sizes[i]), least_scales[i]);
    outlook.scales(cell, i) = scale >= smallest_double ? scale : 1;
    change = max(abs(end[i] - start[i]) / min(old_sizes[i], new_sizes[i]), change);
  }
  // A floor above a point's own value is an error, so it is allowed only as the change grows.
  auto lowest = Equation::constrained(start);
  for (int point = 0; point < points.components / Equation::variables; ++point) {
    const auto values = Equation::constrained(points.get<StateOf<Equation, double>>(cell, point));
    for (int q = 0; q < Equation::quantities; ++q) lowest[q] = min(values[q], lowest[q]);
  }
  const double share = min(change * change * change * change, 1.0);
  for (int q = 0; q < Equation::quantities; ++q) {
    const double mean = min(Equation::constrained(start)[q], Equation::constrained(end)[q]);
    outlook.floors(cell, q) = 0.1 * max(min(lowest[q], mean), share * mean);
  }
  // For a mean at the very limit of speed, the scaling of traces jumps from all to nothing.
  if constexpr (Equation::may_vanish)
    outlook.floors(cell, 1) = 0.95 * Equation::speed_limit(limits);
  outlook.means.set(cell, 0, end);
  // A scalar changes by at most its range, a quarter of which is much.
  outlook.changes(cell, 0) = (Equation::is_defined_everywhere ? 4 : 1) * change;
}

}  // namespace corral
