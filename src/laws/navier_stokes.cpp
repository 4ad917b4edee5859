// The Navier-Stokes equations are Euler's, whose kernels they share, and the viscous terms.

#include "src/equations/registry.hpp"

namespace corral {

EquationInfo euler_info();
std::unique_ptr<ViscousKernels> make_viscous_kernels(int dim, int degree);

EquationInfo navier_stokes_info() {
  EquationInfo info = euler_info();
  info.name = "navier-stokes";
  info.parameters.push_back({"prandtl", "0.72", "the Prandtl number", false, 0});
  // Conduction to a cold wall lowers entropy, so it has no minimum principle.
  info.constraints = info.default_constraints;
  info.viscous_kernels = make_viscous_kernels;
  return info;
}

}  // namespace corral
