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

#include "kernels/space/dgsem/viscous/lines.hpp"
#include "kernels/space/dgsem/viscous/side.hpp"

namespace corral::dgsem {

/// On one thread, which goes through the lines of a cell.
template <class Shape, class Real>
struct ViscousTerm {
  using Lines = ViscousLines<Shape, Real>;
  using Side = ViscousSide<Shape, Real>;
  using Diffused = typename Lines::Diffused;
  using LineValues = typename Lines::LineValues;
  static constexpr int dim = Shape::dim;
  static constexpr int n = Shape::line_nodes;
  static constexpr int last = Lines::last;

  struct Scratch {
    /// Once the fluxes are known, they replace the derivatives, and J du/dt replaces q.
    typename Lines::Nodes nodes;
    Diffused faces[Shape::sides][Shape::lines];  ///< G*, along the outward normal.
  };

  const ViscousTables& tables;
  const ViscousArrays<Real>& arrays;

  /// Calls gain(node, du/dt) for momentum and energy at each node. It leaves G* in `faces`.
  template <class Gain>
  CORRAL_INLINE void run(int cell, Scratch& scratch, const Gain& gain) const {
    const Lines lines{tables, arrays};
    prefetch_tables(cell);
    CORRAL_ROLLED
    for (int row = 0; row < Shape::lines; ++row) lines.load(cell, row, scratch.nodes);
    for_directions<0, last>([&](auto along) CORRAL_FUSED {
      constexpr int direction = decltype(along)::value;
      const Side sides[2] = {{tables, arrays, cell, 2 * direction},
                             {tables, arrays, cell, 2 * direction + 1}};
      CORRAL_ROLLED
      for (int row = 0; row < Shape::lines; ++row) {
        const Line line = Shape::line(direction, row);
        // Their divisions run beside the derivatives.
        const Diffused exterior[2] = {sides[0].beyond(row), sides[1].beyond(row)};
        LineValues derivatives;
        lines.differentiate(scratch.nodes, line, last, derivatives);
        CORRAL_UNROLL
        for (int end = 0; end < 2; ++end) {
          const int node = line.node(end * (n - 1));
          const auto terms = sides[end].at(row, node, scratch.nodes[node][last], exterior[end]);
          derivatives[end * (n - 1)] += terms.jump;
          scratch.faces[2 * direction + end][row] = terms.flux;
        }
        CORRAL_UNROLL
        for (int i = 0; i < n; ++i) {
          if constexpr (direction < last) {
            scratch.nodes[line.node(i)][direction] = derivatives[i];
          } else {
            prefetch_records(cell, row, i);
            // The stage has fetched the states, but not their slopes.
            if constexpr (std::is_same_v<Real, Dual>)
              arrays.states.template prefetch_next<dim + 2>(cell, row * n + i);
            lines.store_fluxes(cell, line.node(i), derivatives[i], scratch.nodes[line.node(i)]);
          }
        }
        if constexpr (direction == last) add_divergence<last>(cell, row, scratch, gain);
      }
    });
    if constexpr (dim > 1) {
      for_directions<last - 1, 0>([&](auto along) CORRAL_FUSED {
        CORRAL_ROLLED
        for (int row = 0; row < Shape::lines; ++row)
          add_divergence<decltype(along)::value>(cell, row, scratch, gain);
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
  CORRAL_INLINE void prefetch_records(int cell, int row, int part) const {
    constexpr int record = (dim + 2) * batch_width;
    constexpr int all = Shape::sides * Shape::lines * record;
    const double* traces = arrays.traces.values.data;
    const int next = tables.geometry.cell_of_next_batch(cell);
    CORRAL_UNROLL
    for (int side = part; side < Shape::sides; side += n) {
      prefetch<record>(traces + (next / batch_width + (side < 2 ? 1L : 0L)) * all +
                       (side * Shape::lines + row) * record);
      if (side >= 2) prefetch<record>(traces + *tables.records.offset(next, side) + row * record);
    }
  }

  CORRAL_INLINE void prefetch_tables(int cell) const {
    tables.records.prefetch_batch<Shape::sides>(cell, 2);
    prefetch<batch_width>(arrays.fadings.data + tables.geometry.cell_far_ahead(cell));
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
        gain(line.node(i), scaled(metrics.inverse_jacobian(line.node(i)), sums[i]));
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
  term.run(cell, scratch, [&](int node, const auto& gain) CORRAL_FUSED {
    CORRAL_UNROLL
    for (int i = 0; i <= Shape::dim; ++i) rhs[node][1 + i] += gain[i];
  });
  for (int side = 0; side < Shape::sides; ++side)
    side_fluxes[side] -= headed(0, term.through(side, scratch));
}

template <int N>
CORRAL_INLINE void add_slopes(const Vec<Dual, N>& gain, int cell, int node, Batched<double> to) {
  to.set(cell, node, to.get<Vec<Lanes, N + 1>>(cell, node) + headed(0, slopes_of(gain)));
}

/// Adds the slope of du/dt to `result`.
template <class Shape>
struct ViscousTangentKernel {
  ViscousTables tables;
  ViscousArrays<Dual> arrays;
  Batched<double> result;

  CORRAL_PHASE void operator()(int item) const {
    using Term = ViscousTerm<Shape, Dual>;
    typename Term::Scratch scratch;
    Term{tables, arrays}.run(item * lanes, scratch, [&](int node, const auto& gain) CORRAL_FUSED {
      add_slopes(gain, item * lanes, node, result);
    });
  }
};

}  // namespace corral::dgsem
