#include "src/space/trace_exchange.hpp"

#include <numeric>

#include "kernels/portable/launch.hpp"

namespace corral {

TraceExchange::TraceExchange(const Mesh& mesh, const NeighbourTable& neighbours,
                             FaceExchange& ghosts)
    : ghosts_(ghosts), plan_(neighbours.plan_traces(ghosts.halo())) {
  std::vector<int> batches(padded(mesh.owned_cells) / batch_width);
  std::iota(batches.begin(), batches.end(), 0);
  std::vector<bool> is_inner(batches.size(), true);
  for (const Face& face : remote_faces(mesh)) is_inner[face.cell / batch_width] = false;
  const auto border = std::stable_partition(batches.begin(), batches.end(),
                                            [&](int batch) -> bool { return is_inner[batch]; });
  inner_batches_ = static_cast<int>(border - batches.begin());
  batches_ = to_device("corral::halo::batches", batches);
}

void TraceExchange::overlap(Batched<double> traces,
                            std::initializer_list<Batched<double>> cell_data,
                            const std::function<void(Items)>& advance,
                            std::vector<Halo::Part> more) {
  constexpr int per_batch = batch_width / lanes;
  std::vector<Halo::Part> parts = std::move(more);
  parts.push_back({&plan_, traces.data});
  for (const Batched<double> rows : cell_data) {
    if (rows.data != nullptr) parts.push_back({&ghosts_.plan_of(rows), rows.data});
  }
  ghosts_.halo().start(parts);
  advance({inner_batches_ * per_batch, batches_.data()});
  ghosts_.halo().finish();
  advance({(static_cast<int>(batches_.size()) - inner_batches_) * per_batch,
           batches_.data() + inner_batches_});
}

}  // namespace corral
