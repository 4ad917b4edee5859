#pragma once
// The end of a stage in a cell: Zhang and Shu's scaling if a point is outside the admissible set,
// and the report of its extrema.

#include "kernels/limiter/scaling.hpp"
#include "kernels/physics/fluxes.hpp"
#include "kernels/space/correction.hpp"

namespace corral {

/// The lanes of a work item that hold cells of the mesh, and not padding.
CORRAL_INLINE MaskOf<Lanes> is_real(int first_cell, int cells) {
  return lane_numbers() < cells - first_cell;
}

/// The extrema over all points of a cell, in one pass. A constraint with a root search is costly,
/// so it is evaluated only if it is active, and is then reported as the quantity with its index.
template <class Equation>
struct PointExtrema {
  using AdmissibleSet = typename Equation::AdmissibleSet;
  using State = StateOf<Equation, Lanes>;
  using Quantities = Vec<Lanes, max_quantities>;

  /// What a team joins.
  struct Least {
    Quantities lowest;
    Quantities negated_highest;
    Vec<Lanes, AdmissibleSet::size> values;
  };

  Quantities lowest = Quantities::filled(largest_double);
  Quantities highest = Quantities::filled(-largest_double);
  Vec<Lanes, AdmissibleSet::size> least_values =
      Vec<Lanes, AdmissibleSet::size>::filled(largest_double);
  int quantities = Equation::quantities;

  template <class Team>
  CORRAL_INLINE PointExtrema(const AdmissibleSet& admissible, Span<State> values,
                             [[maybe_unused]] const Team& team) {
    for (int k = 0; k < values.size; ++k) {
      const State& u = values[k];
      const auto found = Equation::constrained(u);
      CORRAL_UNROLL
      for (int q = 0; q < Equation::quantities; ++q) include(q, found[q]);
      admissible.enumerate([&](const auto& constraint, int c) {
        if (!needs_root_search(constraint))
          least_values[c] = min(constraint.value(u), least_values[c]);
      });
    }
    admissible.enumerate([&](const auto& constraint, int c) {
      if (!needs_root_search(constraint) || !constraint.is_active) return;
      for (int k = 0; k < values.size; ++k) include(c, constraint.value(values[k]));
      least_values[c] = lowest[c];
      quantities = c + 1;
    });
    if constexpr (!Team::is_alone) {
      const Least all = team.least(Least{lowest, negated(highest), least_values});
      lowest = all.lowest;
      highest = negated(all.negated_highest);
      least_values = all.values;
    }
  }

  CORRAL_INLINE void include(int quantity, Lanes value) {
    lowest[quantity] = min(value, lowest[quantity]);
    highest[quantity] = max(value, highest[quantity]);
  }

  /// A value that is not finite shows in the mean, so the extrema may drop NaN.
  CORRAL_INLINE MaskOf<Lanes> needs_no_scaling(const AdmissibleSet& admissible,
                                               const State& mean) const {
    MaskOf<Lanes> is_fine = is_finite(mean);
    admissible.enumerate([&](const auto& constraint, int c) {
      if (!constraint.is_active) return;
      is_fine = is_fine && least_values[c] >= constraint.target(constraint.value(mean));
    });
    return is_fine;
  }
};

/// The quantities that are always reported, and those of the constraints with a root search.
template <class Equation>
CORRAL_INLINE Vec<double, max_quantities> all_quantities(
    const typename Equation::AdmissibleSet& admissible, const StateOf<Equation, double>& u) {
  Vec<double, max_quantities> values = {};
  for (int q = 0; q < Equation::quantities; ++q) values[q] = Equation::constrained(u)[q];
  admissible.enumerate([&](const auto& constraint, int c) {
    if (needs_root_search(constraint)) values[c] = constraint.value(u);
  });
  return values;
}

struct ZhangShuScaling {
  Lanes scale;  ///< The factor by which each cell was scaled toward its mean.
  CellReport report;
};

/// Scales the `eligible` cells into the admissible set.
template <class Equation, class Team = Alone>
CORRAL_PHASE ZhangShuScaling zhang_shu_scale(const typename Equation::AdmissibleSet& admissible,
                                             const StateOf<Equation, Lanes>& mean,
                                             MaskOf<Lanes> eligible, MaskOf<Lanes> is_real,
                                             Span<StateOf<Equation, Lanes>> values,
                                             const Team& team = {}) {
  ZhangShuScaling scaling{1, {}};
  CellReport& report = scaling.report;
  PointExtrema<Equation> range(admissible, values, team);
  if (team.any(eligible && !range.needs_no_scaling(admissible, mean))) {
    scaling.scale = scale_toward_mean(admissible, mean, eligible, values, team);
    report.scaled = count(is_real && scaling.scale < 1);
    range = PointExtrema<Equation>(admissible, values, team);
  }
  const auto is_defined = Equation::is_defined(leading<Equation::quantities>(range.lowest));
  report.unphysical = count(is_real && !(is_finite(mean) && is_defined));
  CORRAL_UNROLL
  for (int q = 0; q < max_quantities; ++q) {
    if (q >= range.quantities) continue;
    report.lowest[q] = lane_min(select(is_real, range.lowest[q], largest_double));
    report.highest[q] = lane_max(select(is_real, range.highest[q], -largest_double));
  }
  return scaling;
}

/// Tests the HO means of a stage. A cell whose mean is outside the admissible set cannot be scaled,
/// and waits for the limiter.
struct MeanCheck {
  MaskOf<Lanes> may_scale;
  int outside;

  template <class AdmissibleSet, class State>
  CORRAL_INLINE MeanCheck(const AdmissibleSet& admissible, const State& mean, bool scales,
                          MaskOf<Lanes> is_real) {
    const MaskOf<Lanes> is_inside = contains(admissible, mean);
    may_scale = is_inside && Lanes(scales ? 1 : 0) > 0;
    outside = count(!is_inside && is_real);
  }

  CORRAL_INLINE CellReport add_to(CellReport report) const {
    report.means_outside = outside;
    return report;
  }
};

}  // namespace corral
