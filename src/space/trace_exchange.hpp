#pragma once

#include "kernels/portable/items.hpp"
#include "src/space/neighbour_table.hpp"

namespace corral {

/// Exchanges face values between ranks, overlapped with the work on cells that need none of them.
class TraceExchange {
 public:
  TraceExchange(const Mesh& mesh, const NeighbourTable& neighbours, FaceExchange& ghosts);

  /// Calls `advance` for the inner cells during the exchange, and for the others after it. The
  /// arrays of `cell_data` are exchanged too, unless they are null, and so are `more`.
  void overlap(Batched<double> traces, std::initializer_list<Batched<double>> cell_data,
               const std::function<void(Items)>& advance, std::vector<Halo::Part> more);

 private:
  FaceExchange& ghosts_;
  Halo::Plan plan_;
  Array<int> batches_;  // The inner ones first.
  int inner_batches_;
};

}  // namespace corral
