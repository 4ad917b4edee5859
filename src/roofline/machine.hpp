#pragma once

namespace corral {

/// What the device can do, as measured.
struct Roof {
  double flops_per_second = 0;  ///< Of independent fused multiply-adds, in double precision.
  double bytes_per_second = 0;  ///< Of the triad a = b + s c, on arrays far beyond the caches.
};

/// Needs a Runtime. Each figure is the best of several trials.
Roof measure_roof();

}  // namespace corral
