#pragma once

#include "src/case/case.hpp"

namespace corral {

/// What is given for each monitored boundary, such as "force_x" and "mass_flow".
std::vector<std::string> load_columns(const Case& setup);

/// "force" for the load column force_x, and nothing for one that is no component.
std::string vector_of_column(const std::string& column);

/// The columns of history.csv. Those of the boundaries and then those of the integrals come last.
std::vector<std::string> history_columns(const Case& setup);

}  // namespace corral
