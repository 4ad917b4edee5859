#pragma once
// The low-order predictor. The LO step is cheap and admissible, so it tells the solver of an
// implicit stage where the means will go, how large the variables will be, and how small.

#include "kernels/physics/fluxes.hpp"
#include "kernels/portable/batched.hpp"

namespace corral {

/// Each array has a row for each cell.
struct LowOrderPrediction {
  Batched<double> means;    ///< At the end of the LO step.
  Batched<double> floors;   ///< `Equation::floored` repairs Newton's iterates with these.
  Batched<double> scales;   ///< Residuals are measured against these.
  Batched<double> changes;  ///< The largest relative change of a variable's mean.
  double least_weight = 0;  ///< A floor takes a point to hold at least this part of its mean.
};

/// A floor lies this far below the least value that is expected, so that it binds only on an
/// iterate that has gone astray.
inline constexpr double floor_fraction = 0.1;
/// A scalar changes by at most its range. A quarter of that counts like a change of a positive
/// variable by its own size.
inline constexpr double scalar_change_factor = 4;

/// Predicts one cell, whose LO mean goes from `start` to `end`. `points` has its values at the
/// start.
template <class Equation>
CORRAL_INLINE void predict(const Equation& equation, const Limits& limits,
                           const StateOf<Equation, double>& least_scales,
                           const StateOf<Equation, double>& start,
                           const StateOf<Equation, double>& end, Batched<double> points, int cell,
                           const LowOrderPrediction& prediction) {
  const auto old_sizes = equation.variation_scales(start, limits);
  const auto new_sizes = equation.variation_scales(end, limits);
  double change = 0;
  for (int i = 0; i < Equation::variables; ++i) {
    const double scale = max(max(old_sizes[i], new_sizes[i]), least_scales[i]);
    prediction.scales(cell, i) = scale >= smallest_double ? scale : 1;
    change = max(abs(end[i] - start[i]) / min(old_sizes[i], new_sizes[i]), change);
  }

  // A floor above a point's true value would change the solution. So it follows the lowest point,
  // and rises toward the mean only where the cell changes strongly.
  auto lowest = Equation::constrained(start);
  for (int point = 0; point < points.components / Equation::variables; ++point) {
    const auto values = Equation::constrained(points.get<StateOf<Equation, double>>(cell, point));
    for (int q = 0; q < Equation::quantities; ++q) lowest[q] = min(values[q], lowest[q]);
  }
  const double weight = max(min(change * change * change * change, 1.0), prediction.least_weight);
  for (int q = 0; q < Equation::quantities; ++q) {
    const double mean = min(Equation::constrained(start)[q], Equation::constrained(end)[q]);
    lowest[q] = floor_fraction * limits.source_decay * max(min(lowest[q], mean), weight * mean);
  }
  prediction.floors.set(cell, 0, Equation::floors(lowest, limits));
  prediction.means.set(cell, 0, end);
  prediction.changes(cell, 0) = (Equation::is_scalar ? scalar_change_factor : 1) * change;
}

}  // namespace corral
