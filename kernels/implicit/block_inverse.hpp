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

  /// Calls work(first row) for each register of a column.
  template <class ForEach, class Work>
  CORRAL_INLINE static void for_each_register(int rows, const ForEach& for_each, const Work& work) {
    for_each(rows / count, [&](int index) { work(index * count); });
  }
};

template <class T, int Capacity>
struct BlockScratch {
  alignas(8 * lanes) T sum[Capacity];
  alignas(8 * lanes) T weights[panel * Capacity];
  /// A combination takes `count` groups of columns: these.
  int count;
  int groups[Capacity];
};

template <class T, int Capacity>
struct InversionScratch : BlockScratch<T, Capacity> {
  int is_free[Capacity];  ///< All bits are set for a row that has been no pivot yet.
  short pivot[Capacity];  ///< The row of each column.
  short column_of[Capacity];
};

template <class T>
struct BlockInverse {
  using Wide = typename Rows<T>::Type;

  CellBlocks blocks;

  /// Sets scratch.sum to the sum of weights[k] times column k, over the groups of `Group` columns
  /// that the scratch names. The same groups of the cell `next` are prefetched, each in its order.
  template <int Group, class Scratch, class ForEach>
  CORRAL_INLINE void combine(int cell, int next, Scratch& scratch, const ForEach& for_each) const {
    const long stride = blocks.stride;
    Rows<T>::for_each_strip(blocks.stride, for_each, [&](auto registers, int row) {
      constexpr int n = decltype(registers)::value;
      Wide sums[n] = {};
      T* first = blocks.column<T>(cell, 0) + row;
      const T* ahead = blocks.column<T>(next, 0) + row * Group;
      for (int i = 0; i < scratch.count; ++i) {
        const int start = scratch.groups[i] * Group;
        CORRAL_UNROLL
        for (int j = 0; j < Group; ++j) {
          const T weight = scratch.weights[start + j];
          if (!ForEach::is_alone && weight == 0) continue;
          if (next != cell)
            prefetch_bytes(ahead + start * stride + j * n * Rows<T>::count, n * sizeof(Wide));
          const Wide* column = Rows<T>::at(first + (start + j) * stride);
          CORRAL_UNROLL
          for (int r = 0; r < n; ++r) sums[r] += weight * column[r];
        }
      }
      CORRAL_UNROLL
      for (int r = 0; r < n; ++r) Rows<T>::at(scratch.sum + row)[r] = sums[r];
    });
  }

  /// In place. A block that is singular or not finite gives the identity. The block of the
  /// cell `next` is prefetched.
  template <class Scratch, class ForEach>
  CORRAL_INLINE void invert(int cell, int next, Scratch& scratch, const ForEach& for_each) const {
    for_each(blocks.stride, [&](int row) { scratch.is_free[row] = row < blocks.size ? -1 : 0; });
    for (int first = 0; first < blocks.size; first += panel) {
      for (int k = first; k < first + panel; ++k) {
        prefetch_bytes(blocks.column<T>(next, k), blocks.stride * sizeof(T));
        eliminate_in_panel(cell, first, k, scratch, for_each);
      }
      update_others(cell, first, scratch, for_each);
    }
    if (has_finite_entries(cell, scratch, for_each)) return undo_pivoting(cell, scratch, for_each);
    for_each(blocks.stride, [&](int row) {
      for (int k = 0; k < blocks.size; ++k) blocks.column<T>(cell, k)[row] = row == k ? 1 : 0;
    });
  }

 private:
  template <class Scratch, class ForEach>
  CORRAL_INLINE bool has_finite_entries(int cell, Scratch& scratch, const ForEach& for_each) const {
    for_each(blocks.size, [&](int k) {
      scratch.groups[k] = k;
      scratch.weights[k] = 1;
      if (k == 0) scratch.count = blocks.size / panel;
    });
    combine<panel>(cell, cell, scratch, for_each);
    bool are_finite = true;
    for (int row = 0; row < blocks.size; ++row)
      are_finite = are_finite && is_finite<double>(scratch.sum[row]);
    return are_finite;
  }

  /// The elimination swaps no rows, so entry (i, k) of the inverse lies in row pivot[i] of column
  /// column_of[k]. The columns move along the cycles of that permutation, each from its least one.
  template <class Scratch, class ForEach>
  CORRAL_INLINE void undo_pivoting(int cell, Scratch& scratch, const ForEach& for_each) const {
    for (int start = 0; start < blocks.size; ++start) {
      int other = scratch.column_of[start];
      while (other > start) other = scratch.column_of[other];
      if (other < start) continue;
      Rows<T>::for_each_register(blocks.stride, for_each, [&](int row) {
        *Rows<T>::at(scratch.weights + row) = *Rows<T>::at(blocks.column<T>(cell, start) + row);
      });
      int k = start;
      do {
        const int source = scratch.column_of[k];
        const T* from = source == start ? scratch.weights : blocks.column<T>(cell, source);
        T* to = blocks.column<T>(cell, k);
        for_each(blocks.size / panel, [&](int group) {
          CORRAL_UNROLL
          for (int j = 0; j < panel; ++j)
            to[group * panel + j] = from[scratch.pivot[group * panel + j]];
        });
        k = source;
      } while (k != start);
    }
  }

  /// A key is the size of an entry with its row in these bits, so the search for a pivot is a
  /// maximum of integers.
  static constexpr int row_bits = 0xFFF;
  static_assert(max_block < row_bits);

  /// Of every so many registers, from one on.
  CORRAL_INLINE int largest_key(const T* column, const int* is_free, int start, int every) const {
    constexpr int width = Rows<T>::count;
    int keys[width] = {};
    for (int first = start * width; first < blocks.stride; first += every * width) {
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
    return largest;
  }

  template <class Scratch, class ForEach>
  CORRAL_INLINE void eliminate_in_panel(int cell, int first, int k, Scratch& scratch,
                                        const ForEach& for_each) const {
    T* own = blocks.column<T>(cell, k);
    // About the root of the usual rows, as one thread then goes through what they found.
    constexpr int searchers = ForEach::is_alone ? 1 : 16;
    for_each(searchers,
             [&](int i) { scratch.groups[i] = largest_key(own, scratch.is_free, i, searchers); });
    for_each(1, [&](int) {
      int key = 0;
      for (int i = 0; i < searchers; ++i) key = larger(scratch.groups[i], key);
      const int row = (key & row_bits) - 1;
      scratch.is_free[row] = 0;
      scratch.pivot[k] = static_cast<short>(row);
      scratch.column_of[row] = static_cast<short>(k);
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
    for (int j = 0; j < panel; ++j) rows[j] = scratch.pivot[first + j];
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
