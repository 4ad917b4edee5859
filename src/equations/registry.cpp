#include "src/equations/registry.hpp"

#include <set>
#include <stdexcept>

#include "corral_build.hpp"
#include "src/base/text.hpp"

namespace corral {

// Each is defined in src/laws, with its kernels.
EquationInfo euler_info();
EquationInfo navier_stokes_info();
EquationInfo advection_info();
EquationInfo burgers_info();
EquationInfo kpp_info();
EquationInfo shallow_water_info();

namespace {

std::deque<EquationInfo>& table() {
  static std::deque<EquationInfo> known = {CORRAL_EQUATIONS};
  return known;
}

/// Throws unless each name is new, and made of small letters, digits and `joint`. Such names need
/// no quoting in TOML, CSV, XML or JSON.
void require_words(const EquationInfo& info, const std::vector<std::string>& names, char joint,
                   std::set<std::string> taken) {
  const std::string letters = "abcdefghijklmnopqrstuvwxyz";
  for (const std::string& name : names) {
    const std::string start = "the equation \"" + info.name + "\": the name \"" + name + "\" ";
    if (name.find_first_of(letters) != 0 ||
        name.find_first_not_of(letters + "0123456789" + joint) != std::string::npos)
      throw std::invalid_argument(
          start + "must be a small letter, and then such letters, digits or " + joint);
    if (!taken.insert(name).second) throw std::invalid_argument(start + "is taken");
  }
}

}  // namespace

const std::deque<EquationInfo>& equations() { return table(); }

void add_equation(EquationInfo info) {
  const std::vector<std::string> others = names_in(table());
  require_words(info, {info.name}, '-', {others.begin(), others.end()});
  require_words(info, info.quantities, '-', {});
  const auto with_axes = [&](std::set<std::string> names) {
    names.insert(axis_names.begin(), axis_names.begin() + info.highest_dim);
    return names;
  };
  require_words(info, names_in(info.parameters), '_', with_axes({"name", "t", "pi"}));
  require_words(info, names_in(info.primitive), '_',
                with_axes({"type", "partner", "riemann", "cell", "weight"}));
  require_words(info, names_in(info.conserved), '_', {});
  table().push_back(std::move(info));
}

std::vector<Variable> components(const std::vector<Variable>& variables, int dim) {
  std::vector<Variable> list;
  for (const Variable& variable : variables) {
    if (!variable.is_vector) list.push_back(variable);
    for (int axis = 0; variable.is_vector && axis < dim; ++axis) {
      list.push_back({variable.name + '_' + axis_names.at(axis)});
    }
  }
  return list;
}

std::vector<int> vector_starts(const std::vector<Variable>& variables, int dim) {
  std::vector<int> starts;
  int component = 0;
  for (const Variable& variable : variables) {
    if (variable.is_vector) starts.push_back(component);
    component += variable.is_vector ? dim : 1;
  }
  return starts;
}

EquationInfo scalar_law_info(const std::string& name) {
  EquationInfo info;
  info.name = name;
  info.primitive = info.conserved = {{"u"}};
  info.quantities = {"u"};
  info.constraints = {"bounds", "entropy-inequality"};
  info.default_constraints = {"bounds"};
  info.is_bounded = info.is_defined_at_zero = true;
  info.entropy_conservative_flux = "entropy-conservative";
  info.riemann_flux = "godunov";
  return info;
}

}  // namespace corral
