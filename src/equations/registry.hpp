#pragma once
// The equations that a case can name.

#include <deque>
#include <memory>

#include "src/equations/description.hpp"
#include "src/space/equation.hpp"

namespace corral {

/// What case files and output need to know of an equation.
struct EquationInfo : Description {
  /// Those of the quantities. A further one is a minimum principle on a quantity of that name, or
  /// for a scalar law the entropy inequality.
  std::vector<std::string> constraints;
  std::vector<std::string> default_constraints;
  /// Those quantities obey a maximum principle. Otherwise they are just positive.
  bool is_bounded = false;
  bool may_vanish = false;  ///< The one quantity may be zero too: a dry state.
  /// The equation's own fluxes; empty where it has none.
  std::string entropy_conservative_flux;
  std::string riemann_flux;
  std::shared_ptr<const Equation> (*make)(int dim, const ParameterValues& values) = nullptr;
};

/// Every equation that a case can name. Adding one leaves the others where they are.
const std::deque<EquationInfo>& equations();

/// Throws std::invalid_argument if the description is not sound, or its name is taken.
void add_equation(EquationInfo info);

/// One entry for each component: velocity becomes velocity_x and velocity_y.
std::vector<Variable> components(const std::vector<Variable>& variables, int dim);

/// The description that all scalar laws share.
EquationInfo scalar_law_info(const std::string& name);

}  // namespace corral
