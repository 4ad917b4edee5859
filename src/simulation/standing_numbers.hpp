#pragma once
// A Standing as named lists of numbers. The names are part of the checkpoint format.

#include <map>

#include "src/simulation/simulation.hpp"

namespace corral {

using NamedNumbers = std::map<std::string, std::vector<double>>;

NamedNumbers to_numbers(Standing standing);

/// Throws std::range_error at a list of the wrong length.
Standing from_numbers(const std::function<std::vector<double>(const std::string&)>& find);

}  // namespace corral
