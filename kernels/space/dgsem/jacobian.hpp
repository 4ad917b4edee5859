#pragma once
// The derivatives of DGSEM, for a preconditioner. Its subcells are taken to be of first order.
// The degree is no template argument, which keeps the build short.

#include "kernels/space/dgsem/stage.hpp"
#include "kernels/space/jacobian.hpp"

namespace corral::dgsem {

/// The dissipation of the cells of a work item, while a solver holds it fixed.
template <int Dim>
struct FrozenDissipation {
  Lanes blend = 0;
  Lanes levels[2 * Dim] = {};
  Lanes subcell_level = 0;
  FluxKind subcell_flux;

  CORRAL_INLINE FrozenDissipation(const Scheme& scheme, const FieldView& input, int cell)
      : subcell_flux(scheme.has_slopes ? FluxKind::hybrid : scheme.subcell_flux) {
    if (scheme.captures_shocks) blend = input.blending.get<Vec<Lanes, 1>>(cell, 0)[0];
    if (scheme.subcell_flux == FluxKind::rusanov) subcell_level = rusanov_level;
    for (int side = 0; side < 2 * Dim && scheme.face_flux == FluxKind::hybrid; ++side) {
      levels[side] = scheme.geometry.neighbours.face_level(input.levels, cell, side);
      subcell_level = max(levels[side], subcell_level);
    }
  }
};

template <class Equation>
struct JacobianKernel {
  static constexpr int dim = Equation::dim;
  static constexpr int variables = Equation::variables;
  using State = StateOf<Equation, Lanes>;
  using Primitive = PrimitiveOf<Equation, Lanes>;
  using Direction = Normal<Lanes, dim>;

  Equation equation;
  Scheme scheme;
  Lattice<dim> lattice;
  FieldView input;
  Jacobian jacobian;

  /// The nodes of a line, each moved along each variable and at last unmoved, and the changes of
  /// J du/dt at a node as it moves itself.
  struct LineState {
    Line line;
    State factors;
    bool takes_series;
    Primitive points[Operators::capacity * (variables + 1)];
    State own[Operators::capacity][variables];

    CORRAL_INLINE Primitive* moved(int node) { return points + node * (variables + 1); }
  };

  CORRAL_PHASE void operator()(int item) const {
    if (jacobian.stale_lanes(item) == 0) return;
    const int cell = item * lanes;
    const auto metrics = scheme.geometry.metrics_of<dim>(cell);
    const FrozenDissipation<dim> frozen(scheme, input, cell);
    jacobian.clear_blocks(cell);
    LineState at;
    at.factors = jacobian.entry_factors<State>(cell);
    for (int direction = 0; direction < dim; ++direction) {
      for (int number = 0; number < lattice.lines(); ++number) {
        at.line = lattice.line(direction, number);
        load_line(cell, at);
        add_pairs(cell, metrics, frozen, at);
        for (int i = 0; i < lattice.line_nodes(); ++i) {
          add_columns(cell, metrics, at, i, i, at.own[i]);
          const double weight =
              scheme.operators->weights[i] * lattice.line_weight(*scheme.operators, number);
          jacobian.scatter(jacobian.inverse_masses, cell, jacobian.states, at.line.node(i),
                           1 / weight * metrics.inverse_jacobian(at.line.node(i)));
        }
        for (int side = 2 * direction; side < 2 * direction + 2; ++side)
          set_face(cell, metrics, frozen.levels[side], at.line, side, number);
      }
    }
  }

  CORRAL_INLINE void load_line(int cell, LineState& at) const {
    const State steps = difference_step * jacobian.at.scales.get<State>(cell, 0);
    for (int i = 0; i < lattice.line_nodes(); ++i) {
      const State u = jacobian.at.values.stream<State>(cell, at.line.node(i));
      prefetch<variables * batch_width>(
          &input.values(scheme.geometry.cell_far_ahead(cell), at.line.node(i) * variables));
      CORRAL_ROLLED_ON_GPU
      for (int by = 0; by <= variables; ++by) {
        const State moved = State::from([&](int v) { return v == by ? u[v] + steps[v] : u[v]; });
        equation.set_primitive(at.moved(i)[by], jacobian.at.floored<Equation>(cell, moved));
        if (by < variables) at.own[i][by] = State::filled(0);
      }
    }
    at.takes_series = prepare_volume_flux(
        equation, scheme.volume_flux, span_of(at.points, lattice.line_nodes() * (variables + 1)));
  }

  /// Adds changes / J to the rows of node i of the line, in the columns of its node k.
  CORRAL_CALLED void add_columns(int cell, const Metrics<dim>& metrics, const LineState& at, int i,
                                 int k, const State* changes) const {
    const State factors = metrics.inverse_jacobian(at.line.node(i)) * at.factors;
    for (int by = 0; by < variables; ++by)
      jacobian.add(cell, at.line.node(i), at.line.node(k) * variables + by, factors, changes[by]);
  }

  /// The changes of flux_between(left, right) as each of the two moves.
  template <class Flux>
  CORRAL_INLINE static void vary(const Primitive* left, const Primitive* right,
                                 const Flux& flux_between, State (&changes)[2][variables]) {
    State unmoved = State::filled(0);
    CORRAL_ROLLED
    for (int n = 2 * variables; n >= 0; --n) {
      const bool is_right = n >= variables;
      const int by = is_right ? n - variables : n;
      const State flux =
          flux_between(left[is_right ? variables : by], right[is_right ? by : variables]);
      if (by == variables) unmoved = flux;
      if (by < variables) changes[is_right ? 1 : 0][by] = flux - unmoved;
    }
  }

  CORRAL_INLINE void add_pairs(int cell, const Metrics<dim>& metrics,
                               const FrozenDissipation<dim>& frozen, LineState& at) const {
    const Operators& operators = *scheme.operators;
    const Line line = at.line;
    Direction between = Direction::along(metrics.normal(line.start, line.direction));
    for (int i = 0; i < lattice.degree; ++i) {
      if (metrics.is_curved())
        step_normal(operators, metrics, lattice.line_nodes(), line, i, between);
      for (int k = i + 1; k < lattice.line_nodes(); ++k) {
        const Direction normal =
            Direction::unmeasured(0.5 * (metrics.normal(line.node(i), line.direction) +
                                         metrics.normal(line.node(k), line.direction)));
        State across[2][variables] = {};  // Of node k as i moves, and of i as k moves.
        State changes[2][variables];
        const auto collect = [&](Lanes into_i, Lanes into_k) {
          for (int by = 0; by < variables; ++by) {
            at.own[i][by] += into_i * changes[0][by];
            across[0][by] += into_k * changes[0][by];
            across[1][by] += into_i * changes[1][by];
            at.own[k][by] += into_k * changes[1][by];
          }
        };
        if (any(frozen.blend < 1)) {
          with_general_volume_flux<Equation>(scheme.volume_flux, at.takes_series, [&](auto flux) {
            vary(
                at.moved(i), at.moved(k),
                [&](const Primitive& a, const Primitive& b) {
                  return flux(equation, a, b, normal);
                },
                changes);
          });
          collect((frozen.blend - 1) * operators.split[i][k],
                  (frozen.blend - 1) * operators.split[k][i]);
        }
        if (k == i + 1 && any(frozen.blend > 0)) {
          const auto unit = (1 / between.length) * between.vector;
          vary(
              at.moved(i), at.moved(k),
              [&](const Primitive& a, const Primitive& b) {
                return any_face_flux(equation, frozen.subcell_flux, frozen.subcell_level, a, b,
                                     unit);
              },
              changes);
          const Lanes size = frozen.blend * between.length;
          collect(-operators.inverse_weights[i] * size, operators.inverse_weights[k] * size);
        }
        if (scheme.graph_viscosity > 0) {
          vary(
              at.moved(i), at.moved(k),
              [](const Primitive& a, const Primitive& b) { return b.u - a.u; }, changes);
          const Lanes size = 0.5 * scheme.graph_viscosity * norm(normal.vector);
          collect(operators.weights[k] * size, -operators.weights[i] * size);
        }
        add_columns(cell, metrics, at, k, i, across[0]);
        add_columns(cell, metrics, at, i, k, across[1]);
      }
    }
  }

  CORRAL_INLINE void set_face(int cell, const Metrics<dim>& metrics, Lanes level, Line line,
                              int side, int point) const {
    const int node = line.node(side % 2 * lattice.degree);
    const SideNormal<dim> normal(metrics, node, side);
    const Lanes weight = lattice.line_weight(*scheme.operators, point) * normal.length;
    const State beyond = NeighbourTraces(scheme.geometry.neighbours, input.values.data, cell, side)
                             .at<State>(lattice.side_point(point));
    jacobian.set_face(cell, side * lattice.lines() + point,
                      jacobian.at.values.get<State>(cell, node), [&](const State& u) {
                        return weight * flux_between_states(equation, scheme.face_flux, level,
                                                            jacobian.at.floored<Equation>(cell, u),
                                                            beyond, normal.unit.vector);
                      });
  }
};

}  // namespace corral::dgsem
