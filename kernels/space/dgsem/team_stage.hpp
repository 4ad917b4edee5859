#pragma once
// The stage of DGSEM for a GPU, with a thread for each node. A thread keeps its node's du/dt in
// registers, and reads the other nodes of its lines from scratch memory. It evaluates each of its
// two-point fluxes itself: that is twice the arithmetic, but its registers do not grow with the
// degree. The end of the stage is that of a CPU.

#include "kernels/portable/items.hpp"
#include "kernels/portable/point_teams.hpp"
#include "kernels/space/dgsem/shared_primitive.hpp"
#include "kernels/space/dgsem/stage.hpp"

namespace corral::dgsem {

template <class Equation, class Shape>
struct TeamStageKernel {
  using Whole = StageKernel<Equation, Shape>;
  using State = StateOf<Equation, Lanes>;
  using Primitive = PrimitiveOf<Equation, Lanes>;
  using Shared = SharedPrimitive<Equation, true>;
  using Face = SharedPrimitive<Equation, false>;
  using Sides = SideTable<Shape>;
  static constexpr int n = Shape::line_nodes;
  static constexpr int variables = Equation::variables;

  /// The reconstruction needs all registers, so the residual waits in scratch memory.
  struct Subcell {
    State residual;
    Face upper;
  };

  static constexpr int node_words =
      larger(larger(words_in<Shared>, words_in<Subcell>), Whole::joined_words);
  static constexpr int words = larger(Shape::nodes * node_words, Sides::entries* variables);
  using Team = PointTeam<Shape::nodes, words>;

  Whole whole;
  Items items;

  CORRAL_INLINE void operator()(const Team& team) const {
    const int item = items(team.item());
    const auto cell = [item] { return afresh(item * lanes); };
    const Lanes blend = whole.blending_coefficient(team, cell());
    State values[Team::held];  // -J du/dt, then du/dt, and then the next values.
    set_volume_term(team, cell(), 1 - blend, values);
    if (team.any(blend > 0)) {
      CORRAL_ROLLED
      for (int direction = 0; direction < Shape::dim; ++direction)
        add_subcells(team, cell(), direction, blend, values);
    }
    State outflow = add_faces(team, cell(), values);
    for (int k = 0; k < team.count(); ++k)
      values[k] = -metrics_of(cell()).inverse_jacobian(team.point(k)) * values[k];

    const Scheme& scheme = whole.scheme;
    State loss = whole.add_source(team, cell(), values);
    if (scheme.gravity.is_present || scheme.source.data != nullptr) loss = team.sum(loss);
    team.for_each(variables, [&](int v) {
      sum_flux(cell(), Shape::sides, v, dot(State::filled(1), only(v, loss)), outflow);
    });
    for (int k = 0; k < team.count() && !team.is_idle(); ++k)
      sum_node(cell(), team.point(k), values[k]);
    if (!whole.stage.is_residual_only) whole.finish(team, afresh(item), team.sum(outflow), values);
  }

  CORRAL_INLINE Metrics<Shape::dim> metrics_of(int cell) const {
    return whole.scheme.geometry.template metrics_of<Shape::dim>(cell);
  }

  CORRAL_INLINE State input(int cell, int node) const {
    return whole.stage.input.values.template get<State>(cell, node);
  }

  CORRAL_INLINE State trace(int cell, int side, int point) const {
    return NeighbourTraces(whole.scheme.geometry.neighbours, whole.stage.input.values.data, cell,
                           side)
        .template at<State>(Shape::side_point(point));
  }

  CORRAL_INLINE Primitive primitive(const State& u) const {
    Primitive w{};
    whole.equation.set_primitive(w, u);
    return w;
  }

  /// The weight times sum_j 2 D_ij F(u_i, u_j, (n_i + n_j) / 2), along each direction.
  CORRAL_INLINE void set_volume_term(const Team& team, int cell, Lanes weight,
                                     State* residual) const {
    const Equation& equation = whole.equation;
    const Scheme& scheme = whole.scheme;
    const auto metrics = metrics_of(cell);
    Shared own[Team::held];
    for (int k = 0; k < team.count(); ++k) {
      Primitive w{};
      equation.set_primitive(w, input(cell, team.point(k)));
      add_needed_logarithms(equation, scheme.volume_flux, w);
      own[k] = Shared::of(w);
    }
    const auto all = team.share(own);
    with_general_volume_flux<Equation>(scheme.volume_flux, false, [&](auto flux_between) {
      for (int k = 0; k < team.count(); ++k) {
        const int node = team.point(k);
        const Primitive w = own[k].restored(equation);
        State sum = State::filled(0);
        CORRAL_ROLLED
        for (int d = 0, rest = node, stride = 1; d < Shape::dim; ++d, rest /= n, stride *= n) {
          const int i = rest % n;
          const auto own_normal = metrics.normal(node, d);
          // Going round the line keeps the threads of a warp together, and on different banks.
          CORRAL_ROLLED
          for (int step = 1; step < n; ++step) {
            const int j = i + step < n ? i + step : i + step - n;
            const int other = node + (j - i) * stride;
            const auto normal = Normal<Lanes, Shape::dim>::unmeasured(
                0.5 * (own_normal + metrics.normal(other, d)));
            sum += scheme.operators->split[i][j] *
                   flux_between(equation, w, all[other].restored(equation), normal);
          }
        }
        residual[k] = weight * sum;
      }
    });
  }

  /// Each thread finds the states on the two faces of its subcell, and the flux through the lower.
  CORRAL_INLINE void add_subcells(const Team& team, int cell, int direction, Lanes blend,
                                  State* residual) const {
    const Operators& operators = *whole.scheme.operators;
    const bool is_blended = any(blend > 0);
    Lanes levels[Shape::sides];
    const Lanes level = whole.find_levels(cell, levels);
    Face lower[Team::held] = {};
    const auto subcells = team.template tabulate<Subcell, Shape::nodes>([&](const auto& table) {
      for (int k = 0; k < team.count(); ++k) {
        table.template part<State, 0>().set(team.point(k), residual[k]);
        if (!is_blended) continue;
        Face upper;
        find_faces(cell, team.point(k), direction, level, lower[k], upper);
        table.template part<Face, variables>().set(team.point(k), upper);
      }
    });

    const auto metrics = metrics_of(afresh(cell));
    const int stride = Shape::stride(direction);
    State fluxes[Team::held];
    for (int k = 0; k < team.count(); ++k) {
      const int node = team.point(k);
      const int i = Shape::index(node, direction);
      fluxes[k] = State::filled(0);
      if (i == 0 || !is_blended) continue;
      const Line line{direction, node - i * stride, stride};
      auto normal = Normal<Lanes, Shape::dim>::along(metrics.normal(line.start, direction));
      const int steps = metrics.is_curved() ? i : 0;
      CORRAL_ROLLED
      for (int below = 0; below < steps; ++below)
        step_normal(operators, metrics, n, line, below, normal);
      const FluxKind kind = whole.takes_muscl() ? FluxKind::hybrid : whole.scheme.subcell_flux;
      fluxes[k] =
          normal.length * face_flux_of_kind(whole.equation, kind, level,
                                            subcells[node - stride].upper.restored(whole.equation),
                                            lower[k].restored(whole.equation),
                                            (1 / normal.length) * normal.vector);
    }
    for (int k = 0; k < team.count(); ++k) residual[k] = subcells[team.point(k)].residual;
    const auto all = team.share(fluxes);
    for (int k = 0; k < team.count(); ++k) {
      const int i = Shape::index(team.point(k), direction);
      const State above = i < Shape::degree ? all[team.point(k) + stride] : State::filled(0);
      residual[k] += blend * operators.inverse_weights[i] * (above - fluxes[k]);
    }
  }

  CORRAL_INLINE void find_faces(int cell, int node, int direction, Lanes level, Face& lower,
                                Face& upper) const {
    const Primitive w = primitive(input(cell, node));
    Primitive faces[2] = {w, w};
    if (whole.takes_muscl()) {
      const int i = Shape::index(node, direction);
      const auto beside = [&](int end) {
        return primitive(
            i == end * Shape::degree
                ? trace(cell, 2 * direction + end, Shape::line_through(node, direction))
                : input(cell, node + (2 * end - 1) * Shape::stride(direction)));
      };
      const auto along = metrics_of(cell).normal(node, direction);
      reconstruct_subcell(whole.equation, *whole.scheme.operators, i, (1 / norm(along)) * along,
                          {level, whole.layers(cell)}, beside(0), w, beside(1), faces);
    }
    lower = Face::of(faces[0]);
    upper = Face::of(faces[1]);
  }

  /// Threads take the points of the sides, and then each variable of each side. Returns the
  /// thread's part of the cell's outflow since the step began.
  CORRAL_INLINE State add_faces(const Team& team, int cell, State* residual) const {
    const Scheme& scheme = whole.scheme;
    const auto fluxes = Sides::template of<State>(team, [&](int side, int point) {
      const int node = Shape::side_node(side, point);
      const SideNormal<Shape::dim> normal(metrics_of(cell), node, side);
      const Lanes level =
          scheme.face_flux == FluxKind::hybrid
              ? scheme.geometry.neighbours.face_level(whole.stage.input.levels, cell, side)
              : 0;
      return normal.length * face_flux_of_kind(whole.equation, scheme.face_flux, level,
                                               primitive(input(cell, node)),
                                               primitive(trace(cell, side, point)),
                                               normal.unit.vector);
    });
    for (int k = 0; k < team.count(); ++k) {
      Sides::at_node(team.point(k), [&](int /*direction*/, int entry) {
        residual[k] += scheme.operators->inverse_weights[0] * fluxes[entry];
      });
    }
    State outflow = State::filled(0);
    team.for_each(Shape::sides * variables, [&](int i) {
      const int side = i % Shape::sides;
      const int v = i / Shape::sides;
      Lanes flux = Sides::integral(*scheme.operators, fluxes, v, side);
      if (scheme.added.values.data != nullptr)
        flux += scheme.added.values.template get<Vec<Lanes, 1>>(
            cell, (Shape::nodes + side) * variables + v)[0];
      sum_flux(cell, side, v, flux, outflow);
    });
    return outflow;
  }

  /// Choices keep a state in registers, where an index would put it in memory.
  CORRAL_INLINE static State only(int v, const State& u) {
    return State::from([&](int i) { return i == v ? u[i] : Lanes(0); });
  }

  /// From the flux of one variable out of a side to its integral in time.
  CORRAL_INLINE void sum_flux(int cell, int side, int v, Lanes flux, State& outflow) const {
    Vec<Lanes, 1> entry = {{flux}};
    const Span<Vec<Lanes, 1>> one{&entry, 1};
    if (whole.stage.is_residual_only)
      return store_states(one, cell, whole.stage.next.integrated_flux, side * variables + v);
    outflow += only(
        v, State::filled(combine_integrated_flux(whole.stage, cell, one, side * variables + v)[0]));
  }

  /// From du/dt at a node to its next value.
  CORRAL_INLINE void sum_node(int cell, int node, State& value) const {
    const Batched<double> added = whole.scheme.added.values;
    if (added.data != nullptr) value += added.get<State>(cell, node);
    if (whole.stage.is_residual_only) return whole.stage.next.values.set(cell, node, value);
    State rhs = value;
    combine_values(whole.stage, cell, node, Span<State>{&rhs, 1}, &value);
  }
};

}  // namespace corral::dgsem
