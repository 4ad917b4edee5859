#pragma once
// Finite volumes on the subcells around the Lobatto nodes (Hennemann et al., 2021). They share the
// fluxes through the cell's faces with DGSEM, so any blend of the two is conservative.
// The `residual` is -J du/dt. On a line, node i is at primitives[i * step].

#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

/// Goes from the normal below subcell i to that above it. These normals,
/// n_0 + sum over l <= i of w_l (D n)_l, preserve a free stream.
template <int Dim>
CORRAL_INLINE void step_normal(const Operators& operators, const Metrics<Dim>& metrics, int nodes,
                               Line line, int i, Normal<Lanes, Dim>& normal) {
  for (int k = 0; k < nodes; ++k) {
    normal.vector += 0.5 * operators.weights[i] * operators.split[i][k] *
                     (metrics.normal(line.node(k), line.direction) -
                      metrics.normal(line.node(i), line.direction));
  }
  normal.length = norm(normal.vector);
}

/// Adds weight times first-order finite volumes.
template <class Shape, class Flux, class Equation, class Primitive, class State>
CORRAL_INLINE void add_subcell_line(const Equation& equation, const Operators& operators,
                                    const Flux& flux_between, const Metrics<Shape::dim>& metrics,
                                    Lanes weight, Line line, const Primitive* primitives, int step,
                                    State* residual) {
  auto normal = Normal<Lanes, Shape::dim>::along(metrics.normal(line.start, line.direction));
  for (int i = 0; i < Shape::degree; ++i) {
    if (metrics.is_curved()) step_normal(operators, metrics, Shape::line_nodes, line, i, normal);
    const State flux =
        flux_between(equation, primitives[i * step], primitives[(i + 1) * step], normal);
    residual[i * step] += weight * operators.inverse_weights[i] * flux;
    residual[(i + 1) * step] -= weight * operators.inverse_weights[i + 1] * flux;
  }
}

/// All lines of a cell.
template <class Shape, class Flux, class Equation, class Primitive, class State>
CORRAL_PHASE void add_subcell_fluxes(const Equation equation, const Operators& operators,
                                     const Flux flux_between, const Metrics<Shape::dim> metrics,
                                     const Lanes weight, const Primitive* __restrict__ primitives,
                                     State* __restrict__ residual) {
  for (int direction = 0; direction < Shape::dim; ++direction) {
    for (int number = 0; number < Shape::lines; ++number) {
      const Line line = Shape::line(direction, number);
      add_subcell_line<Shape>(equation, operators, flux_between, metrics, weight, line,
                              primitives + line.start, line.stride, residual + line.start);
    }
  }
}

/// How a cell's second-order subcells are to act.
struct SubcellFlow {
  Lanes level;   ///< The dissipation level.
  Lanes layers;  ///< `ViscousShare::layers`
};

/// The states on the two faces of subcell i, whose line runs along `unit`.
template <class Equation, class Primitive>
CORRAL_INLINE void reconstruct_subcell(const Equation& equation, const Operators& operators, int i,
                                       const Vec<Lanes, Equation::dim>& unit,
                                       const SubcellFlow& flow, const Primitive& below,
                                       const Primitive& node, const Primitive& above,
                                       Primitive (&faces)[2]) {
  if constexpr (Equation::is_gas) {
    equation.reconstruct(operators.spacings[i], unit, flow.level, below, node, above, faces,
                         flow.layers);
  } else {
    equation.reconstruct(operators.spacings[i], unit, flow.level, below, node, above, faces);
  }
}

/// Adds weight times second-order finite volumes, with the hybrid flux at a dissipation level.
/// `traces` are the exterior states at the two ends of the line, which limit the end subcells.
template <class Equation, class Primitive, class State>
CORRAL_PHASE void add_muscl_line(const Equation equation, const Operators& operators,
                                 const Metrics<Equation::dim> metrics, int degree,
                                 const Lanes weight, const SubcellFlow flow, Line line,
                                 const Primitive* __restrict__ primitives, int step,
                                 const State (&traces)[2], State* __restrict__ residual) {
  using Vector = Vec<Lanes, Equation::dim>;
  const HybridFlux<Lanes> flux_between(flow.level);
  auto normal = Normal<Lanes, Equation::dim>::along(metrics.normal(line.start, line.direction));
  Vector unit = (1 / normal.length) * normal.vector;
  Primitive left;  // The state below the next face.
  const auto reconstruct = [&](int i, const Primitive& below, const Primitive& above,
                               Primitive(&faces)[2]) {
    Vector along = unit;
    if (metrics.is_curved()) {
      along = metrics.normal(line.node(i), line.direction);
      along = (1 / norm(along)) * along;
    }
    reconstruct_subcell(equation, operators, i, along, flow, below, primitives[i * step], above,
                        faces);
  };
  const auto add_flux_below = [&](int i, const Primitive& right) {
    if (metrics.is_curved()) {
      step_normal(operators, metrics, degree + 1, line, i - 1, normal);
      unit = (1 / normal.length) * normal.vector;
    }
    const State flux = flux_between(equation, left, right, Normal<Lanes, Equation::dim>{unit, 1});
    residual[(i - 1) * step] += weight * normal.length * operators.inverse_weights[i - 1] * flux;
    residual[i * step] -= weight * normal.length * operators.inverse_weights[i] * flux;
  };

  Primitive exterior;
  Primitive faces[2];
  equation.set_primitive(exterior, traces[0]);
  reconstruct(0, exterior, primitives[step], faces);
  left = faces[1];
  for (int i = 1; i < degree; ++i) {
    reconstruct(i, primitives[(i - 1) * step], primitives[(i + 1) * step], faces);
    add_flux_below(i, faces[0]);
    left = faces[1];
  }
  equation.set_primitive(exterior, traces[1]);
  reconstruct(degree, primitives[(degree - 1) * step], exterior, faces);
  add_flux_below(degree, faces[0]);
}

/// All lines of a cell.
template <class Shape, class Equation, class Primitive, class State>
CORRAL_PHASE void add_muscl_fluxes(const Equation equation, const Operators& operators,
                                   const Geometry& geometry, const double* values, int cell,
                                   const Lanes weight, const SubcellFlow flow,
                                   const Primitive* primitives, State* residual) {
  const auto metrics = geometry.metrics_of<Shape::dim>(cell);
  for (int direction = 0; direction < Shape::dim; ++direction) {
    const NeighbourTraces lower(geometry.neighbours, values, cell, 2 * direction);
    const NeighbourTraces upper(geometry.neighbours, values, cell, 2 * direction + 1);
    for (int number = 0; number < Shape::lines; ++number) {
      const Line line = Shape::line(direction, number);
      const SidePoint point = Shape::side_point(number);
      const State traces[2] = {lower.at<State>(point), upper.at<State>(point)};
      add_muscl_line(equation, operators, metrics, Shape::degree, weight, flow, line,
                     primitives + line.start, line.stride, traces, residual + line.start);
    }
  }
}

}  // namespace corral::dgsem
