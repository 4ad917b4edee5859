#pragma once
// A stage of modal DG, and the correction of those cells whose means the limiter then moves.
//
// The unknowns are the modes. A field also holds their values at all quadrature points, as scaling
// left them, and fluxes read only those: evaluating them anew could round them out of the
// admissible set.

#include "kernels/space/combination.hpp"
#include "kernels/space/iterate.hpp"
#include "kernels/space/modal/residual.hpp"
#include "kernels/space/zhang_shu.hpp"

namespace corral::modal {

/// What does not change during a run.
struct Scheme {
  Basis basis;
  FacePoints faces;
  double damping = 0;      ///< The strength of shock capturing.
  Batched<double> source;  ///< Per point; null if there is none.
  Reports reports;
  /// A solver's coefficients, which add to the damping; null for none.
  Batched<double> blending = {};
  bool follows_jumps = true;  ///< If not, those coefficients are all the damping.
};

/// A blending coefficient b damps like a relative jump of b / (1 - b + this) on every face. At b =
/// 1 it leaves about this fraction of the modes.
inline constexpr double flat_remainder = 1e-6;

/// The rate from which the decay of the modes follows, in a solver's equation.
CORRAL_INLINE Lanes solver_damping(const Scheme& scheme, int cell, const FaceRates& rates) {
  const Lanes blend = scheme.blending.get<Vec<Lanes, 1>>(cell, 0)[0];
  return (scheme.follows_jumps ? rates.jumps : 0) +
         rates.waves * blend / (1 - blend + flat_remainder);
}

template <class Equation>
struct CellWriter {
  static constexpr int dim = Equation::dim;
  using State = StateOf<Equation, Lanes>;
  using Modes = State[max_modes<dim>];
  using Values = State[max_points<dim>];

  Equation equation;
  Scheme scheme;
  Limits limits;
  typename Equation::AdmissibleSet admissible;

  CORRAL_INLINE CellReport write(int cell, MaskOf<Lanes> may_scale, Modes& modes, Values& values,
                                 const FieldView& field) const {
    const Span<State> points = span_of(values, scheme.basis.points);
    const ZhangShuScaling scaling = zhang_shu_scale<Equation>(
        admissible, modes[0], may_scale, is_real(cell, scheme.faces.cells), points);
    if (any(scaling.scale < 1)) {
      for (int m = 1; m < scheme.basis.modes; ++m) {
        modes[m] = select(scaling.scale > 0, scaling.scale * modes[m], State::filled(0));
      }
    }
    store_states(span_of(modes), cell, field.values);
    store_states(points, cell, field.points);
    field.means.set(cell, 0, modes[0]);
    return scaling.report;
  }
};

template <class Equation>
struct StageKernel : CellWriter<Equation> {
  using Base = CellWriter<Equation>;
  using Base::dim;
  using Base::equation;
  using Base::scheme;
  using State = typename Base::State;

  StageArguments stage;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const Basis& basis = scheme.basis;
    const int sides = scheme.faces.sides;
    typename Base::Modes rhs;
    State side_fluxes[2 * dim + 1];

    PrimitiveOf<Equation, Lanes> mean;
    equation.set_primitive(mean, stage.input.means.template get<State>(cell, 0));
    set_volume_term(equation, basis, cell, stage.input.points, mean, rhs);
    const FaceRates rates = add_surface_term(equation, basis, scheme.faces, this->limits, cell,
                                             stage.input.points, mean, rhs, side_fluxes);
    side_fluxes[sides] = add_source(cell, rhs);
    basis.to_modes(cell, rhs);
    if (stage.is_residual_only) {
      if (scheme.damping > 0) add_damping(cell, solver_damping(scheme, cell, rates), rhs);
      return store_rhs(stage, cell, span_of(rhs, basis.modes), span_of(side_fluxes, sides + 1));
    }

    typename Base::Modes modes;
    const State net_outflow =
        combine(stage, cell, span_of(rhs, basis.modes), span_of(side_fluxes, sides + 1), modes);
    if (scheme.damping > 0) damp(abs(stage.next_sum.rhs_weight) * rates.jumps, modes);

    // The face fluxes define the mean. A mode that is not finite must show in it.
    State sum = modes[0];
    for (int m = 1; m < basis.modes; ++m) sum += modes[m];
    const State start = stage.start_means.template get<State>(cell, 0);
    modes[0] = select(is_finite(sum), start - scheme.faces.inverse_volume(cell) * net_outflow, sum);

    typename Base::Values values;
    evaluate<dim>(basis, cell, modes, values, stage.next.points);
    const MeanCheck check(this->admissible, modes[0], stage.scales,
                          is_real(cell, scheme.faces.cells));
    scheme.reports.add(item,
                       check.add_to(this->write(cell, check.may_scale, modes, values, stage.next)));
  }

  /// Returns what the source takes out of the cell.
  CORRAL_INLINE State add_source(int cell, State* rhs) const {
    if (scheme.source.data == nullptr) return State::filled(0);
    const State without = rhs[0];
    rhs[0] = State::filled(0);
    add_moments<dim>(scheme.basis, cell, scheme.source, State::filled(0), rhs);
    const State gain = rhs[0];
    rhs[0] += without;
    return (-1 / scheme.faces.inverse_volume(cell)) * gain;
  }

  /// Shock capturing is a viscosity within the cell: a mode of degree k decays at the rate damping
  /// k (k + 1) jumps, and the mean stays. It is as small as the jumps, and so costs no order. Calls
  /// visit(mode, rate).
  template <class Visit>
  CORRAL_INLINE void for_each_decay(Lanes jumps, const Visit& visit) const {
    for (int degree = 1; degree <= scheme.basis.degree; ++degree) {
      const Lanes decay = scheme.damping * degree * (degree + 1) * jumps;
      for (int m = modes_below(dim, degree); m < modes_below(dim, degree + 1); ++m) visit(m, decay);
    }
  }

  /// A backward-Euler step of that viscosity, so that it does not shorten the stable step.
  CORRAL_INLINE void damp(Lanes jumps, State* modes) const {
    for_each_decay(jumps, [&](int m, Lanes decay) { modes[m] = 1 / (1 + decay) * modes[m]; });
  }

  CORRAL_INLINE void add_damping(int cell, Lanes jump_rate, State* rhs) const {
    for_each_decay(jump_rate, [&](int m, Lanes decay) {
      rhs[m] -= decay * stage.input.values.template get<State>(cell, m);
    });
  }
};

/// Writes the modes of an iterate, and floored copies of its mean and of its values at the points.
template <class Equation>
struct LoadKernel {
  using State = StateOf<Equation, Lanes>;

  Basis basis;
  Iterate iterate;
  FieldView field;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    typename CellWriter<Equation>::Modes modes;
    typename CellWriter<Equation>::Values values;
    modes[0] = iterate.get<State>(cell, 0);
    for (int m = 1; m < basis.modes; ++m) modes[m] = iterate.get<State>(cell, m);
    evaluate<Equation::dim>(basis, cell, modes, values, field.points);
    store_states(span_of(modes, basis.modes), cell, field.values);
    field.means.set(cell, 0, iterate.floored<Equation>(cell, modes[0]));
    for (int point = 0; point < basis.points; ++point) {
      field.points.set(cell, point, iterate.floored<Equation>(cell, values[point]));
    }
  }
};

/// Shifts the marked cells onto the means stored in the field, then scales them into the admissible
/// set. With no marks, it projects the values at the interior points, and scales every cell.
template <class Equation>
struct CorrectionKernel : CellWriter<Equation> {
  using Base = CellWriter<Equation>;
  using Base::dim;
  using Base::scheme;
  using State = typename Base::State;

  Correction correction;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const MaskOf<Lanes> is_marked = correction.is_marked(cell);
    if (!any(is_marked)) return;
    typename Base::Modes modes;
    typename Base::Values values;
    if (correction.has_marks()) {
      shift(cell, is_marked, modes, values);
    } else {
      project(cell, modes);
      evaluate<dim>(scheme.basis, cell, modes, values, correction.field.points);
    }
    correction.record(this->write(cell, is_marked, modes, values, correction.field),
                      scheme.reports(item));
  }

  /// Working on differences makes the projection of a constant exact.
  CORRAL_INLINE void project(int cell, State* modes) const {
    const Batched<double> points = correction.field.points;
    const State first = points.get<State>(cell, scheme.faces.traces());
    for (int m = 0; m < scheme.basis.modes; ++m) modes[m] = State::filled(0);
    add_moments<dim>(scheme.basis, cell, points, first, modes);
    scheme.basis.to_modes(cell, modes);
    modes[0] += first;
  }

  CORRAL_INLINE void shift(int cell, MaskOf<Lanes> is_marked, State* modes, State* values) const {
    const FieldView& field = correction.field;
    const State old_mean = field.values.get<State>(cell, 0);
    const MaskOf<Lanes> is_flat = is_marked && !correction.keeps_shape(old_mean);
    modes[0] = field.means.get<State>(cell, 0);
    for (int m = 1; m < scheme.basis.modes; ++m) {
      modes[m] = select(is_flat, State::filled(0), field.values.get<State>(cell, m));
    }
    for (int point = 0; point < scheme.basis.points; ++point) {
      const State u = field.points.get<State>(cell, point);
      values[point] = select(is_flat, modes[0], select(is_marked, modes[0] + (u - old_mean), u));
    }
  }
};

}  // namespace corral::modal
