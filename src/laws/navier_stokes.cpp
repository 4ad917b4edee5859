// The Navier-Stokes equations are Euler's, whose kernels they share, and the viscous terms.

#include "src/equations/registry.hpp"
#include "src/space/dgsem/viscous_kernels_of.hpp"

namespace corral {

EquationInfo euler_info();

EquationInfo navier_stokes_info() {
  EquationInfo info = euler_info();
  info.name = "navier-stokes";
  info.parameters.push_back({"prandtl", "0.72", "the Prandtl number", false, 0});
  // Conduction to a cold wall lowers entropy, so it has no minimum principle.
  info.constraints = info.default_constraints;
  info.viscous_kernels = [](int dim, int degree) {
    if (dim == 1) return make_viscous_kernels<1, CORRAL_DEGREES>(degree);
    if (dim == 2) return make_viscous_kernels<2, CORRAL_DEGREES>(degree);
    return make_viscous_kernels<3, CORRAL_DEGREES>(degree);
  };
  return info;
}

}  // namespace corral
