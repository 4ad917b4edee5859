#pragma once
// What the stage and the correction do with the new values of a cell. Each function takes the team
// that shares the cell, and the values that the thread holds.

#include "kernels/space/dgsem/indicator.hpp"
#include "kernels/space/dgsem/scheme.hpp"
#include "kernels/space/dgsem/troubled_cells.hpp"
#include "kernels/space/zhang_shu.hpp"

namespace corral::dgsem {

template <class Equation, class Shape>
struct CellWriter {
  using State = StateOf<Equation, Lanes>;

  /// The most numbers that a thread joins with the others at once.
  static constexpr int joined_words = larger(
      sizeof(typename PointExtrema<Equation>::Least) / sizeof(Lanes), Equation::variables + 1);

  Equation equation;
  Scheme scheme;
  Limits limits;
  typename Equation::AdmissibleSet admissible;

  struct Average {
    State mean;
    Lanes inverse_volume;
  };

  /// Summing differences makes the mean of equal values exact.
  template <class Team>
  CORRAL_INLINE Average average(const Team& team, int cell, const State* values) const {
    struct Sums {
      State difference;
      Lanes volume;
    };
    const auto metrics = scheme.geometry.template metrics_of<Shape::dim>(cell);
    const State first = team.share(values)[0];
    Sums part = {State::filled(0), 0};
    CORRAL_UNROLL
    for (int k = 0, count = team.count(); k < count; ++k) {
      const int node = team.point(k);
      const Lanes weight = Shape::node_weight(*scheme.operators, node) * metrics.jacobian(node);
      part.difference += weight * (values[k] - first);
      part.volume += weight;
    }
    const Sums all = team.sum(part);
    return {first + (1 / all.volume) * all.difference, 1 / all.volume};
  }

  template <class Team>
  CORRAL_INLINE CellReport write(const Team& team, int cell, const State& mean,
                                 MaskOf<Lanes> may_scale, State* values,
                                 const FieldView& field) const {
    const CellReport report =
        zhang_shu_scale<Equation>(admissible, mean, may_scale, is_real(cell, scheme.geometry.cells),
                                  Span<State>{values, team.count()}, team)
            .report;
    if constexpr (Team::is_alone) {
      field.values.set_all(cell, values, Shape::nodes);
    } else {
      for (int k = 0; k < team.count() && !team.is_idle(); ++k)
        field.values.set(cell, team.point(k), values[k]);
    }
    if (team.leads()) field.means.set(cell, 0, mean);
    return report;
  }

  /// What shock capturing needs to know of the values.
  template <class Team>
  CORRAL_INLINE void write_indicators(const Team& team, int cell, const State& mean,
                                      const State* values, const FieldView& field) const {
    const Operators& operators = *scheme.operators;
    const bool has_levels = field.levels.data != nullptr;
    Trouble trouble;
    if (has_levels || (scheme.captures_shocks && scheme.has_slopes)) {
      trouble = find_trouble<Shape>(
          team, equation, operators, limits, scheme.geometry.template metrics_of<Shape::dim>(cell),
          mean, [&](const State& u) { return viscous_share(cell, u); }, values);
    }
    if (has_levels && team.leads()) field.levels.set(cell, 0, Vec<Lanes, 1>{{trouble.level}});
    if (!scheme.captures_shocks) return;
    Lanes weight = scheme.has_slopes ? operators.max_blending * trouble.blending
                                     : blending<Shape>(team, equation, operators, limits, values);
    if (scheme.gravity.is_present && team.any(weight > 0))
      weight *= disturbance(team, cell, values);
    if (team.leads()) field.blending.set(cell, 0, Vec<Lanes, 1>{{weight}});
  }

  CORRAL_INLINE ViscousShare viscous_share(int cell, const State& u) const {
    return scheme.viscosity.template share<Shape>(equation, scheme.geometry, cell, u);
  }

  template <class Team>
  CORRAL_INLINE CellGravity<Equation, Shape, Team> gravity_in(const Team& team, int cell) const {
    return {team, equation, scheme.gravity, scheme.geometry.template metrics_of<Shape::dim>(cell),
            cell};
  }

  template <class Team>
  CORRAL_PHASE Lanes disturbance([[maybe_unused]] const Team& team, [[maybe_unused]] int cell,
                                 [[maybe_unused]] const State* values) const {
    if constexpr (Equation::is_gas) return gravity_in(team, cell).disturbance(values);
    return 1;
  }
};

}  // namespace corral::dgsem
