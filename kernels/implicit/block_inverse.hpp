#pragma once
// The inverse of a cell's block, by Gauss-Jordan elimination with row pivoting.
//
// At a long step the diagonal of a block is all but zero, so pivoting is needed, which the batched
// LU of Kokkos Kernels lacks. An inverse is also applied without a chain of dependent rows, and its
// columns are at hand for the Schur complements of the next cells.

#include "kernels/portable/item_teams.hpp"
#include "kernels/portable/prefetch.hpp"
#include "kernels/space/jacobian.hpp"
#include "kernels/space/lattice.hpp"

namespace corral::implicit {

/// The most unknowns of a cell, and those of a gas at degree 3 in 3D. Scratch for the latter fits
/// the fast memory of a GPU.
inline constexpr int max_block = max_variables * tensor_size(max_degree + 1, max_dim);
inline constexpr int usual_block = max_variables * tensor_size(4, max_dim);

/// The columns that are eliminated together, so that the others are read a quarter as often.
inline constexpr int panel = 4;

/// The rows of a column that fill a SIMD register.
template <class T>
struct Rows {
#if CORRAL_LANES > 1
  static constexpr int count = 8 * lanes / sizeof(T);
  using Type [[gnu::vector_size(8 * lanes), gnu::may_alias]] = T;
#else
  static constexpr int count = 1;
  using Type = T;
#endif

  CORRAL_INLINE static Type* at(T* first) { return reinterpret_cast<Type*>(first); }

  /// Calls work(registers, first row) for strips that cover a column. `registers` is a type.
  template <class ForEach, class Work>
  CORRAL_INLINE static void for_each_strip(int rows, const ForEach& for_each, const Work& work) {
    if constexpr (count == 1) {
      for_each(rows, [&](int row) { work(std::integral_constant<int, 1>(), row); });
    } else {
      int row = 0;
      for (; row + 4 * count <= rows; row += 4 * count) work(std::integral_constant<int, 4>(), row);
      for (; row < rows; row += count) work(std::integral_constant<int, 1>(), row);
    }
  }
};

template <class T, int Capacity>
struct BlockScratch {
  alignas(8 * lanes) T sum[Capacity];
  /// A combination of columns: these, times the leading weights.
  int count;
  int columns[Capacity];
  T weights[panel * Capacity];
};

/// No rows are swapped. Instead column k of the result takes entry pivot(k) of a right side, and
/// unknown k of the solution is in row pivot(k).
template <class T>
struct BlockInverse {
  using Wide = typename Rows<T>::Type;

  CellBlocks blocks;
  Array<short> pivots;  ///< [cell][pivot or its inverse][column]

  CORRAL_INLINE short* pivot(int cell) const { return &pivots(2L * cell * blocks.size); }
  CORRAL_INLINE short* column_of(int cell) const { return pivot(cell) + blocks.size; }

  /// Sets scratch.sum to the combination of columns that the scratch names. The same columns of the
  /// cell `next` are prefetched.
  template <class Scratch, class ForEach>
  CORRAL_INLINE void combine(int cell, int next, Scratch& scratch, const ForEach& for_each) const {
    const long ahead = (next - cell) * blocks.entries();
    Rows<T>::for_each_strip(blocks.stride, for_each, [&](auto registers, int row) {
      constexpr int n = decltype(registers)::value;
      Wide sums[n] = {};
      T* first = blocks.column<T>(cell, 0) + row;
      for (int i = 0; i < scratch.count; ++i) {
        if (!ForEach::is_alone && scratch.weights[i] == 0) continue;
        T* entries = first + scratch.columns[i] * blocks.stride;
        const Wide* column = Rows<T>::at(entries);
        prefetch_bytes(entries + ahead, n * sizeof(Wide));
        CORRAL_UNROLL
        for (int r = 0; r < n; ++r) sums[r] += scratch.weights[i] * column[r];
      }
      CORRAL_UNROLL
      for (int r = 0; r < n; ++r) Rows<T>::at(scratch.sum + row)[r] = sums[r];
    });
  }

  /// In place. A block that is singular or not finite gives the identity. The block of the
  /// cell `next` is prefetched.
  template <class Scratch, class ForEach>
  CORRAL_INLINE void invert(int cell, int next, Scratch& scratch, const ForEach& for_each) const {
    // `columns` marks the rows that have been no pivot yet.
    for_each(blocks.stride, [&](int row) { scratch.columns[row] = row < blocks.size ? -1 : 0; });
    for (int first = 0; first < blocks.size; first += panel) {
      for (int k = first; k < first + panel; ++k) {
        prefetch_bytes(blocks.column<T>(next, k), blocks.stride * sizeof(T));
        eliminate_in_panel(cell, first, k, scratch, for_each);
      }
      update_others(cell, first, scratch, for_each);
    }
    select_all_columns(scratch, for_each);
    combine(cell, cell, scratch, for_each);
    bool is_regular = true;
    for (int row = 0; row < blocks.size; ++row)
      is_regular = is_regular && is_finite<double>(scratch.sum[row]);
    if (!is_regular) for_each(blocks.size, [&](int k) { set_unit_column(cell, k); });
  }

 private:
  template <class Scratch, class ForEach>
  CORRAL_INLINE void select_all_columns(Scratch& scratch, const ForEach& for_each) const {
    for_each(blocks.size, [&](int k) {
      scratch.columns[k] = k;
      scratch.weights[k] = 1;
      if (k == 0) scratch.count = blocks.size;
    });
  }

  CORRAL_INLINE void set_unit_column(int cell, int k) const {
    for (int row = 0; row < blocks.stride; ++row) blocks.column<T>(cell, k)[row] = row == k ? 1 : 0;
    pivot(cell)[k] = column_of(cell)[k] = static_cast<short>(k);
  }

  /// The row rides in the last bits of each size, so that the search is a maximum of integers.
  CORRAL_INLINE int largest_row(const T* column, const int* is_free) const {
    constexpr int row_bits = 0xFFF;
    static_assert(max_block < row_bits);
    constexpr int width = Rows<T>::count;
    int keys[width] = {};
    for (int first = 0; first < blocks.stride; first += width) {
      float entries[width];
      int bits[width];
      for (int i = 0; i < width; ++i) entries[i] = static_cast<float>(column[first + i]);
      memcpy(bits, entries, sizeof bits);
      for (int i = 0; i < width; ++i) {
        const int key = ((bits[i] & 0x7FFFFFFF & ~row_bits) | (first + i + 1)) & is_free[first + i];
        keys[i] = key > keys[i] ? key : keys[i];
      }
    }
    int largest = 0;
    for (const int key : keys) largest = key > largest ? key : largest;
    return (largest & row_bits) - 1;
  }

  template <class Scratch, class ForEach>
  CORRAL_INLINE void eliminate_in_panel(int cell, int first, int k, Scratch& scratch,
                                        const ForEach& for_each) const {
    T* own = blocks.column<T>(cell, k);
    // A team searches a copy in scratch memory, which it loads at once.
    if constexpr (!ForEach::is_alone)
      for_each(blocks.stride, [&](int row) { scratch.sum[row] = own[row]; });
    for_each(1, [&](int) {
      const int row = largest_row(ForEach::is_alone ? own : scratch.sum, scratch.columns);
      scratch.columns[row] = 0;
      pivot(cell)[k] = static_cast<short>(row);
      column_of(cell)[row] = static_cast<short>(k);
      const T inverse = 1 / own[row];
      for (int j = 0; j < panel; ++j) {
        T& entry = blocks.column<T>(cell, first + j)[row];
        scratch.weights[j] = first + j == k ? inverse : inverse * entry;
        // Not integers: Intel's SYCL compiler would convert this choice of -1 to +1.
        entry = first + j == k ? T{-1} : T{0};
      }
    });
    Rows<T>::for_each_strip(blocks.stride, for_each, [&](auto registers, int row) {
      CORRAL_UNROLL
      for (int r = 0; r < decltype(registers)::value; ++r) {
        const Wide entries = Rows<T>::at(own + row)[r];
        CORRAL_UNROLL
        for (int j = 0; j < panel; ++j) {
          Wide& other = Rows<T>::at(blocks.column<T>(cell, first + j) + row)[r];
          other = (first + j == k ? Wide{} : other) - scratch.weights[j] * entries;
        }
      }
    });
  }

  /// The panel now holds the columns of the elimination's matrix that belong to its pivot rows.
  template <class Scratch, class ForEach>
  CORRAL_INLINE void update_others(int cell, int first, Scratch& scratch,
                                   const ForEach& for_each) const {
    T* const block = blocks.column<T>(cell, 0);
    const long stride = blocks.stride;
    const int others = blocks.size - panel;
    int rows[panel];
    for (int j = 0; j < panel; ++j) rows[j] = pivot(cell)[first + j];
    for_each(others, [&](int i) {
      T* column = block + (i < first ? i : i + panel) * stride;
      CORRAL_UNROLL
      for (int j = 0; j < panel; ++j) {
        scratch.weights[panel * i + j] = column[rows[j]];
        column[rows[j]] = 0;
      }
    });
    Rows<T>::for_each_strip(blocks.stride, for_each, [&](auto registers, int row) {
      constexpr int n = decltype(registers)::value;
      Wide factors[panel][n];
      CORRAL_UNROLL
      for (int j = 0; j < panel; ++j) {
        CORRAL_UNROLL
        for (int r = 0; r < n; ++r)
          factors[j][r] = Rows<T>::at(block + (first + j) * stride + row)[r];
      }
      for (int i = 0; i < others; ++i) {
        const T* from = scratch.weights + panel * i;
        const T weights[panel] = {from[0], from[1], from[2], from[3]};
        Wide* column = Rows<T>::at(block + (i < first ? i : i + panel) * stride + row);
        CORRAL_UNROLL
        for (int r = 0; r < n; ++r) {
          Wide sum = column[r];
          CORRAL_UNROLL
          for (int j = 0; j < panel; ++j) sum += weights[j] * factors[j][r];
          column[r] = sum;
        }
      }
    });
  }
};

}  // namespace corral::implicit
