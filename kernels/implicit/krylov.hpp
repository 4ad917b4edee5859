#pragma once
// Products of a few long vectors on a CPU, by Kokkos Kernels on one stretch of them at a time. Its
// BLAS for whole vectors takes 2.5 times as long, and its sums depend on the number of threads.

#include <KokkosBatched_Gemm_Decl.hpp>
#include <KokkosBatched_Gemm_Serial_Impl.hpp>

#include "kernels/implicit/columns.hpp"
#include "kernels/portable/array.hpp"
#include "kernels/portable/dense.hpp"

namespace corral::implicit {

/// A work item takes this many rows of each column.
inline constexpr int stretch = 256;

inline int stretches_of(const Columns& columns) { return (columns.rows + stretch - 1) / stretch; }

CORRAL_INLINE auto stretch_of(const Columns& columns, int item) {
  const int row = item * stretch;
  return dense::matrix(columns.first + std::size_t{1} * row * lanes,
                       columns.rows - row < stretch ? columns.rows - row : stretch, 1,
                       columns.count, columns.stride / lanes);
}

template <class Transposed>
using Gemm = KokkosBatched::SerialGemm<Transposed, KokkosBatched::Trans::NoTranspose,
                                       KokkosBatched::Algo::Gemm::Blocked>;

/// Each item's part of the dot products of the columns with one vector.
template <int Capacity>
struct DotKernel {
  Columns columns;
  Columns vector;
  Array<Numbers<Capacity>> partial_sums;

  CORRAL_PHASE void operator()(int item) const {
    [[maybe_unused]] const dense::FlushSubnormals guard;
    alignas(8 * lanes) double sums[Capacity][lanes];
    Gemm<KokkosBatched::Trans::Transpose>::invoke(1.0, stretch_of(columns, item),
                                                  stretch_of(vector, item), 0.0,
                                                  dense::matrix(sums[0], columns.count, 1, 1, 1));
    Numbers<Capacity> partial_sum;
    for (int i = 0; i < columns.count; ++i) {
      for (int lane = 0; lane < lanes; ++lane) partial_sum.values[i] += sums[i][lane];
    }
    partial_sums(item) = partial_sum;
  }
};

/// vector = kept * vector + sum(weight * column)
template <int Capacity>
struct SumKernel {
  Columns columns;
  Numbers<Capacity> weights;
  double kept;
  Columns vector;

  CORRAL_PHASE void operator()(int item) const {
    [[maybe_unused]] const dense::FlushSubnormals guard;
    if (columns.count == 0) return scale(item);
    alignas(8 * lanes) double spread[Capacity][lanes];
    for (int i = 0; i < columns.count; ++i) {
      for (int lane = 0; lane < lanes; ++lane) spread[i][lane] = weights.values[i];
    }
    Gemm<KokkosBatched::Trans::NoTranspose>::invoke(
        1.0, stretch_of(columns, item), dense::matrix(spread[0], columns.count, 1, 1, 1), kept,
        stretch_of(vector, item));
  }

  /// Kokkos Kernels 4 refuses a product with no columns.
  CORRAL_INLINE void scale(int item) const {
    using Wide = dense::Wide<double>;
    const auto part = stretch_of(vector, item);
    for (int row = 0; row < static_cast<int>(part.extent(0)); ++row) {
      Wide& x = *reinterpret_cast<Wide*>(&part(row, 0));
      x = kept == 0 ? Wide{} : kept * x;
    }
  }
};

}  // namespace corral::implicit
