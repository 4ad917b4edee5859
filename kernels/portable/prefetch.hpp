#pragma once

#include "kernels/portable/config.hpp"

namespace corral {

/// Asks a CPU to bring these bytes into its second cache.
CORRAL_INLINE void prefetch_bytes([[maybe_unused]] const void* first, [[maybe_unused]] long bytes) {
#if !CORRAL_GPU
  CORRAL_UNROLL
  for (long at = 0; at < bytes; at += 64)
    __builtin_prefetch(static_cast<const char*>(first) + at, 0, 2);
#endif
}

/// Asks a CPU to bring these numbers into its cache. The address need not be valid.
template <int Count, class T>
CORRAL_INLINE void prefetch([[maybe_unused]] const T* first) {
#if !CORRAL_GPU
  constexpr int cache_line = 64 / sizeof(T);
  CORRAL_UNROLL
  for (int i = 0; i < Count; i += cache_line) __builtin_prefetch(first + i, 0, 2);
#endif
}

/// Brings a few blocks of memory into a CPU's cache, a slice at a time, while a kernel computes.
/// Left to the hardware, a kernel that computes long between its loads would wait for each block.
/// It does nothing on a GPU, where other warps fill that time.
template <int Blocks, int BlockDoubles, int Slices>
struct Prefetcher {
  const double* blocks[Blocks];  ///< Null for none.

  CORRAL_INLINE void next_slice() {
    constexpr int slice = BlockDoubles / Slices + (BlockDoubles % Slices > 0 ? 1 : 0);
    CORRAL_UNROLL
    for (int b = 0; b < Blocks; ++b) {
      if (blocks[b] == nullptr) continue;
      prefetch<slice>(blocks[b]);
      blocks[b] += slice;
    }
  }
};

}  // namespace corral
