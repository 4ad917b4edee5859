#pragma once

#include <cstdint>
#include <string>

#include "kernels/portable/array.hpp"

#if !CORRAL_GPU && defined(__linux__)
#include <sys/mman.h>
#endif

namespace corral {

/// A zeroed array for a kernel to stream through. On Linux it asks for huge pages, which spare the
/// address translation and let the hardware prefetch further.
template <class T>
Array<T> allocate_streamed(const char* label, std::size_t size) {
  Array<T> array(Kokkos::view_alloc(std::string(label), Kokkos::WithoutInitializing), size);
#if !CORRAL_GPU && defined(MADV_HUGEPAGE)
  constexpr std::size_t page = std::size_t{1} << 21;
  const std::size_t skipped = page - reinterpret_cast<std::uintptr_t>(array.data()) % page;
  if (size * sizeof(T) > skipped + page) {
    madvise(reinterpret_cast<char*>(array.data()) + skipped,
            (size * sizeof(T) - skipped) / page * page, MADV_HUGEPAGE);
  }
#endif
  with_device_memory([&] { Kokkos::deep_copy(array, T{}); });
  return array;
}

}  // namespace corral
