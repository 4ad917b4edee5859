#pragma once

#include "kernels/portable/array.hpp"
#include "src/parallel/pattern.hpp"

namespace corral {

/// What an exchange must know of an equation's states.
struct StateShape {
  int variables = 1;
  std::vector<int> vectors;  ///< The index of the x component of each vector.
};

/// A halo exchange between device arrays: packs, sends, receives and unpacks the items of a
/// Pattern. What a rank sends to itself is only copied. The vectors in the states of a ghost that
/// is a rotated copy are rotated as they arrive.
class Halo {
 public:
  Halo(Pattern pattern, StateShape state);

  const StateShape& state() const { return state_; }

  /// What the numbers of an item are. Fluxes count as states.
  enum class Content { scalars, states };

  /// The offsets in an array from which sent numbers are packed, and to which received numbers are
  /// unpacked. Each item has `width` numbers.
  struct Plan {
    int width = 0;
    Array<long> from;
    Array<long> to;
    Array<int> vectors;  ///< The numbers of an item that are x components to be rotated.
  };

  /// from(item, i) is the offset of number i of a sent item, and to(index, i) that of number i of
  /// the wanted item with that index.
  Plan plan(Content content, int width, const std::function<long(Pattern::Item, int i)>& from,
            const std::function<long(int index, int i)>& to) const;

  /// An array to exchange, of either doubles or flags, with its plan.
  struct Part {
    const Plan* plan;
    double* numbers;
    bool* flags = nullptr;
  };

  /// Starts to send all parts, in one message to each neighbour. Until `finish`, kernels may run if
  /// they do not touch the entries that are being received.
  void start(const std::vector<Part>& parts);
  void finish();

  /// A received item that is to be rotated.
  struct RotatedItem {
    int row;  ///< In the buffer of incoming messages.
    double cosine;
    double sine;
  };

  void exchange(const Part& part) {
    start({part});
    finish();
  }

 private:
  struct Buffer {
    std::size_t size = 0;
    std::shared_ptr<double> device;
    std::vector<double> host;  ///< For staging; empty if MPI reads device memory.

    void reserve(std::size_t needed);
    double* for_network() { return host.empty() ? device.get() : host.data(); }
  };

  void deliver_to_self();
  void rotate_vectors();

  Pattern pattern_;
  StateShape state_;
  Array<RotatedItem> rotated_;
  std::vector<Part> parts_;
  int width_ = 0;  // The numbers per item, summed over the parts.
  Buffer outgoing_;
  Buffer incoming_;
};

}  // namespace corral
