#pragma once

#include <string>

#include "src/cli/embedded.hpp"

namespace corral {

/// Hands a plotter to an interpreter that has matplotlib, and calls the last module's main. No
/// shell is involved.
void run_python(const std::vector<EmbeddedFile>& modules,
                const std::vector<std::string>& arguments);

}  // namespace corral
