#pragma once

#include "src/equations/registry.hpp"
#include "src/space/dgsem_kernels.hpp"
#include "src/space/gauss_kernels.hpp"
#include "src/space/mean_operators_of.hpp"

namespace corral {

using RiemannSolver = std::function<RiemannSolution(const Variables&, const Variables&, int axis)>;

/// Makes an Equation of a physics struct, and so instantiates all its kernels.
template <class Physics>
class EquationOf final : public Equation {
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
  Variables constrained(const Variables& conserved, bool with_searched) const override {
    if (!with_searched) return to_variables(Physics::constrained(state(conserved)));
    return to_variables(all_quantities<Physics>(physics_.domain({}), state(conserved)));
  }
  bool is_physical(const Variables& conserved) const override {
    return corral::is_physical<Physics>(state(conserved));
  }
  double signal_speed(const Variables& conserved) const override {
    PointOf<Physics, double> point;
    physics_.fill(point, state(conserved));
    return physics_.signal_speed(point);
  }
  Variables scales(const Variables& size, double volume) const override {
    return to_variables(volume * physics_.scales((1 / volume) * state(size)));
  }
  RiemannSolution solve_riemann(const Variables& left, const Variables& right,
                                int axis) const override {
    return solver_ ? solver_(left, right, axis) : RiemannSolution();
  }

  std::unique_ptr<DgsemKernels> dgsem_kernels(int degree) const override {
    return make_dgsem_kernels(physics_, degree, BuiltDegrees{});
  }
  std::unique_ptr<SchemeKernels<modal::Scheme>> modal_kernels() const override {
    return std::make_unique<ModalKernelsOf<Physics>>(physics_);
  }
  std::unique_ptr<SchemeKernels<fv::Scheme>> fv_kernels() const override {
    return std::make_unique<FvKernelsOf<Physics>>(physics_);
  }
  std::unique_ptr<MeanOperators> mean_operators(const MeanMesh& mesh,
                                                const LimiterSettings& settings) const override {
    if constexpr (Physics::is_defined_everywhere) {
      if (settings.has_entropy_inequality) {
        return std::make_unique<MeanOperatorsOf<WithEntropies<Physics>>>(physics_, mesh, settings);
      }
    }
    return std::make_unique<MeanOperatorsOf<PlainMeans<Physics>>>(physics_, mesh, settings);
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

}  // namespace corral
