#pragma once

#include <string>
#include <vector>

#include "src/time/time_method.hpp"

namespace corral {

std::vector<std::string> method_names();

/// `name` must be one of `method_names()`.
TimeMethod named_method(const std::string& name);

TimeMethod method_of(const Tableau& tableau);

/// Adams-Bashforth starts with SSPRK33, and Adams-Moulton with DIRK33.
TimeMethod adams(int order, bool is_implicit);

TimeMethod steady_method();

/// DG in time. If the LO scheme has graph viscosity in space, it gets it in time too.
TimeMethod time_dg(int degree, bool has_graph_viscosity);

}  // namespace corral
