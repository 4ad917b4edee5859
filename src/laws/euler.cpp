#include "kernels/physics/euler.hpp"

#include "src/equations/equation_of.hpp"
#include "src/laws/exact_riemann.hpp"

namespace corral {

std::shared_ptr<const Equation> make_euler_in_3d(double gamma, const RiemannSolver& solver);

EquationInfo euler_info() {
  EquationInfo info;
  info.name = "euler";
  info.parameters = {{"gamma", "1.4", "ratio of specific heats", false, 1},
                     {"gas_constant", "1", "R in p = density R temperature", false, 0}};
  info.primitive = {{"density", false, true}, {"velocity", true}, {"pressure", false, true}};
  info.conserved = {{"density"}, {"momentum", true}, {"energy"}};
  info.quantities = info.default_constraints = {"density", "internal-energy"};
  info.constraints = {"density", "internal-energy", "entropy"};
  info.highest_dim = 3;
  info.is_gas = true;
  info.entropy_conservative_flux = "chandrashekar";
  info.riemann_flux = "hllc";
  info.make = [](int dim, const ParameterValues& values) {
    const double gamma = values.at("gamma")[0];
    const RiemannSolver solver = [=](const Variables& left, const Variables& right, int axis) {
      return solve_euler_riemann(gamma, dim, axis, left, right);
    };
    if (dim == 3) return make_euler_in_3d(gamma, solver);
    return make_in<2>(dim,
                      [&](auto d) { return make_equation(Euler<d()>::with_gamma(gamma), solver); });
  };
  return info;
}

}  // namespace corral
