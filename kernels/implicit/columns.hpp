#pragma once

#include "kernels/portable/config.hpp"

namespace corral::implicit {

/// Vectors that follow each other in memory. Each is `rows` rows of `batch_width` numbers.
struct Columns {
  double* first;
  int count;
  int rows;
  std::size_t stride;

  CORRAL_INLINE long length() const { return 1L * rows * batch_width; }
  CORRAL_INLINE double& operator()(long entry, int column) const {
    return first[column * stride + entry];
  }
};

template <int Capacity>
struct Numbers {
  double values[Capacity] = {};

  CORRAL_INLINE void join(const Numbers& other) {
    CORRAL_UNROLL_ON_GPU
    for (int i = 0; i < Capacity; ++i) values[i] += other.values[i];
  }
};

}  // namespace corral::implicit
