#pragma once
// The cost of a stage of modal DG in one cell of smooth flow, without a source.

#include "kernels/physics/flops.hpp"
#include "kernels/space/modal/stage.hpp"
#include "kernels/space/sum_cost.hpp"

namespace corral::modal {

template <class Equation>
Cost stage_cost(const Equation& equation, const Scheme& scheme, const StageArguments& stage) {
  const PhysicsFlops physics = count_physics(equation);
  constexpr double dim = Equation::dim;
  constexpr double variables = Equation::variables;
  const double modes = scheme.basis.modes;
  const double lower_modes = modes_below(Equation::dim, scheme.basis.degree);
  const double points = scheme.basis.points;
  const double traces = scheme.faces.traces();
  const double factors = modes * (modes + 1) / 2;
  const double moments = modes - 1 + 2 * variables * modes;  // Of one point.
  const double change_of_basis = 2 * variables * (factors - 1);

  const double volume =
      (points - traces) * (physics.primitive + lower_modes - 1 +
                           dim * (physics.physical_flux + variables * (1 + 2 * lower_modes))) +
      dim * (physics.physical_flux + 2 * variables * lower_modes);
  const double surface =
      traces * (2 * physics.primitive + physics.flux(scheme.faces.flux) + physics.physical_flux +
                3 * variables + moments + 2 * physics.sensor + physics.wave_speed + 7);
  const double damping = scheme.damping > 0 ? (modes - 1) * (variables + 2) : 0;
  const double tables = dim * (dim + points) + points - traces + factors + traces * (dim + 1);
  const Cost cost = Cost{physics.primitive + volume + surface + change_of_basis + damping,
                         8 * ((points + modes + 1) * variables + tables) +
                             1.0 * scheme.faces.sides * neighbour_bytes} +
                    cost_of_sums(stage, modes * variables, variables);
  if (stage.is_residual_only) return cost;
  return cost +
         Cost{change_of_basis + points * (moments + variables) + (points + 3) * physics.extrema,
              8 * points * variables};
}

}  // namespace corral::modal
