#pragma once

#include "src/roofline/machine.hpp"
#include "src/roofline/profile.hpp"
#include "src/simulation/simulation.hpp"

namespace corral {

/// The measured kernels of some steps, against the device's peak flop rate and bandwidth.
struct Roofline {
  Roof roof;
  Profile profile;
  std::int64_t steps = 0;
  double step_seconds = 0;  ///< With the time between kernels.
  double ns_per_node_stage = 0;

  /// max(flops / peak flop rate, bytes / bandwidth), over the time that the kernel took.
  double share_of_roof(const KernelProfile& kernel) const;

  double per_step(double total) const { return total / static_cast<double>(steps); }

  std::string table() const;
  std::string json(const Simulation& simulation) const;
};

/// Takes a step to warm up, then times those up to the end, or as many as fit in `seconds`. The
/// roof is measured unless it is given.
Roofline measure_roofline(Simulation& simulation, double seconds, std::optional<Roof> roof = {});

}  // namespace corral
