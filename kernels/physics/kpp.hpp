#pragma once

#include "kernels/physics/scalar_law.hpp"
#include "kernels/portable/trigonometry.hpp"

namespace corral {

/// f(u) = (sin u, cos u), of Kurganov, Petrova and Popov (2007); sin u in 1D. It is not convex.
/// Along a normal it is a sine wave of amplitude |n|.
template <int Dim>
struct KppLaw {
  static constexpr int dim = Dim;
  static constexpr bool is_convex = false;
  static constexpr bool is_linear = false;

  template <class Real>
  struct Value {
    Real u;
    Vec<Real, Dim> flux;
    Vec<Real, Dim> speed;
  };

  template <class Real>
  CORRAL_INLINE static Value<Real> prepare(Real u) {
    const SineAndCosine<Real> at = sine_and_cosine(u);
    if constexpr (Dim == 1) {
      return {u, {{at.sine}}, {{at.cosine}}};
    } else {
      return {u, {{at.sine, at.cosine}}, {{at.cosine, negated(at.sine)}}};
    }
  }

  /// A jump between slow states can hold waves of speed 1.
  CORRAL_INLINE static double signal_speed(double /*u*/) { return 1; }

  template <class Real>
  CORRAL_INLINE static Real speed(const Value<Real>& a, const Vec<Real, Dim>& n) {
    return dot(a.speed, n);
  }
  template <class Real>
  CORRAL_INLINE static Real flux(const Value<Real>& a, const Vec<Real, Dim>& n) {
    return dot(a.flux, n);
  }

  /// |f' . n| peaks at |n| where f . n = 0, and these zeros are pi apart.
  template <class Real>
  CORRAL_INLINE static Real max_speed(const Value<Real>& a, const Value<Real>& b,
                                      const Vec<Real, Dim>& n) {
    const auto holds_peak = flux(a, n) * flux(b, n) < 0 || abs(b.u - a.u) >= M_PI;
    return select(holds_peak, norm(n), max(abs(speed(a, n)), abs(speed(b, n))));
  }

  /// Below this h^2, the series of tan(h) / h up to h^12 is exact to round-off.
  static constexpr double tangent_series_limit = 1e-2;

  /// As f = -f'', the mean of f over [a, b] is (f'(a) - f'(b)) / (b - a). That cancels for a small
  /// jump 2 h, where the equal form (f(a) + f(b)) / 2 * tan(h) / h is taken, with its series.
  template <class Real>
  CORRAL_INLINE static Real volume_flux(const Value<Real>& a, const Value<Real>& b,
                                        const Vec<Real, Dim>& n) {
    const Real h2 = 0.25 * (b.u - a.u) * (b.u - a.u);
    const auto is_close = h2 < tangent_series_limit;
    const Real tail = 17.0 / 315 + h2 * (62.0 / 2835 + h2 * (1382.0 / 155925 + h2 * 3.592e-3));
    const Real tan_ratio = 1 + h2 * (1.0 / 3 + h2 * (2.0 / 15 + h2 * tail));
    return select(is_close, 0.5 * (flux(a, n) + flux(b, n)) * tan_ratio,
                  (speed(a, n) - speed(b, n)) / select(is_close, 1, b.u - a.u));
  }

  /// The least f . n over [a, b] if a <= b, and the largest over [b, a] otherwise. Going from a to
  /// b, that extremum is passed where f' . n turns from negative to positive.
  template <class Real>
  CORRAL_INLINE static Real godunov_flux(const Value<Real>& a, const Value<Real>& b,
                                         const Vec<Real, Dim>& n) {
    const Real jump = abs(b.u - a.u);
    const auto passes_extremum = (speed(a, n) < 0 && speed(b, n) > 0) || jump >= 2 * M_PI ||
                                 (speed(a, n) * speed(b, n) >= 0 && jump > M_PI);
    const Real sign = select(a.u <= b.u, Real(1), Real(-1));
    return sign * select(passes_extremum, -norm(n), min(sign * flux(a, n), sign * flux(b, n)));
  }
};

template <int Dim>
using Kpp = ScalarLaw<KppLaw<Dim>>;

}  // namespace corral
