#pragma once
// Between the unknowns of cells and the first level of the multigrid on their means.

#include "kernels/implicit/mean_level.hpp"
#include "kernels/space/jacobian.hpp"

namespace corral::implicit {

/// A face toward another rank, or across a seam.
struct RemoteSide {
  int cell;
  int side;
  int other_side;
};

template <int V>
struct MeanTransfer {
  using State = Vec<double, V>;
  using Block = SmallBlock<V>;

  Jacobian jacobian;
  Batched<double> source;
  Array<double> volumes;
  int sides;
  int side_points;
  bool is_modal;
  /// [cell][side]: the entry that takes the flux out of that side, in the row of the neighbour; or
  /// -1.
  Array<int> side_entries;

  CORRAL_INLINE double step(int cell) const { return jacobian.weight * jacobian.steps(cell, 0); }

  /// The derivative of the flux out of a side by the cell's mean.
  CORRAL_INLINE Block side_block(int cell, int side) const {
    Block sum = {};
    for (int k = 0; k < side_points; ++k) {
      const double* first =
          &jacobian.faces((1L * cell * jacobian.traces + side * side_points + k) * V * V);
      for (int by = 0; by < V; ++by)
        sum.columns[by] += State::from([&](int i) { return first[by * V + i]; });
    }
    return sum;
  }

  /// Writes the column of a cell, which no other cell touches.
  CORRAL_INLINE void assemble(int cell, const MeanLevel<V>& level) const {
    for (int entry = level.columns.first(cell); entry < level.columns.first(cell + 1); ++entry)
      level.entries(level.mirrors(entry)) = {};
    Block& diagonal = level.entries(level.columns.first(cell));
    for (int by = 0; by < V; ++by) {
      diagonal.columns[by] =
          volumes(cell) * jacobian.diagonal(cell) / step(cell) * State::along(by);
      if (source.data != nullptr)
        diagonal.columns[by] -= volumes(cell) * source.get<State>(cell, by);
    }
    for (int side = 0; side < sides; ++side) {
      const Block block = side_block(cell, side);
      diagonal.add(1, block);
      const int entry = side_entries(cell * sides + side);
      if (entry >= 0) level.entries(entry).add(-1, block);
    }
  }

  /// The integral of a residual over a cell.
  CORRAL_INLINE State restricted(int cell, Batched<double> residual) const {
    State sum = State::filled(0);
    for (int state = 0; state < (is_modal ? 1 : jacobian.states); ++state) {
      const double mass = is_modal
                              ? volumes(cell)
                              : 1 / jacobian.inverse_masses(1L * cell * jacobian.states + state);
      sum += mass * residual.get<State>(cell, state);
    }
    return State::from([&](int i) { return sum[i] * jacobian.at.scales(cell, i) / step(cell); });
  }

  CORRAL_INLINE void prolong(int cell, const State& mean, bool adds, Batched<double> result) const {
    const State scaled = State::from([&](int i) { return mean[i] / jacobian.at.scales(cell, i); });
    for (int state = 0; state < jacobian.states; ++state) {
      const State before = adds ? result.get<State>(cell, state) : State::filled(0);
      result.set(cell, state, is_modal && state > 0 ? before : before + scaled);
    }
  }
};

}  // namespace corral::implicit
