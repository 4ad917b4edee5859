#pragma once
// Host-side questions whose answers depend on the back end or the Kokkos version.

#include <string>

#include "kernels/portable/config.hpp"

namespace corral {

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
#else
  return {};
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
