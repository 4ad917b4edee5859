#include "src/parallel/halo.hpp"

#include "kernels/portable/device.hpp"
#include "kernels/portable/launch.hpp"
#include "src/base/environment.hpp"
#include "src/mesh/rotation.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

/// A copy costs much less than an item of other light kernels, so it takes more to repay threads.
constexpr int copy_grain = 16 * light_grain;

/// Packs a part into its columns of the message buffer, or unpacks it. The buffer has a row per
/// item.
struct CopyKernel {
  Array<long> offsets;
  int width;
  double* numbers;
  bool* flags;
  double* first_column;
  int row_length;
  bool packs;

  CORRAL_INLINE void operator()(int index) const {
    double& entry = first_column[index / width * row_length + index % width];
    const long at = offsets(index);
    if (packs) {
      entry = flags == nullptr ? numbers[at] : (flags[at] ? 1 : 0);
    } else if (flags == nullptr) {
      numbers[at] = entry;
    } else {
      flags[at] = entry != 0;
    }
  }
};

void copy_parts(const std::vector<Halo::Part>& parts, double* buffer, int row_length, bool packs) {
  for (const auto& [plan, numbers, flags] : parts) {
    const Array<long>& offsets = packs ? plan->from : plan->to;
    launch(packs ? "corral::halo::pack" : "corral::halo::unpack", static_cast<int>(offsets.size()),
           CopyKernel{offsets, plan->width, numbers, flags, buffer, row_length, packs}, copy_grain);
    buffer += plan->width;
  }
}

struct DeliverKernel {
  const double* from;
  double* to;

  CORRAL_INLINE void operator()(int index) const { to[index] = from[index]; }
};

/// Rotates one vector of one item, in a part's columns of the message buffer.
struct RotateKernel {
  Array<Halo::RotatedItem> items;
  Array<int> vectors;
  double* first_column;
  int row_length;

  CORRAL_INLINE void operator()(int index) const {
    const int count = static_cast<int>(vectors.extent(0));
    const Halo::RotatedItem item = items(index / count);
    double* vector = &first_column[item.row * row_length + vectors(index % count)];
    const double x = vector[0];
    const double y = vector[1];
    vector[0] = item.cosine * x - item.sine * y;
    vector[1] = item.sine * x + item.cosine * y;
  }
};

/// The part of a buffer that this rank sends to itself or receives from itself. It may be empty.
Message own_message(const std::vector<Pattern::Peer>& peers, double* buffer, int width) {
  for (const Pattern::Peer& peer : peers) {
    if (peer.rank == ranks::rank()) return {peer.rank, buffer, peer.count * width};
    buffer += static_cast<long>(peer.count) * width;
  }
  return {ranks::rank(), nullptr, 0};
}

/// Splits a buffer into one message for each other rank.
std::vector<Message> messages(const std::vector<Pattern::Peer>& peers, double* buffer, int width) {
  std::vector<Message> list;
  for (const Pattern::Peer& peer : peers) {
    if (peer.rank != ranks::rank()) list.push_back({peer.rank, buffer, peer.count * width});
    buffer += static_cast<long>(peer.count) * width;
  }
  return list;
}

/// Whether messages are staged through host memory instead of using GPU-aware MPI. Ranks of a node
/// that each see only one GPU, as under Slurm's --gpus-per-task, cannot map each other's memory.
bool is_staged() {
  if (ranks::count() == 1) return false;
  if (CORRAL_GUARDED) return true;
  if (const auto is_aware = environment_number("CORRAL_GPU_AWARE_MPI")) return *is_aware == 0;
  if (!CORRAL_GPU) return false;
  const bool is_isolated = ranks::count_on_node() > 1 && count_devices() == 1;
  return is_isolated || !ranks::is_gpu_aware(backend_name());
}

}  // namespace

void Halo::Buffer::reserve(std::size_t needed) {
  if (needed <= size) return;
  size = needed;
  device = allocate_for_network(size);
  if (is_staged()) host.resize(size);
}

Halo::Halo(Pattern pattern, StateShape state)
    : pattern_(std::move(pattern)), state_(std::move(state)) {
  std::vector<RotatedItem> rotated;
  for (int row = 0; row < static_cast<int>(pattern_.angles.size()); ++row) {
    if (pattern_.angles[row] == 0) continue;
    const Rotation rotation(pattern_.angles[row]);
    rotated.push_back({row, rotation.cosine, rotation.sine});
  }
  rotated_ = to_device("corral::halo::rotated", rotated);
}

Halo::Plan Halo::plan(Content content, int width,
                      const std::function<long(Pattern::Item, int i)>& from,
                      const std::function<long(int index, int i)>& to) const {
  std::vector<long> read;
  std::vector<long> written;
  for (const Pattern::Item item : pattern_.sent) {
    for (int i = 0; i < width; ++i) read.push_back(from(item, i));
  }
  for (const int index : pattern_.received) {
    for (int i = 0; i < width; ++i) written.push_back(to(index, i));
  }
  std::vector<int> vectors;
  for (int first = 0; content == Content::states && first < width; first += state_.variables) {
    for (const int vector : state_.vectors) vectors.push_back(first + vector);
  }
  return {width, to_device("corral::halo::from", read), to_device("corral::halo::to", written),
          to_device("corral::halo::vectors", vectors)};
}

void Halo::start(const std::vector<Part>& parts) {
  parts_ = parts;
  width_ = 0;
  for (const Part& part : parts) width_ += part.plan->width;
  const std::size_t size = pattern_.sent.size() * width_;
  outgoing_.reserve(size);
  incoming_.reserve(pattern_.received.size() * width_);
  copy_parts(parts_, outgoing_.device.get(), width_, true);
  if (ranks::count() == 1) return;
  Kokkos::fence();
  if (!outgoing_.host.empty())
    copy_to_host(outgoing_.host.data(), outgoing_.device.get(), size * sizeof(double));
  ranks::start_messages(messages(pattern_.receivers, outgoing_.for_network(), width_),
                        messages(pattern_.senders, incoming_.for_network(), width_));
}

void Halo::finish() {
  if (ranks::count() > 1) ranks::wait_for_messages();
  if (!incoming_.host.empty()) {
    copy_to_device(incoming_.device.get(), incoming_.host.data(),
                   pattern_.received.size() * width_ * sizeof(double));
  }
  deliver_to_self();
  rotate_vectors();
  copy_parts(parts_, incoming_.device.get(), width_, false);
}

void Halo::deliver_to_self() {
  const Message sent = own_message(pattern_.receivers, outgoing_.device.get(), width_);
  if (sent.size == 0) return;
  const Message received = own_message(pattern_.senders, incoming_.device.get(), width_);
  launch("corral::halo::deliver", sent.size, DeliverKernel{sent.data, received.data}, copy_grain);
}

void Halo::rotate_vectors() {
  double* first_column = incoming_.device.get();
  for (const Part& part : parts_) {
    const Array<int>& vectors = part.plan->vectors;
    if (const auto count = static_cast<int>(rotated_.size() * vectors.size()); count > 0) {
      launch("corral::halo::rotate", count, RotateKernel{rotated_, vectors, first_column, width_},
             copy_grain);
    }
    first_column += part.plan->width;
  }
}

}  // namespace corral
