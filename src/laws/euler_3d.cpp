// A file of its own, so that it compiles beside the other dimensions.

#include "kernels/physics/euler.hpp"
#include "src/equations/equation_of.hpp"

namespace corral {

std::shared_ptr<const Equation> make_euler_in_3d(double gamma, const RiemannSolver& solver) {
  return make_equation(Euler<3>::with_gamma(gamma), solver);
}

}  // namespace corral
