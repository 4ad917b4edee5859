#pragma once
// What the exact derivative of a scheme along a direction needs, whatever the scheme.

#include "kernels/space/jacobian.hpp"

namespace corral {

/// Writes the floored copy of an iterate whose unknowns are states at points, and its derivative
/// along the iterate's direction.
template <class Equation>
struct LoadTangentKernel {
  using State = StateOf<Equation, Lanes>;

  Iterate iterate;
  Batched<double> values;
  Batched<double> tangent;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const State scales = iterate.scales.get<State>(cell, 0);
    const auto floors =
        dual_of(iterate.floors.get<typename Equation::template Floors<Lanes>>(cell, 0));
    for (int point = 0; point < values.components / State::size; ++point) {
      const State direction = iterate.direction.stream<State>(cell, point);
      const auto u =
          Equation::floored(dual_of(iterate.values.stream<State>(cell, point),
                                    State::from([&](int i) { return scales[i] * direction[i]; })),
                            floors);
      values.set(cell, point, State::from([&](int i) { return u[i].value; }));
      tangent.set(cell, point, slopes_of(u));
    }
  }
};

/// The derivative of an exterior state. Boundary conditions are functions of doubles, so it is a
/// central difference, of the size that suits each point. It is good to about 10 digits.
template <class Equation>
CORRAL_INLINE StateOf<Equation, double> exterior_tangent(const Equation& equation,
                                                         const Boundary& boundary, int face,
                                                         int point,
                                                         const BoundaryTrace<Equation>& at,
                                                         const BoundaryTrace<Equation>& change,
                                                         const StateOf<Equation, double>& scales) {
  using State = StateOf<Equation, double>;
  constexpr double central_step = 1e-6;
  double largest = 0;
  for (int i = 0; i < State::size; ++i)
    largest = max(max(abs(change.trace[i]), abs(change.inside[i])) / scales[i], largest);
  if (!(largest > tiny)) return State::filled(0);
  const double step = central_step / largest;
  State sum = State::filled(0);
  CORRAL_ROLLED
  for (int sign = -1; sign <= 1; sign += 2) {
    sum += sign * exterior_state(equation, boundary, face, point,
                                 at.trace + sign * step * change.trace, at.unit,
                                 [&] { return at.inside + sign * step * change.inside; });
  }
  return (0.5 / step) * sum;
}

}  // namespace corral
