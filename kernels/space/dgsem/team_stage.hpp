#pragma once
// The stage of DGSEM for a GPU. A thread takes a line of a cell, which it holds in registers, and
// the directions meet in scratch memory. One thread then finishes the cell there, as on a CPU.

#include "kernels/portable/items.hpp"
#include "kernels/portable/teams.hpp"
#include "kernels/space/dgsem/stage.hpp"

namespace corral::dgsem {

template <class Equation, class Shape>
struct TeamStageKernel {
  using State = StateOf<Equation, Lanes>;
  using Primitive = PrimitiveOf<Equation, Lanes>;
  using Direction = Normal<Lanes, Shape::dim>;
  static constexpr int n = Shape::line_nodes;

  struct Scratch {
    State values[Shape::nodes];  ///< du/dt, and then the next values.
    State side_fluxes[Shape::sides][Shape::lines];
    State source;
    /// An odd length gives the cells of a warp different banks.
    Lanes padding[1 + Equation::variables * (Shape::nodes + Shape::sides * Shape::lines + 1) % 2];
  };
  using Team = ThreadTeam<Scratch, team_items<Scratch>(warp_size), Shape::lines>;

  StageKernel<Equation, Shape> whole;
  Items items;

  CORRAL_INLINE void operator()(const Team& team) const {
    CORRAL_UNROLL_ON_GPU
    for (int direction = 0; direction < Shape::dim; ++direction) {
      team.for_each_row([&](int item, int number, Scratch& scratch) {
        add_line(items(item) * lanes, direction, number, scratch);
        if (whole.scheme.face_flux == FluxKind::hybrid)
          add_hybrid_faces(items(item) * lanes, direction, number, scratch);
        if (whole.takes_muscl()) add_muscl(items(item) * lanes, direction, number, scratch);
      });
    }
    team.for_each_item([&](int item, Scratch& scratch) {
      scratch.source = whole.add_source(items(item) * lanes, scratch.values);
    });
    team.for_each_row([&](int item, int number, Scratch& scratch) {
      for (int node = number * n; node < (number + 1) * n; ++node)
        sum_node(items(item) * lanes, node, scratch.values[node]);
    });
    team.for_each_item([&](int item, Scratch& scratch) { finish(items(item), scratch); });
    if (whole.stage.is_residual_only) return;
    team.for_each_item([&](int item, Scratch& scratch) {
      whole.write_indicators(items(item) * lanes, scratch.values, whole.stage.next);
    });
  }

  /// The volume term of a line, and the fluxes at its two ends unless they are the hybrid.
  CORRAL_INLINE void add_line(int cell, int direction, int number, Scratch& scratch) const {
    const Equation& equation = whole.equation;
    const Scheme& scheme = whole.scheme;
    const Batched<double> input = whole.stage.input.values;
    const auto metrics = scheme.geometry.template metrics_of<Shape::dim>(cell);
    const Line line = Shape::line(direction, number);
    Primitive primitives[n];
    State residual[n];
    CORRAL_UNROLL
    for (int i = 0; i < n; ++i) {
      equation.set_primitive(primitives[i], input.get<State>(cell, line.node(i)));
      residual[i] = State::filled(0);
    }

    CORRAL_UNROLL
    for (int end = 0; end < 2; ++end) {
      if (scheme.face_flux == FluxKind::hybrid) break;
      const int side = 2 * direction + end;
      const int i = end * Shape::degree;
      const auto normal =
          Direction::along((2.0 * end - 1) * metrics.normal(line.node(i), direction));
      with_face_flux(scheme.face_flux, [&](auto between) {
        const State flux =
            flux_out(equation, between, primitives[i], trace(cell, side, number), normal);
        residual[i] += scheme.operators.inverse_weights[0] * flux;
        scratch.side_fluxes[side][number] = Shape::line_weight(scheme.operators, number) * flux;
      });
    }
    const Lanes blend = whole.blending_coefficient(cell);
    if (any(blend > 0) && !whole.takes_muscl()) {
      with_face_flux(scheme.subcell_flux, [&](auto between) {
        add_subcell_line<Shape>(equation, scheme.operators, between, metrics, blend, line,
                                primitives, 1, residual);
      });
    }
    // One form for all cells keeps the kernel short, and its metrics are in the cache.
    with_volume_flux(
        equation, scheme.volume_flux, true, primitives, [&](auto flux, auto /*is_curved*/) {
          difference_line<true, decltype(flux)>(equation, scheme.operators, metrics, 1 - blend,
                                                line, primitives, 1, residual, [] {});
        });

    CORRAL_UNROLL
    for (int i = 0; i < n; ++i) {
      State& rhs = scratch.values[line.node(i)];
      const State added = -metrics.inverse_jacobian(line.node(i)) * residual[i];
      rhs = direction == 0 ? added : rhs + added;
    }
  }

  CORRAL_INLINE State trace(int cell, int side, int point) const {
    return NeighbourTraces(whole.scheme.geometry.neighbours, whole.stage.input.values.data, cell,
                           side)
        .template at<State>(Shape::side_point(point));
  }

  CORRAL_INLINE void add_hybrid_faces(int cell, int direction, int number, Scratch& scratch) const {
    const Scheme& scheme = whole.scheme;
    const auto metrics = scheme.geometry.template metrics_of<Shape::dim>(cell);
    CORRAL_ROLLED_ON_GPU
    for (int side = 2 * direction; side < 2 * direction + 2; ++side) {
      const int node = Shape::side_node(side, number);
      const SideNormal<Shape::dim> normal(metrics, node, side);
      const HybridFlux<Lanes> between(
          scheme.geometry.neighbours.face_level(whole.stage.input.levels, cell, side));
      Primitive interior;
      whole.equation.set_primitive(interior,
                                   whole.stage.input.values.template get<State>(cell, node));
      const State flux = normal.length * flux_out(whole.equation, between, interior,
                                                  trace(cell, side, number), normal.unit);
      scratch.values[node] -=
          scheme.operators.inverse_weights[0] * metrics.inverse_jacobian(node) * flux;
      scratch.side_fluxes[side][number] = Shape::line_weight(scheme.operators, number) * flux;
    }
  }

  /// The second-order subcells of a line. Like the hybrid flux they read its nodes again, as the
  /// registers would not hold them beside the volume term.
  CORRAL_INLINE void add_muscl(int cell, int direction, int number, Scratch& scratch) const {
    const Lanes blend = whole.blending_coefficient(cell);
    if (!any(blend > 0)) return;
    const auto metrics = whole.scheme.geometry.template metrics_of<Shape::dim>(cell);
    const Line line = Shape::line(direction, number);
    Primitive primitives[n];
    State residual[n];
    CORRAL_UNROLL
    for (int i = 0; i < n; ++i) {
      whole.equation.set_primitive(
          primitives[i], whole.stage.input.values.template get<State>(cell, line.node(i)));
      residual[i] = State::filled(0);
    }
    Lanes levels[Shape::sides];
    const State traces[2] = {trace(cell, 2 * direction, number),
                             trace(cell, 2 * direction + 1, number)};
    add_muscl_line(whole.equation, whole.scheme.operators, metrics, Shape::degree, blend,
                   {whole.find_levels(cell, levels), whole.layers(cell)}, line, primitives, 1,
                   traces, residual);
    CORRAL_UNROLL
    for (int i = 0; i < n; ++i) {
      scratch.values[line.node(i)] -= metrics.inverse_jacobian(line.node(i)) * residual[i];
    }
  }

  /// From du/dt at a node to its next value.
  CORRAL_INLINE void sum_node(int cell, int node, State& value) const {
    const Batched<double> added = whole.scheme.added.values;
    if (added.data != nullptr) value += added.get<State>(cell, node);
    if (whole.stage.is_residual_only) return whole.stage.next.values.set(cell, node, value);
    State rhs = value;
    combine_values(whole.stage, cell, node, Span<State>{&rhs, 1}, &value);
  }

  CORRAL_INLINE void finish(int item, Scratch& scratch) const {
    const int cell = item * lanes;
    const Batched<double> added = whole.scheme.added.values;
    State side_fluxes[Shape::sides + 1];
    CORRAL_UNROLL
    for (int side = 0; side < Shape::sides; ++side) {
      side_fluxes[side] = scratch.side_fluxes[side][0];
      for (int k = 1; k < Shape::lines; ++k) side_fluxes[side] += scratch.side_fluxes[side][k];
      if (added.data != nullptr) side_fluxes[side] += added.get<State>(cell, Shape::nodes + side);
    }
    side_fluxes[Shape::sides] = scratch.source;
    if (whole.stage.is_residual_only)
      return store_states(span_of(side_fluxes), cell, whole.stage.next.integrated_flux);
    whole.finish(item, combine_integrated_flux(whole.stage, cell, span_of(side_fluxes)),
                 scratch.values);
  }
};

}  // namespace corral::dgsem
