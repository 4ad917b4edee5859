#pragma once
// Set-up work on the host's threads, for code that does not see Kokkos. It needs a Runtime.

#include <functional>

namespace corral {

/// A stretch of items that one thread works through.
struct Chunk {
  int index;
  int begin;
  int end;
};

/// The count to use where Kokkos has no threads on the host, as in many builds for GPUs.
void allow_setup_threads(int threads);

int chunk_count();

/// Cuts the items into `chunk_count()` stretches, in order, that start at multiples of a batch, and
/// calls work(chunk) for each that is not empty. If several throw, the first one's exception wins.
void for_each_chunk(int items, const std::function<void(const Chunk&)>& work);

}  // namespace corral
