#pragma once
// Which cells need new blocks in the preconditioner.

#include "kernels/implicit/arrays.hpp"
#include "kernels/space/jacobian.hpp"

namespace corral::implicit {

/// Marks the cells that have drifted from what their blocks were built with, and records
/// their present values.
struct StalenessKernel {
  Jacobian jacobian;
  Batched<double> blending;  ///< Null for none.
  Batched<double> levels;
  /// The unknowns, then the step, the diagonal, the blending coefficient and the level.
  Batched<double> built;
  Array<double> units;
  double drift;  ///< Of an unknown, in units of its scale; or of a coefficient.
  double step_ratio;

  static constexpr int extras = 4;

  CORRAL_INLINE static Lanes ratio(Lanes a, Lanes b) { return max(a, b) / min(a, b); }

  /// Returns their number.
  CORRAL_INLINE int operator()(int item) const {
    const int cell = item * lanes;
    const Batched<double> values = jacobian.at.values;
    const Batched<double> scales = jacobian.at.scales;
    const int size = values.components;
    const int variables = scales.components;
    const Vec<Lanes, extras> now = {
        {jacobian.weight * entry(jacobian.steps, cell, 0),
         jacobian.inertia + jacobian.weight * entry(jacobian.steps, cell, 1),
         blending.data == nullptr ? 0 : entry(blending, cell, 0),
         levels.data == nullptr ? 0 : entry(levels, cell, 0)}};
    Lanes change =
        max(abs(now[2] - entry(built, cell, size + 2)), abs(now[3] - entry(built, cell, size + 3)));
    for (int i = 0; i < variables; ++i) {
      Lanes largest = 0;
      for (int c = i; c < size; c += variables)
        largest = max(abs(entry(values, cell, c) - entry(built, cell, c)), largest);
      change = max(largest / entry(scales, cell, i), change);
    }
    const MaskOf<Lanes> is_fresh = change < drift &&
                                   ratio(now[0], entry(built, cell, size)) < step_ratio &&
                                   ratio(now[1], entry(built, cell, size + 1)) < step_ratio;
    const Lanes stale = select(is_fresh, Lanes(0), Lanes(1));
    unsigned bits = 0;
    for (int lane = 0; lane < lanes; ++lane) bits |= lane_of(stale, lane) > 0 ? 1U << lane : 0;
    jacobian.stale_lanes(item) = bits;
    if (bits == 0) return 0;
    for (int c = 0; c < size + extras; ++c)
      set_entry(built, cell, c,
                select(is_fresh, entry(built, cell, c),
                       c < size ? entry(values, cell, c) : now[c - size]));
    for (int i = 0; i <= variables; ++i)
      jacobian.scatter(units, cell, variables + 1, i,
                       i < variables ? entry(scales, cell, i) : now[0]);
    return count(!is_fresh);
  }
};

}  // namespace corral::implicit
