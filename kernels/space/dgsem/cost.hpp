#pragma once
// The cost of a stage in one cell of smooth flow. Logarithms, subcells and scaling add to it.

#include "kernels/physics/flops.hpp"
#include "kernels/space/dgsem/survey.hpp"
#include "kernels/space/jacobian.hpp"
#include "kernels/space/sum_cost.hpp"

namespace corral::dgsem {

/// Of the indicators, as far as they go before they find the cell smooth.
template <class Equation, class Shape>
double indicator_flops(const PhysicsFlops& physics, const Scheme& scheme) {
  constexpr double nodes = Shape::nodes;
  constexpr double transform = 2 * Shape::line_nodes - 1;
  constexpr double energy = Shape::dim * Shape::lines * high_modes<Shape> * (transform + 3);
  const double trouble = Equation::is_gas
                             ? physics.primitive + nodes * (physics.compression_sensor + 4) +
                                   2 * energy + Shape::dim * (1 + 5 * Shape::dim)
                             : nodes * (physics.sensor + 3) + energy;
  const double modal = nodes * (physics.sensor + Shape::dim * transform + 2);
  const bool finds_trouble =
      scheme.face_flux == FluxKind::hybrid || (scheme.captures_shocks && scheme.has_slopes);
  return (finds_trouble ? trouble : 0) + (scheme.captures_shocks && !scheme.has_slopes ? modal : 0);
}

template <class Equation, class Shape>
Cost stage_cost(const Equation& equation, const Scheme& scheme, const StageArguments& stage) {
  const PhysicsFlops physics = count_physics(equation);
  constexpr double dim = Shape::dim;
  constexpr double variables = Equation::variables;
  constexpr double nodes = Shape::nodes;
  constexpr double values = nodes * variables;
  constexpr double face_points = Shape::sides * Shape::lines;
  const double metrics =
      static_cast<double>(scheme.geometry.metrics.size()) / padded(scheme.geometry.cells);
  const double curved = (metrics / metric_size(Shape::dim) - 1) / (nodes - 1);
  const bool has_source = scheme.source.data != nullptr;

  // Applying g, and balancing it: an exponential takes 33 flops.
  const double gravity_flops = nodes * (8 * dim + 4) + (1 + curved * (dim * Shape::lines - 1)) *
                                                           Shape::line_nodes *
                                                           (33 + 4 * Shape::line_nodes);

  const double volume =
      (dim - 1) * values +
      Shape::pairs * (physics.flux(scheme.volume_flux) + 4 * variables + curved * (1 + 2 * dim));
  const double surface =
      face_points * (physics.primitive + physics.flux(scheme.face_flux) + 4 * variables) +
      3 * dim * (Shape::sides + curved * face_points);
  const Cost cost =
      Cost{nodes * physics.primitive + volume + surface + values +
               (has_source ? 3 * values + nodes : 0) +
               (scheme.gravity.is_present ? gravity_flops : 0),
           8 * (values * (has_source ? 2 : 1) + metrics + 2) + Shape::sides * neighbour_bytes} +
      cost_of_sums(stage, values, variables) + scheme.added.cost;
  if (stage.is_residual_only) return cost;
  const double mean = 4 * values + 2 * nodes + 3 * variables;
  return cost + Cost{mean + (nodes + 3) * physics.extrema +
                         indicator_flops<Equation, Shape>(physics, scheme),
                     16};
}

/// Of the exact derivative along a direction.
template <class Equation, class Shape>
Cost tangent_cost(const Equation& equation, const Scheme& scheme) {
  StageArguments stage{};
  stage.is_residual_only = true;
  const Cost residual = stage_cost<Equation, Shape>(equation, scheme, stage);
  return {on_dual_numbers(residual).flops, residual.bytes + 8 * Shape::nodes * Equation::variables};
}

/// Each flux is evaluated once, and again for each variable that moves.
template <class Equation, class Shape>
Cost jacobian_cost(const Equation& equation, const Scheme& scheme, const Jacobian& jacobian) {
  const PhysicsFlops physics = count_physics(equation);
  constexpr double variables = Equation::variables;
  constexpr double points = Shape::sides * Shape::lines;
  const double volume = Shape::pairs * ((2 * variables + 1) * physics.flux(scheme.volume_flux) +
                                        14 * variables * variables) +
                        Shape::dim * Shape::nodes * (variables + 1) * physics.primitive;
  const double faces = points * (variables + 1) *
                       (2 * physics.primitive + physics.flux(scheme.face_flux) + 3 * variables);
  const double block =
      static_cast<double>(jacobian.blocks.entries()) * (jacobian.blocks.is_single ? 4 : 8);
  return {volume + faces, block + 8 * variables * (Shape::nodes + points * variables)};
}

/// Of one point of a wall, which is the cheapest boundary.
template <class Equation>
Cost exterior_cost() {
  return {7 * Equation::dim + 2, 8 * (2 * Equation::variables + Equation::dim)};
}

/// Without the normals of curved cells.
template <class Equation, class Shape>
Cost survey_cost(const Equation& equation, const SurveyedStep& step) {
  const PhysicsFlops physics = count_physics(equation);
  constexpr double values = Shape::nodes * Equation::variables;
  const Cost rate{Shape::nodes * (physics.primitive + Shape::dim * (physics.wave_speed + 1) + 1),
                  8 * values};
  return step.last_stage.data == nullptr ? rate : rate + Cost{4 * values, 16 * values};
}

}  // namespace corral::dgsem
