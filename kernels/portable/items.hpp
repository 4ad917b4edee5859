#pragma once

#include "kernels/portable/config.hpp"

namespace corral {

/// The work items of some batches.
struct Items {
  int count;
  const int* batches = nullptr;  ///< On the device; null for all, in their order.

  CORRAL_INLINE int operator()(int i) const {
    constexpr int per_batch = batch_width / lanes;
    return batches == nullptr ? i : batches[i / per_batch] * per_batch + i % per_batch;
  }
};

template <class Kernel>
struct OnItems {
  Kernel kernel;
  Items items;

  CORRAL_INLINE void operator()(int i) const { kernel(items(i)); }
};

}  // namespace corral
