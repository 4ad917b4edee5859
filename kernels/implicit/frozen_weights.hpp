#pragma once
// The weights of shock capturing in an implicit step. They must not depend on Newton's iterate, and
// must already cover the cells that a shock will cross.

#include "kernels/implicit/stage_equation.hpp"
#include "kernels/limiter/graph.hpp"

namespace corral::implicit {

inline void raise_weights(Batched<double> roughness, Batched<double> weights) {
  launch(
      "corral::implicit::raise_weights", weights.cells,
      KOKKOS_LAMBDA(int cell) { weights(cell, 0) = max(roughness(cell, 0), weights(cell, 0)); });
}

/// Gives the weight 1 to the cells where a residual exceeds `threshold`.
inline void fill_weights(NodeArrays residual, int nodes, double threshold,
                         Batched<double> weights) {
  launch(
      "corral::implicit::fill_weights", weights.cells / lanes,
      KOKKOS_LAMBDA(int item) {
        const int cell = item * lanes;
        const MaskOf<Lanes> is_stuck = largest_in(residual, nodes, cell) > threshold;
        set_entry(weights, cell, 0, select(is_stuck, 1, entry(weights, cell, 0)));
      },
      cell_grain);
}

/// Passes weights on, by up to `layers` cells, to those that the LO step changes by more than
/// `swept`.
inline void widen_weights(const CellGraph& graph, Batched<double> changes, double swept,
                          double layers, Batched<double> weights, Batched<double> spare) {
  const int cells = graph.cell_count();
  const auto widen = KOKKOS_LAMBDA(int cell) {
    double weight = weights(cell, 0);
    if (changes(cell, 0) > swept) {
      graph.for_each_link(unpadded(cell, cells), [&](Link link) {
        const FaceCells ends = graph.faces(link.face());
        if (ends.second >= 0)
          weight = max(weights(link.is_first() ? ends.second : ends.first, 0), weight);
      });
    }
    spare(cell, 0) = weight;
    return weight > weights(cell, 0);
  };
  for (int layer = 0;
       layer < layers && count_if("corral::implicit::widen_weights", padded(cells), widen) > 0;
       ++layer) {
    copy(cells, spare, weights);
  }
}

}  // namespace corral::implicit
