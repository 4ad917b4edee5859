#pragma once
// The derivatives of modal DG within a cell, for a preconditioner. The rate of damping is held.

#include "kernels/space/modal/stage.hpp"

namespace corral::modal {

/// The value of one function of the basis at a point.
template <int Dim>
CORRAL_INLINE Lanes mode_at(const Basis& basis, int cell, int point, int mode) {
  Lanes sum = 0;
  basis.for_each_monomial<Dim>(cell, point, basis.degree, 1, [&](int m, Lanes monomial) {
    if (m <= mode) sum += basis.factor(cell, mode, m) * monomial;
  });
  return mode == 0 ? 1 : sum;
}

/// The values at the points, after one mode has changed.
template <class Equation>
struct MovedValues {
  const Basis& basis;
  const Iterate& iterate;
  Batched<double> values;
  int mode;
  StateOf<Equation, Lanes> change;

  template <class State>
  CORRAL_INLINE State stream(int cell, int point) const {
    return iterate.floored<Equation>(
        cell,
        values.get<State>(cell, point) + mode_at<Equation::dim>(basis, cell, point, mode) * change);
  }
};

template <class Equation>
CORRAL_INLINE FaceRates face_rates(const Equation& equation, const Scheme& scheme,
                                   const Limits& limits, const FieldView& input, int cell) {
  using State = StateOf<Equation, Lanes>;
  PrimitiveOf<Equation, Lanes> mean;
  equation.set_primitive(mean, input.means.get<State>(cell, 0));
  State rhs[max_modes<Equation::dim>] = {};
  State side_fluxes[2 * Equation::dim];
  return add_surface_term(equation, scheme.basis, scheme.faces, limits, cell, input.points, mean,
                          rhs, side_fluxes);
}

template <class Equation>
struct JacobianKernel {
  static constexpr int variables = Equation::variables;
  using State = StateOf<Equation, Lanes>;

  Equation equation;
  Scheme scheme;
  Limits limits;
  FieldView input;
  Jacobian jacobian;

  CORRAL_PHASE void operator()(int item) const {
    if (jacobian.stale_lanes(item) == 0) return;
    const int cell = item * lanes;
    const Basis& basis = scheme.basis;
    for (int index = 0; index < jacobian.traces * basis.modes; ++index) {
      jacobian.scatter(
          jacobian.trace_modes, cell, 1L * jacobian.traces * basis.modes, index,
          mode_at<Equation::dim>(basis, cell, index / basis.modes, index % basis.modes));
    }

    jacobian.clear_blocks(cell);
    const State factors = jacobian.entry_factors<State>(cell);
    const State steps = difference_step * jacobian.at.scales.get<State>(cell, 0);
    const Lanes rate =
        scheme.damping *
        solver_damping(scheme, cell, face_rates(equation, scheme, limits, input, cell));
    PrimitiveOf<Equation, Lanes> mean;
    equation.set_primitive(mean, input.means.get<State>(cell, 0));
    State unmoved[max_modes<Equation::dim>];
    State moved[max_modes<Equation::dim>];
    set_volume_term(equation, basis, cell, input.points, mean, unmoved);
    for (int mode = 0, degree = 0; mode < basis.modes; ++mode) {
      if (mode == modes_below(Equation::dim, degree + 1)) ++degree;
      CORRAL_ROLLED
      for (int by = 0; by < variables; ++by) {
        const State change = steps[by] * State::along(by);
        set_volume_term(equation, basis, cell,
                        MovedValues<Equation>{basis, jacobian.at, input.points, mode, change}, mean,
                        moved);
        for (int m = 0; m < basis.modes; ++m) moved[m] -= unmoved[m];
        basis.to_modes(cell, moved);
        moved[mode] -= degree * (degree + 1) * rate * change;
        for (int m = 0; m < basis.modes; ++m)
          jacobian.add(cell, m, mode * variables + by, factors, moved[m]);
      }
    }
  }
};

/// Writes the blending coefficient that the jumps of the input ask for. The largest jump on a
/// single side gives 1, which a cell ahead of a hypersonic shock needs to stay positive.
template <class Equation>
struct BlendingKernel {
  Equation equation;
  Scheme scheme;
  Limits limits;
  FieldView input;
  Batched<double> blending;

  CORRAL_PHASE void operator()(int item) const {
    const FaceRates rates = face_rates(equation, scheme, limits, input, item * lanes);
    blending.set(item * lanes, 0,
                 Vec<Lanes, 1>{{min(2 * Equation::dim * rates.jumps / (rates.waves + tiny), 1)}});
  }
};

}  // namespace corral::modal
