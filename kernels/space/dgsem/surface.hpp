#pragma once
// The surface term. Each cell reads its neighbours' traces and evaluates its own face fluxes: that
// is twice the arithmetic of a face kernel, but no traces or fluxes go through memory.

#include "kernels/physics/fluxes.hpp"
#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"
#include "kernels/space/jacobian.hpp"

namespace corral::dgsem {

/// The numerical flux out of a cell at one node, given the exterior trace.
template <class Flux, class Equation, class Primitive, class State, class Direction>
CORRAL_INLINE State flux_out(const Equation& equation, const Flux& flux_between,
                             const Primitive& interior, const State& trace,
                             const Direction& normal) {
  Primitive exterior;
  equation.set_primitive(exterior, trace);
  return flux_between(equation, interior, exterior, normal);
}

/// Adds F* / w_0 to the `residual` of each node on a side, where F* is the numerical flux and w_0
/// the Lobatto weight of an end. Writes the integral of F* over each side to `side_fluxes`.
/// `ahead` is a Prefetcher with a slice for each point.
template <class Shape, class Flux, class Equation, class Primitive, class State, class Ahead>
CORRAL_PHASE void add_face_fluxes(const Equation equation, const Operators& operators,
                                  const Flux flux_between, const Geometry& geometry,
                                  const double* values, int cell,
                                  const Primitive* __restrict__ primitives,
                                  State* __restrict__ residual, State* __restrict__ side_fluxes,
                                  Ahead ahead) {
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
      ahead.next_slice();
      if (metrics.is_curved()) normal = Direction::along(outward * metrics.normal(node, side / 2));
      const State flux = flux_out(equation, flux_between, primitives[node],
                                  traces.at<State>(Shape::side_point(k)), normal);
      residual[node] += operators.inverse_weights[0] * flux;
      integral += Shape::line_weight(operators, k) * flux;
    }
    side_fluxes[side] = integral;
  }
}

/// The same with the hybrid flux. `levels` holds the dissipation level of each side.
template <class Shape, class Equation, class Primitive, class State, class Ahead>
CORRAL_PHASE void add_hybrid_face_fluxes(const Equation equation, const Operators& operators,
                                         const Lanes* levels, const Geometry& geometry,
                                         const double* values, int cell,
                                         const Primitive* __restrict__ primitives,
                                         State* __restrict__ residual,
                                         State* __restrict__ side_fluxes, Ahead ahead) {
  const auto metrics = geometry.metrics_of<Shape::dim>(cell);
  for (int side = 0; side < Shape::sides; ++side) {
    const NeighbourTraces traces(geometry.neighbours, values, cell, side);
    const HybridFlux<Lanes> flux_between(levels[side]);
    SideNormal<Shape::dim> normal(metrics, 0, side);
    State integral = State::filled(0);
    constexpr int columns = Shape::dim == 1 ? 1 : Shape::line_nodes;
    CORRAL_ROLLED
    for (int row = 0; row < Shape::lines / columns; ++row) {
      // A loop of its own keeps these divisions and roots out of the long chain of the flux.
      Primitive exterior[columns];
      CORRAL_UNROLL
      for (int i = 0; i < columns; ++i)
        equation.set_primitive(exterior[i], traces.at<State>({i, row}));
      CORRAL_UNROLL
      for (int i = 0; i < columns; ++i) {
        const int k = row * columns + i;
        ahead.next_slice();
        const int node = Shape::side_node(side, k);
        if (metrics.is_curved()) normal = {metrics, node, side};
        const State flux = flux_between(equation, primitives[node], exterior[i], normal.unit);
        residual[node] += operators.inverse_weights[0] * normal.length * flux;
        integral += Shape::line_weight(operators, k) * normal.length * flux;
      }
    }
    side_fluxes[side] = integral;
  }
}

/// Writes the exterior state at each node of each boundary face.
template <class Equation, class Shape>
struct ExteriorKernel {
  using State = StateOf<Equation, double>;

  Equation equation;
  const Operators* operators;
  Geometry geometry;
  Boundary boundary;
  Batched<double> values;

  /// The mean over the line of nodes that ends in the point.
  CORRAL_INLINE State line_mean(const BoundaryFace& face, int point, const State& trace,
                                Batched<double> from) const {
    State mean = trace;
    for (int i = 0; i < Shape::line_nodes; ++i) {
      const int node = Shape::line(face.side / 2, point).node(i);
      mean += 0.5 * operators->weights[i] * (from.get<State>(face.cell, node) - trace);
    }
    return mean;
  }

  CORRAL_INLINE BoundaryTrace<Equation> trace_at(const BoundaryFace& face, int point) const {
    return trace_at(face, point, values);
  }

  CORRAL_INLINE BoundaryTrace<Equation> trace_at(const BoundaryFace& face, int point,
                                                 Batched<double> from) const {
    const int node = Shape::side_node(face.side, point);
    const auto metrics = geometry.metrics_of<Shape::dim>(face.cell);
    const double* metric = metrics.first + node * metrics.node_stride;
    const auto normal = Vec<double, Shape::dim>::from(
        [&](long d) { return metric[(2 + face.side / 2 * Shape::dim + d) * batch_width]; });
    const State trace = from.get<State>(face.cell, node);
    return {(face.side % 2 == 0 ? -1 : 1) / norm(normal) * normal,
            Shape::line_weight(*operators, point) * norm(normal), trace,
            reads_inside(face.kind) ? line_mean(face, point, trace, from) : trace};
  }

  CORRAL_INLINE State exterior(int index, int point) const {
    const BoundaryTrace<Equation> at = trace_at(boundary.faces(index), point);
    return exterior_state(equation, boundary, index, point, at.trace, at.unit,
                          [&] { return at.inside; });
  }

  CORRAL_INLINE void operator()(int item) const {
    const int face = item / Shape::lines;
    const int point = item % Shape::lines;
    const auto slot = ExteriorSlot::of(face, geometry.cells, Shape::line_nodes, Shape::lines);
    values.set(slot.cell, slot.first_point + point, exterior(face, point));
  }
};

}  // namespace corral::dgsem
