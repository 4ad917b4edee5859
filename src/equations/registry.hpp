#pragma once
// The equations that a case can name.

#include <deque>
#include <memory>

#include "src/equations/description.hpp"
#include "src/space/equation.hpp"
#include "src/space/viscous_settings.hpp"

namespace corral {

/// What case files and output need to know of an equation.
struct EquationInfo : Description {
  /// The names of its constraints: one for each quantity, and then perhaps the minimum principle on
  /// entropy, or for a scalar law the entropy inequality.
  std::vector<std::string> constraints;
  std::vector<std::string> default_constraints;
  int highest_dim = 2;
  /// Its quantity obeys a maximum principle. Otherwise the quantities are bounded only from below.
  bool is_bounded = false;
  bool is_gas = false;              ///< It meets `contract::Gas`.
  bool is_defined_at_zero = false;  ///< Its quantities may be zero in the data.
  bool has_speed_limit = false;     ///< Its admissible set reads `Limits::speed`.
  /// How much faster than its cell's mean a point may be, beyond what every scheme allows for.
  double point_speed_ratio = 1;
  /// The equation's own fluxes; empty where it has none.
  std::string entropy_conservative_flux;
  std::string riemann_flux;
  std::shared_ptr<const Equation> (*make)(int dim, const ParameterValues& values) = nullptr;
  /// Null unless it adds viscous terms to what `make` gives.
  ViscousSettings::MakeKernels viscous_kernels = nullptr;

  bool is_viscous() const { return viscous_kernels != nullptr; }
};

/// Every equation that a case can name. Adding one keeps pointers to the others valid.
const std::deque<EquationInfo>& equations();

/// Throws std::invalid_argument if a name in the description is malformed or taken.
void add_equation(EquationInfo info);

/// One entry for each component: velocity becomes velocity_x, velocity_y and so on.
std::vector<Variable> components(const std::vector<Variable>& variables, int dim);

/// The index, among those components, of the first of each vector.
std::vector<int> vector_starts(const std::vector<Variable>& variables, int dim);

/// The description that all scalar laws share.
EquationInfo scalar_law_info(const std::string& name);

}  // namespace corral
