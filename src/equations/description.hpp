#pragma once
// The names by which case files and output know an equation.

#include <cmath>
#include <map>
#include <string>
#include <vector>

namespace corral {

/// A named scalar or vector among an equation's variables.
struct Variable {
  std::string name;
  bool is_vector = false;
  bool is_positive = false;
};

/// A key of the table [equation].
struct Parameter {
  std::string name;
  std::string fallback = {};  ///< In TOML; empty if the key is required.
  std::string help = {};
  bool is_vector = false;
  double above = -HUGE_VAL;  ///< Values must exceed this.
};

using ParameterValues = std::map<std::string, std::vector<double>>;

struct Description {
  std::string name;
  std::vector<Parameter> parameters = {};
  std::vector<Variable> primitive = {};
  std::vector<Variable> conserved = {};
  /// The quantities that are always reported. Each has the constraint of its own index.
  std::vector<std::string> quantities = {};
};

}  // namespace corral
