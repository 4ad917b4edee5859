#pragma once
// The surface term. Each cell reads its neighbours' traces and evaluates its own face fluxes: that
// is twice the arithmetic of a face kernel, but no traces or fluxes go through memory.

#include "kernels/physics/fluxes.hpp"
#include "kernels/space/boundary.hpp"
#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

template <class Flux, class Equation, class Point, class State, class Direction>
CORRAL_INLINE State flux_out(const Equation& equation, const Flux& flux_between, const Point& here,
                             const State& trace, const Direction& normal) {
  Point beyond;
  equation.fill(beyond, trace);
  return flux_between(equation, here, beyond, normal);
}

/// Adds the face fluxes to `residual`, and writes their integral over each side to `outflow`.
template <class Shape, class Flux, class Equation, class Point, class State>
CORRAL_PHASE void add_face_fluxes(const Equation equation, const Operators& operators,
                                  const Flux flux_between, const Geometry& geometry,
                                  const double* values, int cell, const Point* __restrict__ points,
                                  State* __restrict__ residual, State* __restrict__ outflow) {
  using Direction = Normal<Lanes, Shape::dim>;
  const auto metrics = geometry.metrics_of<Shape::dim>(cell);
  for (int side = 0; side < Shape::sides; ++side) {
    const NeighbourTraces traces(geometry.neighbours, values, cell, side);
    const double outward = side % 2 == 0 ? -1 : 1;
    Direction normal = Direction::along(outward * metrics.normal(0, side / 2));
    State integral = State::filled(0);
    CORRAL_UNROLL
    for (int k = 0; k < Shape::lines; ++k) {
      const int node = Shape::side_node(side, k);
      if (metrics.is_curved()) normal = Direction::along(outward * metrics.normal(node, side / 2));
      const State flux =
          flux_out(equation, flux_between, points[node], traces.at<State>(k), normal);
      residual[node] += operators.inverse_weights[0] * flux;
      integral += Shape::line_weight(operators, k) * flux;
    }
    outflow[side] = integral;
  }
}

/// Writes the state beyond each point of each boundary face.
template <class Equation, class Shape>
struct ExteriorKernel {
  using State = StateOf<Equation, double>;

  Equation equation;
  Operators operators;
  Geometry geometry;
  Boundary boundary;
  Batched<double> values;

  CORRAL_INLINE Vec<double, Shape::dim> unit_normal(const BoundaryFace& face, int point) const {
    const auto metrics = geometry.metrics_of<Shape::dim>(face.cell);
    const double* metric = metrics.first + Shape::side_node(face.side, point) * metrics.node_stride;
    const auto normal = Vec<double, Shape::dim>::from(
        [&](long d) { return metric[(2 + face.side / 2 * Shape::dim + d) * batch_width]; });
    return (face.side % 2 == 0 ? -1 : 1) / norm(normal) * normal;
  }

  /// The mean over the line that ends in the point.
  CORRAL_INLINE State line_mean(const BoundaryFace& face, int point, const State& trace) const {
    const int direction = face.side / 2;
    State mean = trace;
    for (int i = 0; i < Shape::line_nodes; ++i) {
      const int node = Shape::line_start(direction, point) + i * Shape::stride(direction);
      mean += 0.5 * operators.weights[i] * (values.get<State>(face.cell, node) - trace);
    }
    return mean;
  }

  CORRAL_INLINE State beyond(int index, int point) const {
    const BoundaryFace face = boundary.faces(index);
    if (face.kind == BoundaryKind::state) return boundary.state<State>(index, point);
    const State trace = values.get<State>(face.cell, Shape::side_node(face.side, point));
    const auto unit = unit_normal(face, point);
    if (face.kind == BoundaryKind::wall) return equation.wall_state(trace, unit);
    return equation.outflow_state(trace, line_mean(face, point, trace), unit);
  }

  CORRAL_INLINE void operator()(int item) const {
    const int face = item / Shape::lines;
    const int point = item % Shape::lines;
    const auto slot = ExteriorSlot::of(face, geometry.cells, Shape::line_nodes, Shape::lines);
    values.set(slot.cell, slot.first_point + point, beyond(face, point));
  }
};

}  // namespace corral::dgsem
