#pragma once

#include "kernels/portable/config.hpp"

namespace corral {

/// The leading items of a local array.
template <class T>
struct Span {
  T* items;
  int size;

  CORRAL_INLINE T& operator[](int i) const { return items[i]; }
  CORRAL_INLINE T* begin() const { return items; }
  CORRAL_INLINE T* end() const { return items + size; }
};

template <class T, int N>
CORRAL_INLINE Span<T> span_of(T (&items)[N], int size = N) {
  check_index(size, N + 1);
  return {items, size};
}

}  // namespace corral
