#pragma once
// The viscous term of DGSEM: the second scheme of Bassi and Rebay (1997), which on Lobatto nodes is
// the symmetric interior penalty method. On each line, with q = (v, theta),
//
//   dq/dxi = D q +- (q* - q) / w_0,      J du/dt += D G + (G* -+ G) / w_0,
//
// where the last terms are those of the two ends, and G is the flux along n = J grad(xi) from that
// lifted gradient. At a face q* is the mean of the two traces, and
//
//   G* = mean(G from D q alone) + eta mean(mu / J) / w_0 across(n, q* - q).
//
// So a cell is coupled only to those with which it shares a face.

#include "kernels/portable/items.hpp"
#include "kernels/space/dgsem/viscous/lines.hpp"

namespace corral::dgsem {

template <class Shape, class Real>
struct ViscousTerm {
  using Lines = ViscousLines<Shape, Real>;
  using Gas = typename Lines::Gas;
  using Diffused = typename Lines::Diffused;
  using LineValues = typename Lines::LineValues;
  static constexpr int dim = Shape::dim;
  static constexpr int n = Shape::line_nodes;
  static constexpr int last = Lines::last;

  struct Scratch {
    /// Once the fluxes are known, they replace the derivatives, and J du/dt replaces q.
    typename Lines::Nodes nodes;
    Diffused faces[Shape::sides][Shape::lines];  ///< G*, along the outward normal.
    Diffused jumps[Shape::sides][Shape::lines];  ///< What they add to dq/dxi.
    /// An odd length gives the cells of a warp different banks.
    Lanes padding[1 + sizeof(nodes) / sizeof(Lanes) % 2];
  };

  const ViscousTables& tables;
  const ViscousArrays<Real>& arrays;

  /// Calls gain(cell, node, du/dt) for momentum and energy at each node. It leaves G* in `faces`.
  template <class Threads, class Gain>
  CORRAL_INLINE void run(const Threads& threads, Items items, const Gain& gain) const {
    const Lines lines{tables, arrays};
    threads.for_each_row([&](int item, int row, Scratch& scratch) CORRAL_FUSED {
      if (row == 0) prefetch_tables(items(item) * lanes);
      lines.load(items(item) * lanes, row, scratch.nodes);
    });
    threads.for_each_row([&](int item, int side, Scratch& scratch)
                             CORRAL_FUSED { find_face(items(item) * lanes, side, scratch); },
                         Shape::sides);
    for_directions<0, last>([&](auto along) CORRAL_FUSED {
      constexpr int direction = decltype(along)::value;
      threads.for_each_row([&](int item, int row, Scratch& scratch) CORRAL_FUSED {
        const int cell = items(item) * lanes;
        const Line line = Shape::line(direction, row);
        LineValues derivatives;
        lines.differentiate(scratch.nodes, line, last, derivatives);
        derivatives[0] += scratch.jumps[2 * direction][row];
        derivatives[n - 1] += scratch.jumps[2 * direction + 1][row];
        CORRAL_UNROLL
        for (int i = 0; i < n; ++i) {
          if constexpr (direction < last) {
            scratch.nodes[line.node(i)][direction] = derivatives[i];
          } else {
            prefetch_records(cell, row, i);
            store_fluxes(cell, line.node(i), derivatives[i], scratch.nodes[line.node(i)]);
          }
        }
        if constexpr (direction == last) add_divergence<last>(cell, row, scratch, gain);
      });
    });
    if constexpr (dim > 1) {
      for_directions<last - 1, 0>([&](auto along) CORRAL_FUSED {
        constexpr int direction = decltype(along)::value;
        threads.for_each_row([&](int item, int row, Scratch& scratch) CORRAL_FUSED {
          add_divergence<direction>(items(item) * lanes, row, scratch, gain);
        });
      });
    }
  }

  /// The integral of G* over a side.
  CORRAL_INLINE Diffused through(int side, const Scratch& scratch) const {
    Diffused sum = Diffused::filled(0);
    CORRAL_UNROLL
    for (int k = 0; k < Shape::lines; ++k)
      sum += scaled(Shape::line_weight(*tables.operators, k), scratch.faces[side][k]);
    return sum;
  }

  /// For each line, a slice of the records that the next batch will read. More at once would stall
  /// the processor. Those along the first direction are in the batches that follow.
  CORRAL_INLINE void prefetch_records([[maybe_unused]] int cell, [[maybe_unused]] int row,
                                      [[maybe_unused]] int part) const {
    if constexpr (!CORRAL_GPU) {
      constexpr int record = (dim + 2) * batch_width;
      constexpr int all = Shape::sides * Shape::lines * record;
      const double* traces = arrays.traces.values.data;
      const int next =
          unpadded(cell + batch_width, tables.geometry.cells) / batch_width * batch_width;
      CORRAL_UNROLL
      for (int side = part; side < Shape::sides; side += n) {
        prefetch<record>(traces + (next / batch_width + 1L) * all +
                         (side * Shape::lines + row) * record);
        if (side >= 2)
          prefetch<record>(traces + *tables.records.at(next, side, neighbour_offset) +
                           row * record);
      }
    }
  }

  CORRAL_INLINE void prefetch_tables([[maybe_unused]] int cell) const {
    if constexpr (!CORRAL_GPU) {
      constexpr int entries = Shape::sides * neighbour_entries * batch_width;
      prefetch<entries>(&tables.records.table(cell, 0) + 2 * entries);
      prefetch<batch_width>(arrays.fadings.data +
                            tables.geometry.batch_ahead(cell / batch_width) * batch_width);
    }
  }

  /// Finds G* and the lifted jump at each point of a side.
  CORRAL_INLINE void find_face(int cell, int side, Scratch& scratch) const {
    const Gas gas = tables.gas<dim>();
    const auto metrics = tables.geometry.template metrics_of<dim>(cell);
    const Beyond<Real> states(tables.geometry.neighbours, arrays.states, cell, side);
    const Beyond<Real> records(tables.records, arrays.traces, cell, side);
    const Line first = Shape::line(side / 2, 0);
    const int start = first.node(side % 2 * Shape::degree);
    const int column_step = side < 2 ? n : 1;
    const int row_step = side < 4 ? n * n : n;
    const Lanes fading = arrays.fading(tables, cell, side);
    const double lift = tables.operators->inverse_weights[0];
    // The node's flux takes the cell's own fading.
    const Lanes jump_factor =
        (side % 2 == 0 ? -lift : lift) * fading / max(arrays.fading(cell), tiny);
    // A loop of its own keeps these divisions out of the chain of the flux.
    CORRAL_UNROLL_ON_CPU
    for (int k = 0; k < Shape::lines; ++k)
      scratch.jumps[side][k] = gas.diffused(states.template at<dim + 2>(Shape::side_point(k)));
    CORRAL_UNROLL_ON_CPU
    for (int k = 0; k < Shape::lines; ++k) {
      const SidePoint point = Shape::side_point(k);
      const int node = start + point.column * column_step + point.row * row_step;
      const Diffused q = scratch.nodes[node][last];
      Diffused jump = scaled(0.5, scratch.jumps[side][k] - q);
      const auto own = arrays.traces.template get<dim + 2>(cell, side * Shape::lines + k);
      const auto other = records.template at<dim + 2>(point);
      Diffused flux = scaled(0.5, rest_of(own) - rest_of(other)) +
                      (0.5 * penalty_factor(dim) * lift) * (own[0] + other[0]) *
                          gas.across(metrics.normal(node, side / 2), jump);
      Diffused mean = q + jump;
      if (const auto is_boundary = other[0] < 0; any(is_boundary)) {
        mean = select(is_boundary,
                      rest_of(arrays.template second_record<dim>(tables, cell, side, point)), mean);
        jump = select(is_boundary, mean - q, jump);
        flux = select(is_boundary, rest_of(other), flux);
      }
      scratch.jumps[side][k] = scaled(jump_factor, jump);
      scratch.faces[side][k] = scaled(fading, Gas::with_work(flux, mean));
    }
  }

  /// Replaces what a node holds by its G in each direction.
  CORRAL_INLINE void store_fluxes(int cell, int node, const Diffused& last_derivative,
                                  Diffused (&stored)[dim]) const {
    const auto metrics = tables.geometry.template metrics_of<dim>(cell);
    Vec<Lanes, dim> normals[dim];
    Lines::load_normals(metrics, node, normals);
    const auto flux =
        Lines{tables, arrays}.flux(normals,
                                   arrays.fading(cell) * metrics.inverse_jacobian(node) *
                                       arrays.viscosity(tables.viscosity, cell, node),
                                   stored, last_derivative);
    const Diffused q = stored[last];
    CORRAL_UNROLL
    for (int d = 0; d < dim; ++d) stored[d] = Gas::with_work(Gas::along(normals[d], flux), q);
  }

  /// The directions come from the last to the first.
  template <int Direction, class Gain>
  CORRAL_INLINE void add_divergence(int cell, int row, Scratch& scratch, const Gain& gain) const {
    const Line line = Shape::line(Direction, row);
    const double lift = tables.operators->inverse_weights[0];
    LineValues sums;
    Lines{tables, arrays}.differentiate(scratch.nodes, line, Direction, sums);
    sums[0] +=
        scaled(lift, scratch.faces[2 * Direction][row] + scratch.nodes[line.start][Direction]);
    sums[n - 1] += scaled(
        lift, scratch.faces[2 * Direction + 1][row] - scratch.nodes[line.node(n - 1)][Direction]);
    const auto metrics = tables.geometry.template metrics_of<dim>(cell);
    CORRAL_UNROLL
    for (int i = 0; i < n; ++i) {
      Diffused& total = scratch.nodes[line.node(i)][last];
      if constexpr (Direction < last) sums[i] += total;
      if constexpr (Direction > 0) {
        total = sums[i];
      } else {
        gain(cell, line.node(i), scaled(metrics.inverse_jacobian(line.node(i)), sums[i]));
      }
    }
  }
};

/// For `AddedTerm::add`, whose context is a pair of tables and arrays.
template <class Shape>
CORRAL_PHASE void add_viscous_term(const ViscousTables& tables, const ViscousArrays<Lanes>& arrays,
                                   int cell, Vec<Lanes, Shape::dim + 2>* __restrict__ rhs,
                                   Vec<Lanes, Shape::dim + 2>* __restrict__ side_fluxes) {
  using Term = ViscousTerm<Shape, Lanes>;
  const Term term{tables, arrays};
  typename Term::Scratch scratch;
  term.run(LoneThread<typename Term::Scratch, Shape::lines>{cell / lanes, scratch}, Items{},
           [&](int /*cell*/, int node, const auto& gain) CORRAL_FUSED {
             CORRAL_UNROLL
             for (int i = 0; i <= Shape::dim; ++i) rhs[node][1 + i] += gain[i];
           });
  for (int side = 0; side < Shape::sides; ++side)
    side_fluxes[side] -= headed(0, term.through(side, scratch));
}

/// The term in a kernel of its own. On packs it writes `AddedTerm::values`. On dual numbers it adds
/// the slope of du/dt to `result`.
template <class Shape, class Real>
struct ViscousTermKernel {
  using Term = ViscousTerm<Shape, Real>;
  using Scratch = typename Term::Scratch;
  using State = Vec<Lanes, Shape::dim + 2>;
  using Team = ThreadTeam<Scratch, team_items<Scratch>(warp_size), Shape::lines>;

  ViscousTables tables;
  ViscousArrays<Real> arrays;
  Items items;
  Batched<double> result;

  CORRAL_PHASE void operator()(int item) const {
    Scratch scratch;
    run(LoneThread<Scratch, Shape::lines>{item, scratch});
  }

  CORRAL_INLINE void operator()(const Team& team) const { run(team); }

  template <class Threads>
  CORRAL_INLINE void run(const Threads& threads) const {
    const Term term{tables, arrays};
    term.run(threads, items, [&](int cell, int node, const auto& gain) CORRAL_FUSED {
      if constexpr (std::is_same_v<Real, Dual>) {
        result.set(cell, node, result.get<State>(cell, node) + headed(0, slopes_of(gain)));
      } else {
        result.set(cell, node, headed(0, gain));
      }
    });
    if constexpr (!std::is_same_v<Real, Dual>) {
      threads.for_each_row(
          [&](int item, int side, Scratch& scratch) CORRAL_FUSED {
            result.set(items(item) * lanes, Shape::nodes + side,
                       headed(0, -1 * term.through(side, scratch)));
          },
          Shape::sides);
    }
  }
};

}  // namespace corral::dgsem
