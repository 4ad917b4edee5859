#pragma once
// Host-side questions whose answers depend on the back end or the Kokkos version.

#include <memory>
#include <string>

#include "kernels/portable/array.hpp"

namespace corral {

inline const char* backend_name() { return CORRAL_GUARDED ? "Guarded" : ExecutionSpace::name(); }

/// The GPUs that this process can see; 0 in a build for CPUs. Kokkos need not be running.
inline int count_devices() {
  int count = 0;
#if CORRAL_GUARDED
  count = 4;  // As on a node of a cluster, so that the placement of ranks runs too.
#elif CORRAL_GPU && KOKKOS_VERSION >= 40300
  count = Kokkos::num_devices();
#elif defined(KOKKOS_ENABLE_CUDA)
  if (cudaGetDeviceCount(&count) != cudaSuccess) count = 0;
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipGetDeviceCount(&count) != hipSuccess) count = 0;
#elif CORRAL_GPU
#error "SYCL needs Kokkos 4.3 or later"
#endif
  return count;
}

struct DeviceDescription {
  std::string name;  ///< Empty if the host is the device.
  double free_bytes = 0;
};

inline DeviceDescription describe_device() {
  [[maybe_unused]] std::size_t free = 0;
  [[maybe_unused]] std::size_t total = 0;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaMemGetInfo(&free, &total) != cudaSuccess) free = 0;
  return {ExecutionSpace().cuda_device_prop().name, static_cast<double>(free)};
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipMemGetInfo(&free, &total) != hipSuccess) free = 0;
  return {ExecutionSpace().hip_device_prop().name, static_cast<double>(free)};
#elif defined(KOKKOS_ENABLE_SYCL)
  // SYCL itself tells only the size of the memory.
  const sycl::device device = ExecutionSpace().sycl_queue().get_device();
  free = device.has(sycl::aspect::ext_intel_free_memory)
             ? device.get_info<sycl::ext::intel::info::device::free_memory>()
             : device.get_info<sycl::info::device::global_mem_size>();
  return {device.get_info<sycl::info::device::name>() + (device.is_gpu() ? "" : " (not a GPU)"),
          static_cast<double>(free)};
#else
  return {};
#endif
}

/// Device memory for the buffers of MPI. Ranks of a node read each other's through handles that
/// memory from cudaMallocAsync lacks, and Kokkos 4.2 to 4.4 take every array above 40 kB from that.
inline std::shared_ptr<double> allocate_for_network(std::size_t size) {
  [[maybe_unused]] void* block = nullptr;
#if defined(KOKKOS_ENABLE_CUDA)
  if (cudaMalloc(&block, size * sizeof(double)) != cudaSuccess) throw std::bad_alloc();
  return {static_cast<double*>(block), [](double* freed) { cudaFree(freed); }};
#elif defined(KOKKOS_ENABLE_HIP)
  if (hipMalloc(&block, size * sizeof(double)) != hipSuccess) throw std::bad_alloc();
  return {static_cast<double*>(block), [](double* freed) { static_cast<void>(hipFree(freed)); }};
#else
  const auto array = std::make_shared<Array<double> >("corral::halo::buffer", size);
  return {array, array->data()};
#endif
}

inline std::string kokkos_version() {
  return std::to_string(KOKKOS_VERSION / 10000) + "." + std::to_string(KOKKOS_VERSION / 100 % 100) +
         "." + std::to_string(KOKKOS_VERSION % 100);
}

/// Kokkos 3.7 renamed the option that sets the thread count. Either name is taken.
inline std::string in_this_version(const std::string& option) {
  const std::string old_name = "--kokkos-threads";
  const std::string new_name = "--kokkos-num-threads";
  const std::string& other = KOKKOS_VERSION < 30700 ? new_name : old_name;
  if (option.rfind(other, 0) != 0) return option;
  return (KOKKOS_VERSION < 30700 ? old_name : new_name) + option.substr(other.size());
}

}  // namespace corral
