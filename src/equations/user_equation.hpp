#pragma once
// From a law, as corral/equation.hpp describes it, to an entry of the table of equations.

#include <stdexcept>

#include "kernels/physics/system_law.hpp"
#include "kernels/physics/user_scalar.hpp"
#include "src/equations/equation_of.hpp"

namespace corral {

namespace contract {

/// What the host needs of a law, beside what law_contract.hpp asks for kernels.
template <class Subject>
struct LawOnHost {
  CORRAL_REQUIRE(describe, "a law needs: static corral::Description describe()",
                 gives<Description, decltype(T::describe())>);
  CORRAL_REQUIRE(constructor,
                 "a law needs: a constructor from const corral::ParameterValues&, or a default one",
                 std::is_constructible_v<T, ParameterValues> || std::is_default_constructible_v<T>);

  static constexpr bool holds = has_describe && has_constructor;
};

}  // namespace contract

template <class Law>
RiemannSolver riemann_solver_of([[maybe_unused]] const Law& law) {
  if constexpr (!provides<member::SolveRiemann, Law>) {
    return {};
  } else if constexpr (is_scalar_law<Law>) {
    return [law](const Variables& left, const Variables& right, int axis) -> RiemannSolution {
      return [at = law.solve_riemann(left[0], right[0], axis)](double speed) {
        return Variables{at(speed)};
      };
    };
  } else {
    return [law](const Variables& left, const Variables& right, int axis) -> RiemannSolution {
      constexpr int n = Law::variables;
      return [at = law.solve_riemann(to_state<n>(left), to_state<n>(right), axis)](double speed) {
        return to_variables(at(speed));
      };
    };
  }
}

template <class Law>
std::shared_ptr<const Equation> make_user_equation([[maybe_unused]] const ParameterValues& values) {
  const Law law = [&] {
    if constexpr (std::is_constructible_v<Law, ParameterValues>) {
      return Law(values);
    } else {
      return Law();
    }
  }();
  if constexpr (is_scalar_law<Law>) {
    return make_equation(ScalarLaw<UserScalar<Law>>{{{}, law}}, riemann_solver_of(law));
  } else {
    return make_equation(SystemLaw<Law>{{}, law}, riemann_solver_of(law));
  }
}

template <class Law>
void check_description(const Description& description) {
  const auto require = [&](const char* what, std::size_t named, std::size_t count) {
    if (named == count) return;
    throw std::invalid_argument(
        "the equation \"" + description.name + "\" has " + std::to_string(count) + " " + what +
        " in " + std::to_string(Law::dim) + "D, but describes " + std::to_string(named));
  };
  require("primitive variables", components(description.primitive, Law::dim).size(),
          Law::variables);
  require("conserved variables", components(description.conserved, Law::dim).size(),
          Law::variables);
  require("positive quantities", description.quantities.size(), SystemLaw<Law>::quantities);
}

template <template <int> class Law, int HighestDim = 2>
EquationInfo user_equation_info() {
  const Description description = Law<1>::describe();
  EquationInfo info;
  if constexpr (is_scalar_law<Law<1>>) {
    info = scalar_law_info(description.name);
    info.parameters = description.parameters;
    info.riemann_flux.clear();
  } else {
    check_description<Law<1>>(description);
    check_description<Law<2>>(description);
    check_description<Law<HighestDim>>(description);
    static_cast<Description&>(info) = description;
    info.constraints = info.default_constraints = description.quantities;
    using Physics = SystemLaw<Law<1>>;
    info.is_defined_at_zero = is_defined_at_zero<Physics>();
    info.has_speed_limit = Physics::has_speed_limit;
    info.point_speed_ratio = Physics::point_speed_ratio;
    info.riemann_flux = "hll";
  }
  info.entropy_conservative_flux =
      provides<member::VolumeFlux, Law<1>> ? "entropy-conservative" : "";
  info.highest_dim = HighestDim;
  info.make = [](int dim, const ParameterValues& values) {
    return make_in<HighestDim>(dim, [&](auto d) { return make_user_equation<Law<d()>>(values); });
  };
  return info;
}

}  // namespace corral
