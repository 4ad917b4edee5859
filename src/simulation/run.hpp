#pragma once

#include "src/io/vtk_series.hpp"
#include "src/simulation/summary.hpp"

namespace corral {

/// Called after each step; returning false on any rank interrupts the run.
using StepObserver = std::function<bool(const Statistics&)>;

/// Runs a simulation to its end and writes its output into an existing folder, after the frames
/// that a checkpoint lists. If it fails or is interrupted, the last good state is written.
Outcome run_to_folder(Simulation& simulation, const std::filesystem::path& folder,
                      const StepObserver& observer, std::vector<Frame> frames = {});

}  // namespace corral
