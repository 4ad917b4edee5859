#pragma once
// The last thing that happens to a cell in a stage: it is checked, scaled if need be, and reported.

#include "kernels/limiter/scaling.hpp"
#include "kernels/physics/fluxes.hpp"
#include "kernels/space/report.hpp"

namespace corral {

/// One look at all points of a cell.
template <class Equation>
struct Survey {
  using Set = typename Equation::Set;
  using Quantities = Vec<Lanes, Equation::quantities>;

  Quantities lowest = Quantities::filled(largest_double);
  Quantities highest = Quantities::filled(-largest_double);
  Vec<Lanes, Set::size> least_values = Vec<Lanes, Set::size>::filled(largest_double);

  template <int Points>
  CORRAL_INLINE Survey(const Set& domain, const StateOf<Equation, Lanes> (&values)[Points]) {
    for (const auto& u : values) {
      const Quantities quantities = Equation::constrained(u);
      CORRAL_UNROLL
      for (int q = 0; q < Equation::quantities; ++q) {
        lowest[q] = min(quantities[q], lowest[q]);
        highest[q] = max(quantities[q], highest[q]);
      }
      domain.enumerate([&](const auto& constraint, int c) {
        least_values[c] = min(constraint.value(u), least_values[c]);
      });
    }
  }

  /// A value that is not finite shows in the mean, so the extrema may drop NaN.
  CORRAL_INLINE MaskOf<Lanes> needs_no_scaling(const Set& domain,
                                               const StateOf<Equation, Lanes>& mean) const {
    MaskOf<Lanes> is_fine = is_finite(mean);
    domain.enumerate([&](const auto& constraint, int c) {
      if (!constraint.is_active) return;
      is_fine = is_fine && least_values[c] >= constraint.aim(constraint.value(mean));
    });
    return is_fine;
  }
};

/// Scales the `eligible` cells into the domain. `is_real` tells cells from padding.
template <class Equation, int Points>
CORRAL_PHASE CellReport admit(const typename Equation::Set& domain,
                              const StateOf<Equation, Lanes>& mean, MaskOf<Lanes> eligible,
                              MaskOf<Lanes> is_real, StateOf<Equation, Lanes> (&values)[Points]) {
  CellReport report;
  Survey<Equation> range(domain, values);
  if (any(eligible && !range.needs_no_scaling(domain, mean))) {
    report.scaled = count(is_real && scale_toward_mean(domain, mean, eligible, values));
    range = Survey<Equation>(domain, values);
  }
  report.unphysical = count(is_real && !(is_finite(mean) && Equation::is_defined(range.lowest)));
  for (int q = 0; q < Equation::quantities; ++q) {
    report.lowest[q] = lane_min(select(is_real, range.lowest[q], largest_double));
    report.highest[q] = lane_max(select(is_real, range.highest[q], -largest_double));
  }
  return report;
}

}  // namespace corral
