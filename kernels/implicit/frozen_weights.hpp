#pragma once
// The blending coefficients of an implicit step. They do not depend on Newton's iterate, and within
// a step they only rise.

#include "kernels/implicit/adaptation.hpp"

namespace corral::implicit {

inline void raise_weights(Batched<double> asked, Batched<double> weights) {
  launch(
      "corral::implicit::raise_weights", weights.cells,
      KOKKOS_LAMBDA(int cell) { weights(cell, 0) = max(asked(cell, 0), weights(cell, 0)); });
}

/// Raises the weights where an update was cut. Returns the number of work items in which any rose.
inline int raise_where_cut(int cells, Batched<double> parts, Batched<double> weights) {
  return count_if(
      "corral::implicit::raise_where_cut", padded(cells) / lanes, KOKKOS_LAMBDA(int item) {
        const int cell = item * lanes;
        const Lanes weight = entry(weights, cell, 0);
        const Lanes raised = min(weight + rise_per_cut * (1 - entry(parts, cell, 0)), 1);
        set_entry(weights, cell, 0, raised);
        return any(raised > weight);
      });
}

}  // namespace corral::implicit
