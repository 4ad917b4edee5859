#pragma once
// Arithmetic on per-cell arrays, whatever they hold.

#include "kernels/portable/batched.hpp"
#include "kernels/portable/launch.hpp"

namespace corral::implicit {

CORRAL_INLINE Lanes entry(const Batched<double>& array, int cell, int component) {
  return array.get<Vec<Lanes, 1>>(cell, component)[0];
}

CORRAL_INLINE void set_entry(const Batched<double>& array, int cell, int component, Lanes value) {
  array.set(cell, component, Vec<Lanes, 1>{{value}});
}

/// to = kept * to + weight * from. A term of no weight is not read.
inline void add(int cells, Batched<double> from, double weight, double kept, Batched<double> to) {
  launch(
      "corral::implicit::add", padded(cells) / lanes,
      KOKKOS_LAMBDA(int item) {
        const int cell = item * lanes;
        for (int i = 0; i < to.components; ++i) {
          Lanes sum = 0;
          if (kept != 0) sum = kept * entry(to, cell, i);
          if (weight != 0) sum += weight * entry(from, cell, i);
          set_entry(to, cell, i, sum);
        }
      },
      cell_grain);
}

inline void set_all(double value, Batched<double> array) {
  launch(
      "corral::implicit::set_all", array.cells, KOKKOS_LAMBDA(int cell) {
        for (int i = 0; i < array.components; ++i) array(cell, i) = value;
      });
}

inline void copy(int cells, Batched<double> from, Batched<double> to) {
  add(cells, from, 1, 0, to);
}
inline void clear(int cells, Batched<double> array) { add(cells, array, 0, 0, array); }

}  // namespace corral::implicit
