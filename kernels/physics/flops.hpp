#pragma once
// The flops of an equation's functions, found by running them on a number that counts.

#include "kernels/limiter/constraints.hpp"
#include "kernels/physics/fluxes.hpp"

namespace corral {

struct PhysicsFlops {
  double point;      ///< From a state to a Point.
  double fluxes[4];  ///< By FluxKind, between points that are close.
  double survey;     ///< The constrained quantities of a state, and the constraints on them.
  double sensor;

  double flux(FluxKind kind) const { return fluxes[static_cast<int>(kind)]; }
};

template <class State>
struct CountConstraint {
  State u;

  template <class Constraint>
  CORRAL_INLINE void operator()(const Constraint& constraint, int /*index*/) const {
    if (!is_searched(constraint)) constraint.value(u);
  }
};

/// The physics has no branches, so any state serves.
template <class Equation>
PhysicsFlops count_physics(const Equation& equation) {
  const auto u = StateOf<Equation, Counted>::filled(1);
  const Normal<Counted, Equation::dim> normal{Vec<Counted, Equation::dim>::filled(1), 1};
  PointOf<Equation, Counted> point{};
  const auto flux = [&](auto between) {
    return count_flops([&] { between(equation, point, point, normal); });
  };
  const auto survey = [&] {
    Equation::constrained(u);
    equation.domain({}).enumerate(CountConstraint<decltype(u)>{u});
  };
  return {count_flops([&] { equation.fill(point, u); }),
          {flux(CentralFlux{}), flux(EntropyConservativeFlux<true>{}), flux(RusanovFlux{}),
           count_flops([&] { equation.riemann_flux(point, point, normal); })},
          count_flops(survey),
          count_flops([&] { equation.shock_sensor(u, Limits{}); })};
}

}  // namespace corral
