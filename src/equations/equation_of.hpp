#pragma once

#include "kernels/physics/equation_contract.hpp"
#include "src/equations/registry.hpp"
#include "src/means/operators_of.hpp"
#include "src/space/point_kernels.hpp"
#include "src/space/scheme_list.hpp"

namespace corral {

using RiemannSolver = std::function<RiemannSolution(const Variables&, const Variables&, int axis)>;

/// Makes an Equation of a struct that meets equation_contract.hpp, and so instantiates all its
/// kernels.
template <class Physics>
class EquationOf final : public Equation {
  static_assert(contract::check_equation<Physics>());

 public:
  EquationOf(const Physics& physics, RiemannSolver solver)
      : physics_(physics), solver_(std::move(solver)) {}

  int variables() const override { return Physics::variables; }

  Variables to_conserved(const Variables& primitive) const override {
    return to_variables(physics_.to_conserved(state(primitive)));
  }
  Variables to_primitive(const Variables& conserved) const override {
    return to_variables(physics_.to_primitive(state(conserved)));
  }
  Variables constrained(const Variables& conserved, bool with_costly) const override {
    if (!with_costly) return to_variables(Physics::constrained(state(conserved)));
    return to_variables(all_quantities<Physics>(physics_.admissible_set({}), state(conserved)));
  }
  bool is_physical(const Variables& conserved) const override {
    return corral::is_physical<Physics>(state(conserved));
  }
  Variables flux(const Variables& conserved, Position normal) const override {
    PrimitiveOf<Physics, double> point;
    physics_.set_primitive(point, state(conserved));
    return to_variables(
        physics_.flux(point, to_state<Physics::dim>({normal.x, normal.y, normal.z})));
  }
  double signal_speed(const Variables& conserved) const override {
    PrimitiveOf<Physics, double> point;
    physics_.set_primitive(point, state(conserved));
    return physics_.signal_speed(point);
  }
  Variables scales(const Variables& size, double volume) const override {
    return to_variables(volume * physics_.scales((1 / volume) * state(size)));
  }
  RiemannSolution solve_riemann(const Variables& left, const Variables& right,
                                int axis) const override {
    return solver_ ? solver_(left, right, axis) : RiemannSolution();
  }

  std::unique_ptr<AnySchemeKernels> scheme_kernels(const SpaceSettings& settings) const override {
    return Schemes::kernels(physics_, settings);
  }
  std::unique_ptr<PointKernels> point_kernels() const override {
    return std::make_unique<PointKernelsOf<Physics>>(physics_);
  }
  MeanOperatorSet mean_operators(const MeanMesh& mesh,
                                 const LimiterSettings& settings) const override {
    return mean_operators_of(physics_, mesh, settings);
  }

 private:
  static auto state(const Variables& values) { return to_state<Physics::variables>(values); }

  Physics physics_;
  RiemannSolver solver_;
};

template <class Physics>
std::shared_ptr<const Equation> make_equation(const Physics& physics, const RiemannSolver& solver) {
  return std::make_shared<EquationOf<Physics>>(physics, solver);
}

/// Calls make(dim) with the dimension as a type, for which only those up to `Highest` are compiled.
template <int Highest, class Make>
std::shared_ptr<const Equation> make_in(int dim, const Make& make) {
  if constexpr (Highest > 1) {
    if (dim < Highest) return make_in<Highest - 1>(dim, make);
  }
  return make(std::integral_constant<int, Highest>());
}

}  // namespace corral
