#pragma once
// Arrays in the device's memory, and copies to and from it.

#include <cstring>
#include <string>
#include <vector>

#include "kernels/portable/guard.hpp"

namespace corral {

#if CORRAL_GUARDED

template <class T>
class Array : public Kokkos::View<T*, ExecutionSpace, Kokkos::MemoryUnmanaged> {
 public:
  Array() = default;

  template <class Label>
  Array(const Label& /*label*/, std::size_t size)
      : Array(size, GuardedMemory::instance().allocate(size * sizeof(T))) {
    if constexpr (!std::is_trivially_default_constructible_v<T>)
      with_device_memory([&] { std::uninitialized_value_construct_n(this->data(), size); });
  }

 private:
  Array(std::size_t size, const std::shared_ptr<void>& block)
      : Kokkos::View<T*, ExecutionSpace, Kokkos::MemoryUnmanaged>(static_cast<T*>(block.get()),
                                                                  size),
        block_(block) {}

  std::shared_ptr<void> block_;
};

#else

template <class T>
using Array = Kokkos::View<T*, ExecutionSpace>;

#endif

/// Kokkos::deep_copy takes seconds to compile for each type, so all copies are of bytes.
template <class To, class From>
void copy_bytes(void* to, const void* from, std::size_t bytes) {
  if (bytes == 0) return;
  with_device_memory([&] {
    Kokkos::deep_copy(
        Kokkos::View<char*, To, Kokkos::MemoryUnmanaged>(static_cast<char*>(to), bytes),
        Kokkos::View<const char*, From, Kokkos::MemoryUnmanaged>(static_cast<const char*>(from),
                                                                 bytes));
  });
}

/// A profiler sees it on a CPU too, and so can count where a GPU would wait.
inline void copy_to_host(void* to, const void* from, std::size_t bytes) {
  if (CORRAL_GPU || Kokkos::Tools::profileLibraryLoaded())
    return copy_bytes<Kokkos::HostSpace, ExecutionSpace>(to, from, bytes);
  std::memcpy(to, from, bytes);
}

inline void copy_to_device(void* to, const void* from, std::size_t bytes) {
  copy_bytes<ExecutionSpace, Kokkos::HostSpace>(to, from, bytes);
}

template <class T>
void copy_to_device(const Array<T>& array, const std::vector<T>& values) {
  copy_to_device(array.data(), values.data(), array.size() * sizeof(T));
}

/// Both have the same length.
template <class T>
void copy_array(const Array<T>& to, const Array<T>& from) {
  copy_bytes<ExecutionSpace, ExecutionSpace>(to.data(), from.data(), to.size() * sizeof(T));
}

template <class T>
Array<T> to_device(const char* label, const std::vector<T>& values) {
  Array<T> array(std::string(label), values.size());
  copy_to_device(array, values);
  return array;
}

/// The host's copy of an array. On a CPU it is the array itself.
template <class T>
class Mirror {
 public:
  /// Calls fill(T*) on the copy, and sends that to the device.
  template <class Fill>
  void write(const Array<T>& array, const Fill& fill) {
    if (!CORRAL_GPU) return fill(array.data());
    copy_.resize(array.size());
    fill(copy_.data());
    copy_to_device(array, copy_);
  }

  /// The array's present contents, valid until they change.
  T* read(const Array<T>& array) {
    if (!CORRAL_GPU) return array.data();
    copy_.resize(array.size());
    copy_to_host(copy_.data(), array.data(), array.size() * sizeof(T));
    return copy_.data();
  }

 private:
  std::vector<T> copy_;
};

}  // namespace corral
