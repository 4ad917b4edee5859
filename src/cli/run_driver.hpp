#pragma once

#include "src/cli/commands.hpp"
#include "src/results/recorded_run.hpp"

namespace corral {

/// From here on, a signal asks the run to stop after its next step.
void catch_signals();

/// With --plot, turns on VTU output unless the case already writes a format that can be drawn.
void enable_output_for_plot(Case& setup, const RunArguments& arguments);

/// Throws SimulationError unless the steady run has converged.
void require_steady_state(const Simulation& simulation, const OutputFolder& folder);

void plot_if_asked(const OutputFolder& folder, const RunArguments& arguments);

/// Runs to the end, with a progress line, and stops at a signal or at the wall-time limit. Then it
/// reports and plots, and throws unless the run finished.
void drive_run(Simulation& simulation, const OutputFolder& folder, RunStart start,
               const RunArguments& arguments);

}  // namespace corral
