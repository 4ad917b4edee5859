#include <algorithm>
#include <stdexcept>

#include "corral_build.hpp"
#include "src/equations/equation.hpp"

namespace corral {

// Each is defined in a source file of its own, with its kernels.
EquationInfo euler_info();
EquationInfo advection_info();
EquationInfo burgers_info();
EquationInfo kpp_info();
EquationInfo shallow_water_info();

namespace {

std::deque<EquationInfo>& table() {
  static std::deque<EquationInfo> known = {CORRAL_EQUATIONS};
  return known;
}

/// Such a name needs no quoting in TOML, CSV, XML or JSON, and a case file can spell it.
void require_word(const EquationInfo& info, const std::string& name, char joint) {
  const std::string letters = "abcdefghijklmnopqrstuvwxyz0123456789" + std::string(1, joint);
  if (!name.empty() && name.find_first_not_of(letters) == std::string::npos) return;
  throw std::invalid_argument("the equation \"" + info.name + "\": the name \"" + name +
                              "\" must consist of small letters, digits and " + joint);
}

}  // namespace

const std::deque<EquationInfo>& equations() { return table(); }

void add_equation(EquationInfo info) {
  require_word(info, info.name, '-');
  for (const std::string& quantity : info.quantities) require_word(info, quantity, '-');
  for (const Parameter& parameter : info.parameters) require_word(info, parameter.name, '_');
  for (const auto* variables : {&info.primitive, &info.conserved}) {
    for (const Variable& variable : *variables) require_word(info, variable.name, '_');
  }
  const auto is_namesake = [&](const EquationInfo& other) { return other.name == info.name; };
  if (std::any_of(table().begin(), table().end(), is_namesake))
    throw std::invalid_argument("there is an equation \"" + info.name + "\" already");
  table().push_back(std::move(info));
}

std::vector<Variable> components(const std::vector<Variable>& variables, int dim) {
  std::vector<Variable> list;
  for (const Variable& variable : variables) {
    if (!variable.is_vector) list.push_back(variable);
    for (int axis = 0; variable.is_vector && axis < dim; ++axis) {
      list.push_back({variable.name + (axis == 0 ? "_x" : "_y")});
    }
  }
  return list;
}

EquationInfo scalar_law_info(const std::string& name) {
  EquationInfo info;
  info.name = name;
  info.primitive = info.conserved = {{"u"}};
  info.quantities = {"u"};
  info.constraints = {"bounds", "entropy-inequality"};
  info.default_constraints = {"bounds"};
  info.is_bounded = true;
  info.entropy_conservative_flux = "entropy-conservative";
  info.riemann_flux = "godunov";
  return info;
}

}  // namespace corral
