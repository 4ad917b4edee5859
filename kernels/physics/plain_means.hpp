#pragma once

#include "kernels/physics/scalar_law.hpp"

namespace corral {

/// An equation as the operators on cell means see it, with nothing added to its state.
/// WithEntropies has the same members, for a longer state.
template <class Equation>
struct PlainMeans {
  using Base = Equation;
  using Set = typename Equation::Set;
  static constexpr int dim = Equation::dim;
  static constexpr int variables = Equation::variables;
  using State = Vec<double, variables>;

  Equation base;

  void adapt(const Limits& /*limits*/, const EntropyConstants& /*given*/) {}
  Set domain(const Limits& limits) const { return base.domain(limits); }

  CORRAL_INLINE static State lift(const State& u) { return u; }
  CORRAL_INLINE static State lift_flux(const State& flux, const State& /*left*/,
                                       const State& /*right*/) {
    return flux;
  }

  /// Puts back a state that has passed a bound within the tolerance.
  CORRAL_INLINE static State tidy(const Set& domain, const State& u,
                                  [[maybe_unused]] Tolerance tolerance) {
    if constexpr (Equation::is_defined_everywhere) {
      return {{within_bounds(domain, u[0], tolerance.bounds)}};
    } else {
      return u;
    }
  }

  /// Rusanov's flux, at a speed that keeps the domain.
  CORRAL_INLINE State low_order_flux(const Set& domain, const State& left, const State& right,
                                     const Normal<double, dim>& normal, double& speed) const {
    PointOf<Equation, double> a;
    PointOf<Equation, double> b;
    base.fill(a, left);
    base.fill(b, right);
    speed = base.speed_that_keeps(domain, a, b, normal);
    return CentralFlux{}(base, a, b, normal) - 0.5 * speed * (right - left);
  }
};

}  // namespace corral
