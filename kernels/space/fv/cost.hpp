#pragma once
// The cost of the two kernels of a finite-volume stage, in one cell of smooth flow.

#include "kernels/physics/flops.hpp"
#include "kernels/space/fv/stage.hpp"
#include "kernels/space/sum_cost.hpp"

namespace corral::fv {

template <class Equation>
Cost reconstruction_cost(const Equation& equation, const Scheme& scheme) {
  const PhysicsFlops physics = count_physics(equation);
  constexpr double variables = Equation::variables;
  const double traces = scheme.faces.traces();
  const Cost copy{0, 8 * (1 + traces) * variables};
  const SlopeLimiter limiter = scheme.stencils.limiter;
  const double members =
      static_cast<double>(scheme.stencils.offsets.size()) / padded(scheme.faces.cells);
  const double limiting = (limiter == SlopeLimiter::none ? 0 : variables * (traces + 1)) +
                          (limiter == SlopeLimiter::relaxed ? physics.scales + 7 * variables : 0);
  const double checks = Equation::is_scalar ? 0 : traces * physics.extrema;
  return copy +
         Cost{members * variables * (1 + 2 * traces) + limiting + traces * variables + checks,
              members * (8 * traces + 4)};
}

template <class Equation>
Cost stage_cost(const Equation& equation, const Scheme& scheme, const StageArguments& stage) {
  const PhysicsFlops physics = count_physics(equation);
  constexpr double variables = Equation::variables;
  const double traces = scheme.faces.traces();
  return Cost{traces * (2 * physics.primitive + physics.flux(scheme.faces.flux) + 2 * variables) +
                  (stage.is_residual_only ? 2 * variables * scheme.faces.sides
                                          : 2 * physics.extrema),
              8 * (traces * (variables + Equation::dim + 1) + variables + 1) +
                  1.0 * scheme.faces.sides * neighbour_bytes} +
         cost_of_sums(stage, 0, variables);
}

}  // namespace corral::fv
