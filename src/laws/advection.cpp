#include "kernels/physics/advection.hpp"

#include "src/equations/equation_of.hpp"

namespace corral {

EquationInfo advection_info() {
  EquationInfo info = scalar_law_info("advection");
  info.parameters = {{"velocity", "", "the constant velocity", true}};
  info.highest_dim = 3;
  info.make = [](int dim, const ParameterValues& values) {
    Variables velocity = {};
    std::copy_n(values.at("velocity").begin(), dim, velocity.begin());
    const RiemannSolver solver = [velocity](const Variables& left, const Variables& right,
                                            int axis) {
      return [=](double speed) { return speed < velocity[axis] ? left : right; };
    };
    return make_in<3>(dim, [&](auto d) {
      return make_equation(Advection<d()>{{{}, to_state<d()>(velocity)}}, solver);
    });
  };
  return info;
}

}  // namespace corral
