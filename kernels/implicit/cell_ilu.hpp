#pragma once
// Incomplete factors with a block for each cell (Persson and Peraire, 2008):
//
//   A ~ (D + L) D^-1 (D + U),   D_i = A_ii - sum over earlier neighbours j of A_ij D_j^-1 A_ji,
//
// where L and U are the parts of A that couple a cell to its earlier and later neighbours. Only
// D^-1 is stored. A_ij x_j is the change of the flux out of cell j, lifted into cell i.

#include "kernels/implicit/block_inverse.hpp"
#include "kernels/portable/dense.hpp"

namespace corral::implicit {

/// What lies beyond a side of a cell.
struct Across {
  enum Kind : char { nothing, earlier, later };

  int cell = 0;
  char side = 0;
  Orientation orientation;
  Kind kind = nothing;
};

/// `V` is the number of variables.
template <class T, int V>
struct CellIlu {
  using State = Vec<double, V>;

  Jacobian jacobian;
  BlockInverse<T> inverse;
  int sides;
  int side_points;
  int row_points;          ///< Of a side.
  Array<int> trace_nodes;  ///< Empty for modes.
  Array<Across> across;    ///< [cell][side]
  /// [cell][variable or step]: the scales and the time step with which its block was built.
  Array<double> units;
  Array<State> fluxes;  ///< [cell][trace]: of the latest solution.
  Array<T> work;        ///< [cell][unknown]: the right side, then the solution, in those units.
  const int* front;     ///< The cells of a launch.
  int front_size;
  bool is_reversed;  ///< The items take those cells from the last.

  CORRAL_INLINE int cell_of(int item) const {
    return front[is_reversed ? front_size - 1 - item : item];
  }

  /// Returns the cell after an item, whose small arrays it prefetches. A wavefront is scattered in
  /// memory.
  CORRAL_INLINE int look_ahead(int item) const {
    const long next = cell_of(item + 1 < front_size ? item + 1 : item);
    prefetch_bytes(&jacobian.inverse_masses(next * jacobian.states),
                   jacobian.states * sizeof(double));
    prefetch_bytes(&work(next * inverse.blocks.stride), inverse.blocks.size * sizeof(T));
    prefetch_bytes(&units(next * (V + 1)), 1);
    prefetch_bytes(&across(next * sides), 1);
    return static_cast<int>(next);
  }

  CORRAL_INLINE void prefetch_trace(long cell, int trace) const {
    prefetch<V * V>(&jacobian.faces((cell * jacobian.traces + trace) * V * V));
    prefetch<1>(&fluxes(cell * jacobian.traces + trace));
  }

  CORRAL_INLINE State scales(int cell) const {
    return State::from([&](int i) { return units(cell * (V + 1L) + i); });
  }

  /// From a flux into a cell to its residual, but for the mass.
  CORRAL_INLINE State row_factors(int cell) const {
    return State::from(
        [&](int i) { return units(cell * (V + 1L) + V) / units(cell * (V + 1L) + i); });
  }

  CORRAL_INLINE static State times(const State& a, const State& b) {
    return State::from([&](int i) { return a[i] * b[i]; });
  }

  /// Calls visit(state, weight) for the terms of a trace.
  template <class Visit>
  CORRAL_INLINE void for_each_term(int cell, int trace, const Visit& visit) const {
    if (trace_nodes.extent(0) > 0) return visit(trace_nodes(trace), 1.0);
    const double* modes =
        &jacobian.trace_modes((1L * cell * jacobian.traces + trace) * jacobian.states);
    for (int mode = 0; mode < jacobian.states; ++mode) visit(mode, modes[mode]);
  }

  CORRAL_INLINE State face_column(int cell, int trace, int by) const {
    const double* first = &jacobian.faces(((1L * cell * jacobian.traces + trace) * V + by) * V);
    return State::from([&](int i) { return first[i]; });
  }

  CORRAL_INLINE int trace_beyond(Across beyond, int point) const {
    return beyond.side * side_points + beyond.orientation(point, row_points);
  }

  /// Adds M^-1 T^t flux to the unknowns of a cell.
  CORRAL_INLINE void lift(int cell, int trace, const State& flux, T* unknowns) const {
    for_each_term(cell, trace, [&](int state, double weight) {
      weight *= jacobian.inverse_masses(1L * cell * jacobian.states + state);
      CORRAL_UNROLL
      for (int i = 0; i < V; ++i) unknowns[state * V + i] += static_cast<T>(weight * flux[i]);
    });
  }

  /// The change of the flux out of a point, if unknown k of the cell changes by unknown(k).
  template <class Unknown>
  CORRAL_INLINE State flux_of(int cell, int trace, const Unknown& unknown) const {
    State change = State::filled(0);
    for_each_term(cell, trace, [&](int state, double weight) {
      change += weight * State::from([&](int i) { return unknown(state * V + i); });
    });
    change = times(change, scales(cell));
    State flux = State::filled(0);
    CORRAL_UNROLL
    for (int by = 0; by < V; ++by) flux += change[by] * face_column(cell, trace, by);
    return flux;
  }

  /// The points of a side that can be lifted at once. Modes take a share of every point.
  CORRAL_INLINE int separate_points() const { return trace_nodes.extent(0) > 0 ? side_points : 1; }

  /// Calls lift_point(k) for the points of a side, so that no two threads write one unknown.
  template <class ForEach, class Lift>
  CORRAL_INLINE void for_each_lift(const ForEach& for_each, const Lift& lift_point) const {
    const int threads = ForEach::is_alone ? 1 : separate_points();
    for_each(threads, [&](int first) {
      for (int k = first; k < side_points; k += threads) lift_point(k);
    });
  }
};

/// The cells of a wavefront are an item each. Those of a chain wait for each other, and are one.
template <class Kernel>
struct OnFront {
  Kernel on_cell;
  bool is_chain;

  template <class Scratch, class ForEach>
  CORRAL_INLINE void operator()(int item, Scratch& scratch, const ForEach& for_each) const {
    const int end = is_chain ? on_cell.front_size : item + 1;
    for (int i = item; i < end; ++i) on_cell(i, scratch, for_each);
  }
};

/// Completes the block of a cell to D, and inverts it.
template <class T, int V>
struct FactorKernel : CellIlu<T, V> {
  using Base = CellIlu<T, V>;
  using Base::inverse;
  using Base::jacobian;
  using Base::side_points;
  using State = typename Base::State;

  template <int Capacity>
  struct ScratchFor : InversionScratch<T, Capacity> {
    State fluxes[tensor_size(max_degree + 1, max_dim - 1)];
  };

  Batched<double> source;  ///< d(mean of the source)/d(mean), by columns; null for none.

  template <class Scratch, class ForEach>
  CORRAL_PHASE void operator()(int item, Scratch& scratch, const ForEach& for_each) const {
    const int cell = this->cell_of(item);
    if (!jacobian.is_stale(cell)) return;
    [[maybe_unused]] const dense::FlushSubnormals guard;
    const int next = this->look_ahead(item);
    for_each(V, [&](int by) { add_own_terms(cell, next, by); });
    for (int side = 0; side < this->sides; ++side) {
      const Across beyond = this->across(cell * this->sides + side);
      if (beyond.kind != Across::earlier) continue;
      for (int column = 0; column < side_points * V; ++column)
        subtract_echo(cell, side, beyond, column / V, column % V, scratch, for_each);
    }
    inverse.invert(cell, next, scratch, for_each);
  }

  CORRAL_INLINE T* column(int cell, int index) const {
    return inverse.blocks.template column<T>(cell, index);
  }

  /// Adds the identity, the source and the cell's own face fluxes to the columns of one variable.
  CORRAL_INLINE void add_own_terms(int cell, int next, int by) const {
    const State factors = this->scales(cell)[by] * this->row_factors(cell);
    for (int k = by; k < inverse.blocks.size; k += V) {
      column(cell, k)[k] += static_cast<T>(jacobian.diagonal(cell));
      for (int i = 0; i < V && source.data != nullptr && k < jacobian.states * V; ++i)
        column(cell, k)[k - by + i] -= static_cast<T>(factors[i] * source(cell, by * V + i));
    }
    for (int trace = 0; trace < jacobian.traces; ++trace) {
      if (trace % V == by) this->prefetch_trace(next, trace);
      const State flux = Base::times(factors, this->face_column(cell, trace, by));
      this->for_each_term(cell, trace, [&](int state, double weight) {
        this->lift(cell, trace, weight * flux, column(cell, state * V + by));
      });
    }
  }

  /// Moves one variable of one trace, solves in the neighbour, and takes the flux that returns.
  template <class Scratch, class ForEach>
  CORRAL_INLINE void subtract_echo(int cell, int side, Across beyond, int point, int by,
                                   Scratch& scratch, const ForEach& for_each) const {
    const int other = beyond.cell;
    const int trace = side * side_points + point;
    for_each(1, [&](int) {
      const State flux = Base::times(this->scales(cell)[by] * this->row_factors(other),
                                     this->face_column(cell, trace, by));
      int count = 0;
      this->for_each_term(other, this->trace_beyond(beyond, point), [&](int state, double weight) {
        weight *= jacobian.inverse_masses(1L * other * jacobian.states + state);
        for (int i = 0; i < V; ++i)
          scratch.weights[state * V + i] = static_cast<T>(weight * flux[i]);
        scratch.groups[count++] = state;
      });
      scratch.count = count;
    });
    inverse.template combine<V>(other, other, scratch, for_each);
    const State factors = -1 * this->row_factors(cell);
    for_each(side_points, [&](int k) {
      scratch.fluxes[k] =
          Base::times(factors, this->flux_of(other, this->trace_beyond(beyond, k),
                                             [&](int i) { return scratch.sum[i]; }));
    });
    this->for_each_term(cell, trace, [&](int state, double weight) {
      this->for_each_lift(for_each, [&](int k) {
        this->lift(cell, side * side_points + k, weight * scratch.fluxes[k],
                   column(cell, state * V + by));
      });
    });
  }
};

/// One cell of a sweep: forward, x = D^-1 (right - L x); backward, x -= D^-1 U x.
template <class T, int V>
struct SweepKernel : CellIlu<T, V> {
  using Base = CellIlu<T, V>;
  using Base::inverse;
  using Base::side_points;
  using Base::sides;
  using State = typename Base::State;
  using Wide = typename Rows<T>::Type;

  template <int Capacity>
  using ScratchFor = BlockScratch<T, Capacity>;

  /// A right side whose square is below this counts as zero, which spares reading the block.
  double negligible;
  /// Unless null, a profile's count of the columns of blocks that were needed.
  unsigned long long* columns_read = nullptr;

  template <class Scratch, class ForEach>
  CORRAL_PHASE void operator()(int item, Scratch& scratch, const ForEach& for_each) const {
    [[maybe_unused]] const dense::FlushSubnormals guard;
    const int cell = this->cell_of(item);
    const int next = this->look_ahead(item);
    const int stride = inverse.blocks.stride;
    T* x = &this->work(1L * cell * stride);
    const bool is_forward = !this->is_reversed;
    const Across::Kind from = is_forward ? Across::earlier : Across::later;
    Rows<T>::for_each_register(stride, for_each, [&](int row) {
      *Rows<T>::at(scratch.weights + row) = is_forward ? *Rows<T>::at(x + row) : Wide{};
      if (is_forward) *Rows<T>::at(x + row) = Wide{};
    });
    gather(cell, from, scratch.weights, for_each);
    if (!(square(scratch.weights, inverse.blocks.size) < negligible)) {
      select_states(scratch, for_each);
      inverse.template combine<V>(cell, next, scratch, for_each);
      Rows<T>::for_each_register(stride, for_each, [&](int row) {
        *Rows<T>::at(x + row) += *Rows<T>::at(scratch.sum + row);
        if (row == 0 && columns_read != nullptr) count_columns(scratch);
      });
    }
    const int threads_on_side = ForEach::is_alone ? 1 : side_points;
    for_each(sides * threads_on_side, [&](int thread) {
      const int side = thread / threads_on_side;
      const Across::Kind kind = this->across(cell * sides + side).kind;
      if (kind == from || kind == Across::nothing) return;
      for (int k = thread % threads_on_side; k < side_points; k += threads_on_side) {
        const int trace = side * side_points + k;
        this->prefetch_trace(next, trace);
        this->fluxes(1L * cell * this->jacobian.traces + trace) =
            this->flux_of(cell, trace, [&](int i) { return x[i]; });
      }
    });
  }

  /// Names the states whose columns the right side needs. One thread leaves out those that are
  /// zero.
  template <class Scratch, class ForEach>
  CORRAL_INLINE void select_states(Scratch& scratch, const ForEach& for_each) const {
    const int states = this->jacobian.states;
    int count = 0;
    for_each(states, [&](int state) {
      scratch.groups[ForEach::is_alone ? count : state] = state;
      bool is_zero = true;
      CORRAL_UNROLL
      for (int i = 0; i < V; ++i) is_zero = is_zero && scratch.weights[state * V + i] == 0;
      count += is_zero ? 0 : 1;
      if (!ForEach::is_alone && state == 0) scratch.count = states;
    });
    if constexpr (ForEach::is_alone) scratch.count = count;
  }

  template <class Scratch>
  CORRAL_INLINE void count_columns(const Scratch& scratch) const {
    unsigned long long count = 0;
    for (int k = 0; k < this->jacobian.states * V; ++k) count += scratch.weights[k] != 0 ? 1 : 0;
    Kokkos::atomic_add(columns_read, count);
  }

  CORRAL_INLINE static T square(const T* x, int size) {
    T sums[panel] = {};
    for (int k = 0; k < size; k += panel) {
      CORRAL_UNROLL
      for (int j = 0; j < panel; ++j) sums[j] += x[k + j] * x[k + j];
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
  }

  template <class ForEach>
  CORRAL_INLINE void gather(int cell, Across::Kind from, T* right, const ForEach& for_each) const {
    const State factors = this->row_factors(cell);
    for (int side = 0; side < sides; ++side) {
      const Across beyond = this->across(cell * sides + side);
      if (beyond.kind != from) continue;
      this->for_each_lift(for_each, [&](int k) {
        const State& flux =
            this->fluxes(1L * beyond.cell * this->jacobian.traces + this->trace_beyond(beyond, k));
        this->lift(cell, side * side_points + k, Base::times(factors, flux), right);
      });
    }
  }
};

/// Between a vector of the solver, in the present scales, and the work array.
template <class T, int V>
struct TransposeKernel : CellIlu<T, V> {
  using State = Vec<double, V>;

  Batched<double> vector;
  Batched<double> present_scales;
  int cells;
  bool is_in;
  bool adds;  ///< To the vector.

  /// On a GPU a work item is one state of one cell, and else all those of a pack.
  CORRAL_INLINE int items_per_cell() const { return CORRAL_GPU ? this->jacobian.states : 1; }

  CORRAL_PHASE void operator()(int item) const {
    if constexpr (CORRAL_GPU) {
      const int row = item / batch_width;
      const int state = row % items_per_cell();
      move(row / items_per_cell() * batch_width + item % batch_width, state, state + 1);
    } else {
      for (int cell = item * lanes; cell < (item + 1) * lanes; ++cell)
        move(cell, 0, this->jacobian.states);
    }
  }

  CORRAL_INLINE void move(int cell, int first, int end) const {
    const State present = present_scales.get<State>(cell, 0);
    const State built = this->scales(cell);
    const State ratio =
        State::from([&](int i) { return is_in ? present[i] / built[i] : built[i] / present[i]; });
    T* x = &this->work(1L * cell * this->inverse.blocks.stride + first * V);
    for (int state = first; state < end; ++state, x += V) {
      double* entries = &vector(cell, state * V);
      CORRAL_UNROLL
      for (long i = 0; i < V; ++i) {
        double& entry = entries[i * batch_width];
        if (is_in) x[i] = static_cast<T>(ratio[i] * entry);
        if (!is_in) entry = cell < cells ? (adds ? entry : 0) + ratio[i] * x[i] : 0;
      }
    }
  }
};

}  // namespace corral::implicit
