#pragma once
// One level of the multigrid on cell means. Its equations are integrals over its cells, in the
// units of the variables, so that those of the next level are plain sums: the Galerkin matrix.

#include "kernels/portable/item_teams.hpp"
#include "kernels/portable/vec.hpp"

namespace corral::implicit {

/// A matrix between the variables of two cells.
template <int V>
struct SmallBlock {
  using State = Vec<double, V>;

  State columns[V];

  CORRAL_INLINE State operator*(const State& x) const {
    State sum = x[0] * columns[0];
    CORRAL_UNROLL
    for (int k = 1; k < V; ++k) sum += x[k] * columns[k];
    return sum;
  }

  CORRAL_INLINE void add(double weight, const SmallBlock& other) {
    CORRAL_UNROLL
    for (int k = 0; k < V; ++k) columns[k] += weight * other.columns[k];
  }

  /// By operations on columns, with pivoting. It is zero if there is none.
  CORRAL_INLINE SmallBlock inverse() const {
    SmallBlock a = *this;
    SmallBlock b;
    for (int k = 0; k < V; ++k) b.columns[k] = State::along(k);
    for (int k = 0; k < V; ++k) {
      int best = k;
      for (int j = k + 1; j < V; ++j)
        best = abs(a.columns[j][k]) > abs(a.columns[best][k]) ? j : best;
      const double factor = 1 / a.columns[best][k];
      const State pivot_a = factor * a.columns[best];
      const State pivot_b = factor * b.columns[best];
      a.columns[best] = a.columns[k];
      b.columns[best] = b.columns[k];
      for (int j = 0; j < V; ++j) {
        b.columns[j] = j == k ? pivot_b : b.columns[j] - a.columns[j][k] * pivot_b;
        a.columns[j] = j == k ? pivot_a : a.columns[j] - a.columns[j][k] * pivot_a;
      }
    }
    for (const State& column : b.columns) {
      if (!is_finite(column)) return {};
    }
    return b;
  }
};

/// The device's copy of `Groups`.
struct GroupList {
  Array<int> first;
  Array<int> items;

  template <class Visit>
  CORRAL_INLINE void for_each(int group, const Visit& visit) const {
    for (int i = first(group); i < first(group + 1); ++i) visit(items(i));
  }
};

/// Its smoother is the same incomplete factorisation as in cell_ilu.hpp.
template <int V>
struct MeanLevel {
  using State = Vec<double, V>;
  using Block = SmallBlock<V>;

  GroupList columns;   ///< Of the entries of each row, the diagonal first.
  Array<int> mirrors;  ///< For each entry, that of the transpose.
  Array<Block> entries;
  Array<Block> inverses;  ///< D^-1
  GroupList fronts;
  Array<State> right;
  Array<State> solution;
  Array<State> rest;  ///< The residual, then the smoother's correction.

  CORRAL_INLINE void factor(int row) const {
    Block diagonal = entries(columns.first(row));
    for (int entry = columns.first(row) + 1; entry < columns.first(row + 1); ++entry) {
      const int other = columns.items(entry);
      for (int k = 0; k < V && other < row; ++k)
        diagonal.columns[k] -=
            entries(entry) * (inverses(other) * entries(mirrors(entry)).columns[k]);
    }
    inverses(row) = diagonal.inverse();
  }

  CORRAL_INLINE void sweep(int row, bool is_forward) const {
    State sum = is_forward ? rest(row) : State::filled(0);
    for (int entry = columns.first(row) + 1; entry < columns.first(row + 1); ++entry) {
      if ((columns.items(entry) < row) == is_forward)
        sum -= entries(entry) * rest(columns.items(entry));
    }
    rest(row) = is_forward ? inverses(row) * sum : rest(row) + inverses(row) * sum;
    if (!is_forward) solution(row) += rest(row);
  }

  CORRAL_INLINE State residual(int row) const {
    State sum = right(row);
    for (int entry = columns.first(row); entry < columns.first(row + 1); ++entry)
      sum -= entries(entry) * solution(columns.items(entry));
    return sum;
  }
};

enum class Pass { factor, forward, backward };

/// A pass over some wavefronts of a level.
template <int V>
struct PassKernel {
  struct Scratch {};

  MeanLevel<V> level;
  Pass pass;
  int front;
  int count;  ///< Of the fronts from that one on, in the order of the pass.

  CORRAL_INLINE void on_row(int row) const {
    pass == Pass::factor ? level.factor(row) : level.sweep(row, pass == Pass::forward);
  }

  /// One row of a single front.
  CORRAL_INLINE void operator()(int i) const {
    on_row(level.fronts.items(level.fronts.first(front) + i));
  }

  /// All of them, in one team.
  template <class ForEach>
  CORRAL_INLINE void operator()(int /*item*/, Scratch& /*scratch*/, const ForEach& for_each) const {
    for (int k = 0; k < count; ++k) {
      const int own = pass == Pass::backward ? front - k : front + k;
      const int first = level.fronts.first(own);
      for_each(level.fronts.first(own + 1) - first,
               [&](int i) { on_row(level.fronts.items(first + i)); });
    }
  }
};

}  // namespace corral::implicit
