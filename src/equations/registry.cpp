#include "src/equations/equation.hpp"

namespace corral {

// Each is defined in a source file of its own, with its kernels.
EquationInfo euler_info();
EquationInfo advection_info();
EquationInfo burgers_info();
EquationInfo kpp_info();

const std::vector<EquationInfo>& equations() {
  static const std::vector<EquationInfo> table = {euler_info(), advection_info(), burgers_info(),
                                                  kpp_info()};
  return table;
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
