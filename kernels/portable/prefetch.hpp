#pragma once

#include "kernels/portable/config.hpp"

namespace corral {

/// Brings a few blocks of memory into a CPU's cache, a slice at a time, while a kernel computes.
/// Left to the hardware, a kernel that computes long between its loads would wait for each block.
/// It does nothing on a GPU, where other warps fill that time.
template <int Blocks, int BlockDoubles, int Slices>
struct Prefetcher {
  const double* blocks[Blocks];

  CORRAL_INLINE void next_slice() {
#if !CORRAL_GPU
    constexpr int slice = BlockDoubles / Slices + (BlockDoubles % Slices > 0 ? 1 : 0);
    constexpr int cache_line = 8;
    CORRAL_UNROLL
    for (int b = 0; b < Blocks; ++b) {
      const double*& block = blocks[b];
      CORRAL_UNROLL
      for (int i = 0; i < slice; i += cache_line) __builtin_prefetch(block + i, 0, 2);
      block += slice;
    }
#endif
  }
};

}  // namespace corral
