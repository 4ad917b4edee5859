#pragma once

#include "src/simulation/records.hpp"

namespace corral {

/// Called after each step; returning false interrupts the run.
using StepObserver = std::function<bool(const Statistics&)>;

/// Runs a simulation to its end and writes its output into an existing folder. If it fails or is
/// interrupted, the last good state is written.
Outcome run_to_folder(Simulation& simulation, const std::filesystem::path& folder,
                      const StepObserver& observer);

}  // namespace corral
