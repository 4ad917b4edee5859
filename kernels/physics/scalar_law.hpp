#pragma once

#include "kernels/limiter/constraints.hpp"
#include "kernels/physics/fluxes.hpp"

namespace corral {

/// For a law that needs nothing of a state but u.
struct PlainLaw {
  template <class Real>
  using Value = Real;

  template <class Real>
  CORRAL_INLINE static Real prepare(Real u) {
    return u;
  }
};

/// The size of the values between the bounds that a domain begins with.
template <class Set>
CORRAL_INLINE double magnitude(const Set& domain) {
  return max(abs(domain.first.bound), abs(domain.rest.first.bound));
}

/// The bound that u has passed by no more than the relative `noise`, or else u.
template <class Set>
CORRAL_INLINE double within_bounds(const Set& domain, double u, double noise) {
  const double bounded = clamp(u, domain.first.bound, domain.rest.first.bound);
  return abs(u - bounded) <= noise * magnitude(domain) ? bounded : u;
}

/// Makes an equation of a scalar law, which gives these along a normal n:
///
///   flux(u, n), speed(u, n)          f(u) . n and f'(u) . n
///   max_speed(a, b, n)               the largest |f' . n| between a and b
///   mean_flux(a, b, n)               the mean of f . n over [a, b], which conserves u^2 / 2
///   godunov_flux(a, b, n)
///   signal_speed(u)                  the speed that sets the time step
///
/// It also says whether it `is_linear`. The states along a normal are those that its `prepare`
/// returns.
template <class Law>
struct ScalarLaw {
  static constexpr int dim = Law::dim;
  static constexpr int variables = 1;
  static constexpr int quantities = 1;
  static constexpr bool has_logarithmic_means = false;
  static constexpr bool is_defined_everywhere = true;
  static constexpr bool may_vanish = false;

  template <class Real>
  using State = Vec<Real, 1>;
  template <class Real>
  using Vector = Vec<Real, dim>;

  template <class Real>
  struct Point {
    State<Real> u;
    typename Law::template Value<Real> value;
  };

  Law law;

  CORRAL_INLINE static State<double> to_conserved(const State<double>& u) { return u; }
  CORRAL_INLINE static State<double> to_primitive(const State<double>& u) { return u; }
  CORRAL_INLINE static State<double> scales(const State<double>& size) { return size; }

  /// The size against which a variation near a state is measured.
  template <class Real>
  CORRAL_INLINE static State<Real> sizes(const State<Real>& /*u*/, const Limits& limits) {
    return {{limits.upper[0] - limits.lower[0]}};
  }

  /// u mapped onto [1, 2], so that neither its units nor its zeros matter.
  template <class Real>
  CORRAL_INLINE static Real shock_sensor(const State<Real>& u, const Limits& limits) {
    const double noise = 1e-8 * max(abs(limits.lower[0]), abs(limits.upper[0]));
    const double range = max(limits.upper[0] - limits.lower[0], max(noise, smallest_double));
    return 1 + (u[0] - limits.lower[0]) * (1 / range);
  }

  /// Every jump of a linear law is a contact.
  template <class Real>
  CORRAL_INLINE static Real compression_sensor(const State<Real>& u, const Limits& limits) {
    return Law::is_linear ? 1 : shock_sensor(u, limits);
  }

  template <class Real>
  CORRAL_INLINE static void fill(Point<Real>& point, const State<Real>& u) {
    point.u = u;
    point.value = Law::prepare(u[0]);
  }

  template <class Real>
  CORRAL_INLINE State<Real> flux(const Point<Real>& point, const Vector<Real>& normal) const {
    return {{law.flux(point.value, normal)}};
  }

  CORRAL_INLINE double signal_speed(const Point<double>& point) const {
    return law.signal_speed(point.u[0]);
  }

  template <class Real>
  CORRAL_INLINE Real wave_speed(const Point<Real>& left, const Point<Real>& right,
                                const Normal<Real, dim>& normal) const {
    return law.max_speed(left.value, right.value, normal.vector);
  }

  template <bool Close, class Real>
  CORRAL_INLINE State<Real> entropy_conservative_flux(const Point<Real>& left,
                                                      const Point<Real>& right,
                                                      const Vector<Real>& normal) const {
    return {{law.mean_flux(left.value, right.value, normal)}};
  }

  template <class Real>
  CORRAL_INLINE State<Real> riemann_flux(const Point<Real>& left, const Point<Real>& right,
                                         const Normal<Real, dim>& normal) const {
    return {{law.godunov_flux(left.value, right.value, normal.vector)}};
  }

  /// A scalar has no direction to mirror. Only a wall along the flow keeps it in.
  CORRAL_INLINE static State<double> wall_state(const State<double>& u,
                                                const Vector<double>& /*unit*/) {
    return u;
  }

  CORRAL_INLINE State<double> outflow_state(const State<double>& trace, const State<double>& inside,
                                            const Vector<double>& unit) const {
    return law.speed(Law::prepare(trace[0]), unit) >= 0 ? trace : inside;
  }

  template <class Real>
  CORRAL_INLINE static Vec<Real, 1> constrained(const State<Real>& u) {
    return u;
  }

  template <class Real>
  CORRAL_INLINE static MaskOf<Real> is_defined(const Vec<Real, 1>& values) {
    return is_finite(values);
  }

  using Set = Domain<LowerBound, UpperBound>;

  CORRAL_INLINE double speed_that_keeps(const Set& /*domain*/, const Point<double>& left,
                                        const Point<double>& right,
                                        const Normal<double, dim>& normal) const {
    return wave_speed(left, right, normal);
  }

  static Set domain(const Limits& limits) {
    return make_domain(LowerBound{limits.is_active[0], limits.lower[0]},
                       UpperBound{limits.is_active[0], limits.upper[0]});
  }
};

}  // namespace corral
