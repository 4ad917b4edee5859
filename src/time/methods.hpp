#pragma once

#include <string>
#include <vector>

#include "src/time/program.hpp"

namespace corral {

std::vector<std::string> method_names();

/// `name` must be one of `method_names()`.
Program named_method(const std::string& name);

/// The largest r for which the method is stable on a model of an upwind scheme's spectrum whose
/// leftmost point is -r.
double stability_radius(const Program& program);

}  // namespace corral
