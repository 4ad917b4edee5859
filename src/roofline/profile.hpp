#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "kernels/portable/cost.hpp"

namespace corral {

/// The totals over all launches of the kernels with one label.
struct KernelProfile {
  std::string label;
  std::int64_t launches = 0;
  double seconds = 0;
  Cost cost;  ///< Zero if the kernel declares none.
};

struct Profile {
  std::vector<KernelProfile> kernels;  ///< The slowest comes first.
  /// The times at which the host waits for a GPU: copies, and Kokkos's reductions and scans.
  std::int64_t blocking_copies = 0;
  double copied_bytes = 0;

  std::int64_t launches() const;
  double bytes() const;  ///< Of those kernels that declare a cost.
};

/// Times the kernels of work(), and counts its copies, through the hooks of Kokkos Tools.
Profile profile_kernels(const std::function<void()>& work);

}  // namespace corral
