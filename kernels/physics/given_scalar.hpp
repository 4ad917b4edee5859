#pragma once

#include "kernels/physics/optional.hpp"
#include "kernels/physics/scalar_law.hpp"

namespace corral {

/// Completes a `Scalar` of corral/equation.hpp to what ScalarLaw needs.
template <class Law>
struct GivenScalar : PlainLaw {
  static constexpr int dim = Law::dim;
  static constexpr bool is_linear = false;

  Law law;

  template <class Real>
  CORRAL_INLINE Real flux(Real u, const Vec<Real, dim>& n) const {
    return law.flux(u, n);
  }
  template <class Real>
  CORRAL_INLINE Real max_speed(Real a, Real b, const Vec<Real, dim>& n) const {
    return law.max_speed(a, b, n);
  }

  /// Only its sign is used, so a difference serves.
  CORRAL_INLINE double speed(double u, const Vec<double, dim>& n) const {
    const double step = 1e-8 * max(abs(u), 1e-100);
    return (flux(u + step, n) - flux(u - step, n)) / (2 * step);
  }

  CORRAL_INLINE double signal_speed(double u) const {
    using Vector = Vec<double, dim>;
    return norm(Vector::from([&](int axis) { return max_speed(u, u, Vector::along(axis)); }));
  }

  /// The central flux, unless the law has its own.
  template <class Real>
  CORRAL_INLINE Real mean_flux(Real a, Real b, const Vec<Real, dim>& n) const {
    if constexpr (provides<member::VolumeFlux, Law>) {
      return law.volume_flux(a, b, n);
    } else {
      return 0.5 * (flux(a, n) + flux(b, n));
    }
  }

  /// Rusanov's stands in, and cases cannot choose it by Godunov's name.
  template <class Real>
  CORRAL_INLINE Real godunov_flux(Real a, Real b, const Vec<Real, dim>& n) const {
    return 0.5 * (flux(a, n) + flux(b, n) - max_speed(a, b, n) * (b - a));
  }
};

}  // namespace corral
