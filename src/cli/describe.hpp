#pragma once
// What the commands print about a case and its results.

#include "src/cli/commands.hpp"
#include "src/cli/embedded.hpp"
#include "src/results/summary.hpp"

namespace corral {

/// Reads the case file and applies the overrides. Collective.
Case load_case(const CaseArguments& input);

/// Reads the file with that name among those in the program.
Case embedded_case(const std::vector<EmbeddedFile>& files, std::string_view name,
                   const std::vector<std::string>& overrides);

/// The version, the back end, the device and the libraries.
std::string describe_build();

void print_warnings(const Case& setup);

/// Prints the back end, the size and the method, before a run.
void print_opening(const Simulation& simulation);

/// Prints the cost, conservation defect, extrema and errors, after a run.
void print_closing(const Simulation& simulation, const Outcome& outcome);

}  // namespace corral
