#include "kernels/physics/burgers.hpp"

#include "src/equations/equation_of.hpp"

namespace corral {
namespace {

RiemannSolution solve_riemann(const Variables& left, const Variables& right, int /*axis*/) {
  return [a = left[0], b = right[0]](double speed) {
    return Variables{a <= b ? std::clamp(speed, a, b) : (2 * speed < a + b ? a : b)};
  };
}

}  // namespace

EquationInfo burgers_info() {
  EquationInfo info = scalar_law_info("burgers");
  info.highest_dim = 3;
  info.make = [](int dim, const ParameterValues& /*values*/) {
    return make_in<3>(dim, [](auto d) { return make_equation(Burgers<d()>{}, solve_riemann); });
  };
  return info;
}

}  // namespace corral
