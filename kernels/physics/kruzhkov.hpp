#pragma once
// The discrete entropy inequality, as a constraint on a longer state.
//
// For Kruzhkov's entropies |u - K|, the state gains one budget m for each K: the entropy at the
// start of the step, less what the faces have carried away. The inequality is then |u - K| <= m, a
// convex set, and the LO scheme and the limiter need not know of it.

#include "kernels/physics/scalar_law.hpp"

namespace corral {

/// Keeps m - sign (u - K) at or above zero. Where the entropy is linear that is an identity, so
/// its round-off must be allowed for.
struct EntropyBudget {
  int budget;
  double sign;
  double constant;
  double noise;

  template <int N>
  CORRAL_INLINE double value(const Vec<double, N>& u) const {
    return u[budget] - sign * (u[0] - constant);
  }
  CORRAL_INLINE double floor(double safe) const { return min(safe, 0.0) - 2 * noise; }
  CORRAL_INLINE double aim(double safe) const { return min(safe, 0.0) - noise; }
};

struct KruzhkovSet {
  Domain<LowerBound, UpperBound> bounds;
  Vec<double, max_entropies> constants;
  int count;
  double noise;

  template <class Visit>
  CORRAL_INLINE void for_each(const Visit& visit) const {
    bounds.for_each(visit);
    for (int i = 0; i < 2 * count; ++i) {
      visit(EntropyBudget{1 + i / 2, 1.0 - 2 * (i % 2), constants[i / 2], noise});
    }
  }
};

/// A scalar law with its budgets, as the operators on cell means see it.
template <class Equation>
struct WithEntropies {
  using Base = Equation;
  using Set = KruzhkovSet;
  static constexpr int dim = Equation::dim;
  static constexpr int variables = 1 + max_entropies;
  using State = Vec<double, variables>;
  using Direction = Normal<double, dim>;

  Equation base;
  Vec<double, max_entropies> constants = {};
  Vec<double, dim> constant_fluxes[max_entropies] = {};
  int count = 0;

  /// With no constants given, they divide the range of the bounds evenly.
  void adapt(const Limits& limits, const EntropyConstants& given) {
    count = given.count > 0 ? given.count : max_entropies;
    const double spacing = (limits.upper[0] - limits.lower[0]) / (count + 1);
    for (int k = 0; k < count; ++k) {
      constants[k] = given.count > 0 ? given.values[k] : limits.lower[0] + (k + 1) * spacing;
      PointOf<Equation, double> point;
      base.fill(point, {{constants[k]}});
      for (int d = 0; d < dim; ++d) {
        Vec<double, dim> axis = {};
        axis[d] = 1;
        constant_fluxes[k][d] = base.flux(point, axis)[0];
      }
    }
  }

  Set domain(const Limits& limits) const {
    double size = max(abs(limits.lower[0]), abs(limits.upper[0]));
    for (int k = 0; k < count; ++k) size = max(abs(constants[k]), size);
    return {base.domain(limits), constants, limits.is_active[1] ? count : 0, 16 * epsilon * size};
  }

  CORRAL_INLINE State lift(const Vec<double, 1>& u) const {
    return State::from([&](int i) { return i == 0 ? u[0] : abs(u[0] - constants[i - 1]); });
  }

  /// A flux of u carries entropy at the slope of its chord between the two means. Where the entropy
  /// is linear this leaves the HO flux free; with no such term, the means would be pinned to LO.
  CORRAL_INLINE State lift_flux(const Vec<double, 1>& flux, const State& left,
                                const State& right) const {
    return State::from([&](int i) {
      if (i == 0) return flux[0];
      const double a = left[0] - constants[i - 1];
      const double b = right[0] - constants[i - 1];
      if (a * b >= 0) return a + b == 0 ? 0 : (a + b > 0 ? flux[0] : -flux[0]);
      return (abs(b) - abs(a)) / (b - a) * flux[0];
    });
  }

  /// Rusanov's flux, and with it the entropy fluxes of Guermond and Popov (2016).
  CORRAL_INLINE State low_order_flux(const Set& /*domain*/, const Vec<double, 1>& left,
                                     const Vec<double, 1>& right, const Direction& normal,
                                     double& speed) const {
    PointOf<Equation, double> a;
    PointOf<Equation, double> b;
    base.fill(a, left);
    base.fill(b, right);
    speed = base.wave_speed(a, b, normal);
    const double from_left = 0.5 * (base.flux(a, normal.vector)[0] + speed * left[0]);
    const double from_right = 0.5 * (base.flux(b, normal.vector)[0] - speed * right[0]);
    return State::from([&](int i) {
      if (i == 0) return from_left + from_right;
      const double constant = constants[i - 1];
      const double flux = dot(constant_fluxes[i - 1], normal.vector);
      return (left[0] > constant ? 1 : -1) * (from_left - 0.5 * (flux + speed * constant)) +
             (right[0] > constant ? 1 : -1) * (from_right - 0.5 * (flux - speed * constant));
    });
  }
};

}  // namespace corral
