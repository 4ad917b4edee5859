#pragma once

#include "kernels/portable/array.hpp"
#include "src/parallel/pattern.hpp"

namespace corral {

/// Moves numbers between the arrays of ranks, on the device, as a Pattern says.
class Halo {
 public:
  explicit Halo(Pattern pattern) : pattern_(std::move(pattern)) {}

  /// Where in an array the numbers of each item are read, and where they are written.
  struct Plan {
    int width = 0;
    Array<int> from;
    Array<int> to;
  };

  /// Both give the offset of number i: of an item that is sent, and of a wanted one by its index.
  Plan plan(int width, const std::function<long(Pattern::Item, int i)>& from,
            const std::function<long(int index, int i)>& to) const;

  /// An array of doubles or of flags.
  struct Part {
    const Plan* plan;
    double* numbers;
    bool* flags = nullptr;
  };

  /// Sends all parts in one message to each neighbour. Until `finish`, kernels may run that touch
  /// nothing that will be written.
  void start(std::initializer_list<Part> parts);
  void finish();

  void exchange(const Part& part) {
    start({part});
    finish();
  }

 private:
  struct Buffer {
    std::size_t size = 0;
    std::shared_ptr<double> device;
    std::vector<double> host;  ///< Empty if MPI reads the device's memory.

    void reserve(std::size_t needed);
    double* for_network() { return host.empty() ? device.get() : host.data(); }
  };

  Pattern pattern_;
  std::vector<Part> parts_;
  int width_ = 0;  // Of all parts.
  Buffer outgoing_;
  Buffer incoming_;
};

}  // namespace corral
