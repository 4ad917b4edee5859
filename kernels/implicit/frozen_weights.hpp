#pragma once
// The blending coefficients of an implicit step. They do not depend on Newton's iterate, and within
// a step they only rise.

#include "kernels/implicit/arrays.hpp"

namespace corral::implicit {

/// The weights may have more rows, for the ghosts in the stencils of finite volumes.
inline void raise_weights(Batched<double> asked, Batched<double> weights) {
  launch(
      "corral::implicit::raise_weights", asked.cells,
      KOKKOS_LAMBDA(int cell) { weights(cell, 0) = max(asked(cell, 0), weights(cell, 0)); });
}

/// A weight rises by the first of these where a state took less than the second of its update. With
/// a fixed rise, round-off seldom changes the equation; three of them reach first order.
inline constexpr double weight_rise = 0.35;
inline constexpr double deep_cut = 0.75;

/// Returns the number of work items in which any weight rose.
inline int raise_where_cut(int cells, Batched<double> parts, Batched<double> weights) {
  return count_if(
      "corral::implicit::raise_where_cut", padded(cells) / lanes, KOKKOS_LAMBDA(int item) {
        const int cell = item * lanes;
        const Lanes weight = entry(weights, cell, 0);
        const MaskOf<Lanes> rises = entry(parts, cell, 0) < deep_cut && weight < 1;
        set_entry(weights, cell, 0, select(rises, min(weight + weight_rise, 1), weight));
        return any(rises);
      });
}

}  // namespace corral::implicit
