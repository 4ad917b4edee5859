#pragma once
// What the commands print of a case and of its results.

#include "src/cli/commands.hpp"
#include "src/simulation/summary.hpp"

namespace corral {

Case load_case(const CaseArguments& input);

void warn(const std::string& warning);
void print_warnings(const Case& setup);

/// Without a limiter, nothing bounds the error of a stage that did not converge.
void warn_of_unsolved_stages(const Simulation& simulation);

/// The back end, the size and the method.
void print_opening(const Simulation& simulation);

/// Cost, conservation, extrema and errors.
void print_closing(const Simulation& simulation, const Outcome& outcome);

}  // namespace corral
