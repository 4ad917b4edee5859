#pragma once
// Zhang and Shu's (2010) scaling of the values of a cell toward their mean:
//
//   u <- mean + theta (u - mean),
//
// with the largest theta in [0, 1] that is found to keep every constraint at every point.

#include "kernels/limiter/coefficients.hpp"
#include "kernels/portable/one_thread.hpp"
#include "kernels/portable/span.hpp"

namespace corral {

/// The factor theta for one constraint, and for some of the points.
template <class Constraint, class State>
CORRAL_INLINE auto scaling_factor(const Constraint& constraint, const State& mean,
                                  Span<State> values) {
  using Real = typename State::Value;
  if (needs_root_search(constraint)) {
    Real theta = 1;
    for (int k = 0; k < values.size; ++k)
      theta *= safe_fraction(constraint, mean, mean, theta * (values[k] - mean));
    return theta;
  }
  const Real start = constraint.value(mean);
  Real least = start;
  for (int k = 0; k < values.size; ++k) least = min(constraint.value(values[k]), least);
  return chord_fraction(start, least, constraint.target(start));
}

/// Brings the values of a cell into the admissible set, keeping `mean`, which must lie in it. Only
/// the lanes in `eligible` change. Returns the factor by which they were scaled. In a team,
/// `values` are those that the thread holds.
template <class AdmissibleSet, class Real, int N, class Team = Alone>
CORRAL_PHASE Real scale_toward_mean(const AdmissibleSet& admissible, const Vec<Real, N>& mean,
                                    MaskOf<Real> eligible, Span<Vec<Real, N>> values,
                                    const Team& team = {}) {
  Real scale = 1;
  admissible.for_each([&](const auto& constraint) {
    const Real theta = team.least(scaling_factor(constraint, mean, values));
    const auto shrinks = eligible && theta < 1;
    if (!any(shrinks)) return;
    for (int k = 0; k < values.size; ++k)
      values[k] = select(shrinks, mean + theta * (values[k] - mean), values[k]);
    scale = select(shrinks, scale * theta, scale);
  });

  // The formulas above drop NaN, and are exact only up to the round-off of the mean, which can be
  // far more than that of a small value. So the result is checked, and a cell that fails shrinks
  // further. The amount grows geometrically: a slip in the last bits costs only those, and the 13th
  // attempt leaves the mean itself.
  constexpr double growth = 16;
  CORRAL_ROLLED_ON_GPU
  for (double shrink = growth * epsilon;; shrink *= growth) {
    MaskOf<Real> inside = eligible;
    for (int k = 0; k < values.size; ++k) inside = inside && contains(admissible, values[k], mean);
    const auto fails = !team.everywhere(inside) && eligible;  // Every cell meets the barriers.
    if (!team.any(fails)) return scale;
    const bool flattens = shrink >= 1;
    for (int k = 0; k < values.size; ++k) {
      const auto u = values[k];
      values[k] = select(fails, flattens ? mean : u + shrink * (mean - u), u);
    }
    scale = select(fails, flattens ? Real(0) : (1 - shrink) * scale, scale);
    if (flattens) return scale;
  }
}

}  // namespace corral
