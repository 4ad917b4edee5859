#pragma once
// The LU factors of B = 1 - gamma df/du within each cell, by Kokkos Kernels.
//
// Blocks are stored in slots, sorted by the colour of their cells and interleaved like cells.

#include <KokkosBatched_LU_Decl.hpp>
#include <KokkosBatched_LU_Serial_Impl.hpp>

#include "kernels/implicit/stage_equation.hpp"
#include "kernels/portable/dense.hpp"
#include "kernels/portable/prefetch.hpp"

namespace corral::implicit {

template <class T>
struct Blocks {
  int size;          ///< Rows of a block.
  Array<int> cells;  ///< Of each slot; -1 where it only fills a batch.
  Batched<T> entries;
  Batched<double> scales;  ///< Per cell: the units in which its block was built.

  /// The factors are stored by rows.
  CORRAL_INLINE auto block(int slot) const {
    return dense::matrix(&entries(slot, 0), size, size * dense::entry_stride, size,
                         dense::entry_stride);
  }

  /// In place, on `size` entries of the slots of a work item. This waits for memory, so it
  /// prefetches the next block as it goes, which makes it twice as fast as the library's Trsv.
  CORRAL_PHASE void solve(int slot, T* first) const {
    using Wide = dense::Wide<T>;
    constexpr long stride = dense::entry_stride;
    const auto* factors = reinterpret_cast<const Wide*>(&entries(slot, 0));
    const Wide* upcoming = factors + stride * size * size;
    auto* x = reinterpret_cast<Wide*>(first);
    const auto eliminate = [&](long row, long column, long count, long step) {
      const Wide* a = factors + (row * size + column) * stride;
      const Wide* known = x + column * stride;
      Wide sums[2] = {x[row * stride], {}};
      for (; count > 1; count -= 2, a += 2 * step, known += 2 * step, upcoming += 2) {
        prefetch<2 * sizeof(Wide) / 8>(reinterpret_cast<const double*>(upcoming));
        sums[0] -= a[0] * known[0];
        sums[1] -= a[step] * known[step];
      }
      return count > 0 ? sums[0] + sums[1] - a[0] * known[0] : sums[0] + sums[1];
    };
    for (long row = 1; row < size; ++row) x[row * stride] = eliminate(row, 0, row, stride);
    for (long row = size - 1; row >= 0; --row) {
      x[row * stride] =
          eliminate(row, size - 1, size - 1 - row, -stride) / factors[row * (size + 1) * stride];
    }
  }
};

/// Takes a column from the rates `moved` of a unit `direction`, and turns that to the next column.
/// With no column, it sets the first direction.
template <class T>
struct ColumnKernel {
  Blocks<T> blocks;
  int first_slot;
  int column;
  double factor;  ///< gamma over the step of the difference.
  Batched<double> rates;
  Batched<double> moved;
  Batched<double> direction;

  CORRAL_PHASE void operator()(int item) const {
    const int variables = blocks.scales.components;
    for (int slot = first_slot + item * lanes; slot < first_slot + (item + 1) * lanes; ++slot) {
      const int cell = blocks.cells(slot);
      if (cell >= 0 && column + 1 < blocks.size) direction(cell, column + 1) = 1;
      if (column < 0) continue;
      T* entries = &blocks.entries(slot, column * blocks.size);
      if (cell < 0) {
        for (long row = 0; row < blocks.size; ++row)
          entries[row * batch_width] = row == column ? 1 : 0;
        continue;
      }
      direction(cell, column) = 0;
      const double* before = &rates(cell, 0);
      const double* after = &moved(cell, 0);
      for (int variable = 0; variable < variables; ++variable) {
        const double unit = factor / blocks.scales(cell, variable);
        for (long at = variable * batch_width; at < blocks.size * batch_width;
             at += variables * batch_width) {
          entries[at] = static_cast<T>(unit * (before[at] - after[at]));
        }
      }
      entries[column * batch_width] += 1;
    }
  }
};

template <class T>
struct FactorKernel {
  Blocks<T> blocks;

  CORRAL_PHASE void operator()(int item) const {
    [[maybe_unused]] const dense::FlushSubnormals guard;
    const auto block = blocks.block(item * lanes);
    // It was written by columns.
    for (int row = 0; row < blocks.size; ++row) {
      for (int column = 0; column < row; ++column) {
        const dense::Simd<T> below = block(row, column);
        block(row, column) = block(column, row);
        block(column, row) = below;
      }
    }
    KokkosBatched::SerialLU<KokkosBatched::Algo::LU::Blocked>::invoke(block);
  }
};

/// result = B^-1 (right - product) in some slots.
///
/// Nodes in time that are coupled by W share the one B. With t = B^-1, the inverse of 1 - W df/du
/// is taken to be t (t + gamma W^-1 (1 - t)), which is exact for very small and very large steps:
/// the blended iteration of Brugnano and Magherini (2002).
template <class T, int Capacity>
struct SolveKernel {
  Blocks<T> blocks;
  int first_slot;
  NodeMatrix<Capacity> blend;  ///< gamma W^-1
  Batched<double> scales;      ///< The present units.
  NodeArrays right;
  NodeArrays product;  ///< Null for none.
  NodeArrays result;
  bool adds;        ///< To the result.
  Batched<T> work;  ///< Per slot: a vector for each node, and if they are coupled another.

  CORRAL_PHASE void operator()(int item) const {
    [[maybe_unused]] const dense::FlushSubnormals guard;
    const int slot = first_slot + item * lanes;
    for (int node = 0; node < blend.size; ++node) {
      for (int lane = 0; lane < lanes; ++lane) gather(slot + lane, node);
      if (blend.size > 1) keep_copy(slot, node);
      blocks.solve(slot, vector(slot, node));
    }
    if (blend.size > 1) mix(slot);
    for (int node = 0; node < blend.size; ++node) {
      if (blend.size > 1) blocks.solve(slot, vector(slot, node));
      for (int lane = 0; lane < lanes; ++lane) scatter(slot + lane, node);
    }
  }

  CORRAL_INLINE T* vector(int slot, int index) const { return &work(slot, index * blocks.size); }

  /// Calls visit(offset, present unit / the block's unit) for each unknown of a cell.
  template <class Visit>
  CORRAL_INLINE void for_each_unknown(int cell, const Visit& visit) const {
    const int variables = scales.components;
    for (int variable = 0; variable < variables; ++variable) {
      const double ratio = scales(cell, variable) / blocks.scales(cell, variable);
      for (long at = variable * batch_width; at < blocks.size * batch_width;
           at += variables * batch_width)
        visit(at, ratio);
    }
  }

  CORRAL_INLINE void gather(int slot, int node) const {
    const int cell = blocks.cells(slot);
    if (cell < 0) return;
    T* to = vector(slot, node);
    const double* from = &right[node](cell, 0);
    const double* less = product.first.data == nullptr ? nullptr : &product[node](cell, 0);
    for_each_unknown(cell, [&](long at, double ratio) {
      to[at] = static_cast<T>(ratio * (less == nullptr ? from[at] : from[at] - less[at]));
    });
  }

  /// There is no pivoting. Where that has ruined a block, the cell is not preconditioned.
  CORRAL_INLINE void scatter(int slot, int node) const {
    const int cell = blocks.cells(slot);
    if (cell < 0) return;
    const T* from = vector(slot, node);
    if (!is_finite<double>(from[0])) gather(slot, node);
    double* to = &result[node](cell, 0);
    for_each_unknown(cell, [&](long at, double ratio) {
      to[at] = (adds ? to[at] : 0) + (1 / ratio) * from[at];
    });
  }

  CORRAL_INLINE void keep_copy(int slot, int node) const {
    const auto from = dense::vector(vector(slot, node), blocks.size);
    const auto to = dense::vector(vector(slot, blend.size + node), blocks.size);
    for (int i = 0; i < blocks.size; ++i) to(i) = from(i);
  }

  /// t r + blend (r - t r)
  CORRAL_INLINE void mix(int slot) const {
    const int size = blocks.size;
    const auto all = dense::vector(vector(slot, 0), 2 * blend.size * size);
    for (int i = 0; i < size; ++i) {
      dense::Simd<T> rests[Capacity];
      for (int j = 0; j < blend.size; ++j)
        rests[j] = all((blend.size + j) * size + i) - all(j * size + i);
      for (int node = 0; node < blend.size; ++node) {
        for (int j = 0; j < blend.size; ++j)
          all(node * size + i) += static_cast<T>(blend.entries[node][j]) * rests[j];
      }
    }
  }
};

}  // namespace corral::implicit
