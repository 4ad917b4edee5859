#pragma once
// Products of a few long vectors on a GPU. Adjacent threads read adjacent entries, and each launch
// reads each vector from memory about once.

#include "kernels/implicit/columns.hpp"
#include "kernels/portable/reduction.hpp"

namespace corral::implicit {

/// The dot products of the columns with one vector, in `parts` parts each. A team keeps a few of
/// them in registers. The teams of the other columns run beside it, and find the vector in the
/// cache.
struct TeamDotKernel {
  static constexpr int at_once = 8;
  using Sums = Numbers<at_once>;
  using Team = ReductionTeam<Sums>;

  Columns columns;
  Columns vector;
  int parts;
  Array<Sums> partial_sums;  ///< [part][group of columns]

  CORRAL_INLINE static int groups_of(int count) { return (count + at_once - 1) / at_once; }

  CORRAL_INLINE void operator()(const Team& team) const {
    const int first = team.number() % groups_of(columns.count) * at_once;
    const int part = team.number() / groups_of(columns.count);
    join_by_halves(
        team,
        [&](int thread) {
          Sums sums;
          for (long i = part * Team::size + thread; i < vector.length(); i += parts * Team::size) {
            const double x = vector(i, 0);
            CORRAL_UNROLL_ON_GPU
            for (int k = 0; k < at_once; ++k) {
              if (first + k < columns.count) sums.values[k] += x * columns(i, first + k);
            }
          }
          return sums;
        },
        [&](const Sums& sums) { partial_sums(team.number()) = sums; });
  }
};

/// vector = kept * vector + sum(weight * column)
template <int Capacity>
struct EntrySumKernel {
  /// So that a vector may be longer than the range of a launch.
  static constexpr int entries_per_thread = 4;

  Columns columns;
  Numbers<Capacity> weights;
  double kept;
  Columns vector;

  CORRAL_INLINE int threads() const { return vector.rows * (batch_width / entries_per_thread); }

  CORRAL_INLINE void operator()(int thread) const {
    double sums[entries_per_thread];
    CORRAL_UNROLL
    for (long j = 0; j < entries_per_thread; ++j)
      sums[j] = kept == 0 ? 0 : kept * vector(j * threads() + thread, 0);
    for (int k = 0; k < columns.count; ++k) {
      CORRAL_UNROLL
      for (long j = 0; j < entries_per_thread; ++j)
        sums[j] += weights.values[k] * columns(j * threads() + thread, k);
    }
    CORRAL_UNROLL
    for (long j = 0; j < entries_per_thread; ++j) vector(j * threads() + thread, 0) = sums[j];
  }
};

}  // namespace corral::implicit
