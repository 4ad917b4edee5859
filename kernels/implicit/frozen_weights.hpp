#pragma once
// The weights of shock capturing in an implicit step. They must not depend on Newton's iterate, and
// must already cover the cells that a shock will cross.

#include "kernels/implicit/arrays.hpp"
#include "kernels/limiter/graph.hpp"

namespace corral::implicit {

/// Raises the weights to what a state asks for, and to `full` where the LO step changes a cell by
/// more than `strong`.
inline void raise_weights(Batched<double> roughness, Batched<double> changes, double strong,
                          double full, Batched<double> weights) {
  launch(
      "corral::implicit::raise_weights", weights.cells, KOKKOS_LAMBDA(int cell) {
        weights(cell, 0) =
            max(changes(cell, 0) > strong ? full : roughness(cell, 0), weights(cell, 0));
      });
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
