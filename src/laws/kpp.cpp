#include "kernels/physics/kpp.hpp"

#include "src/equations/equation_of.hpp"

namespace corral {
namespace {

/// Osher's formula: the solution at x / t = speed is the u between the two states that minimises
/// f(u) - speed u if left <= right, and maximises it otherwise. Along either axis, f(u) is sin(u +
/// phase).
RiemannSolution solve_riemann(const Variables& left, const Variables& right, int axis) {
  return [a = left[0], b = right[0], phase = axis * M_PI / 2](double speed) {
    const double sign = a <= b ? 1 : -1;
    const auto cost = [&](double u) { return sign * (std::sin(u + phase) - speed * u); };
    // The inner extrema repeat every 2 pi, so the best is the first or the last.
    const double low = std::min(a, b);
    const double high = std::max(a, b);
    const double turn = -sign * std::acos(std::clamp(speed, -1.0, 1.0)) - phase;
    const double first = turn + 2 * M_PI * std::ceil((low - turn) / (2 * M_PI));
    const double last = turn + 2 * M_PI * std::floor((high - turn) / (2 * M_PI));
    double best = a;
    for (const double u : {b, first, last}) {
      if (u >= low && u <= high && cost(u) < cost(best)) best = u;
    }
    return Variables{best};
  };
}

}  // namespace

EquationInfo kpp_info() {
  EquationInfo info = scalar_law_info("kpp");
  // The flux is not convex, so bounds alone can leave a shock that the entropy solution lacks.
  info.default_constraints = info.constraints;
  info.make = [](int dim, const ParameterValues& /*values*/) {
    return make_in<2>(dim, [](auto d) { return make_equation(Kpp<d()>{}, solve_riemann); });
  };
  return info;
}

}  // namespace corral
