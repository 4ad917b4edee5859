#pragma once

#include "kernels/portable/vec.hpp"

namespace corral {

/// a b, for a factor of a simpler number type than the vector's.
template <class Factor, class Real, int N>
CORRAL_INLINE Vec<Real, N> scaled(const Factor& a, const Vec<Real, N>& b) {
  return Vec<Real, N>::from([&](int i) { return a * b[i]; });
}

/// The k of the formula below.
inline double conduction_of(double gamma, double prandtl) {
  return gamma / ((gamma - 1) * prandtl);
}

/// The viscous flux of an ideal gas, with Stokes's hypothesis and Fourier's law:
///
///   g . n = (0, tau n, v . tau n + k mu grad(theta) . n),
///   tau = mu (grad v + grad v^t - 2/3 div v),   theta = p / rho,   k = gamma / ((gamma - 1) Pr).
///
/// The Navier-Stokes equations are du/dt + div (f - g) = 0, with the f of Euler's.
template <int Dim>
struct ViscousGas {
  template <class Real>
  using State = Vec<Real, Dim + 2>;
  /// The variables that diffuse, (v, theta); or their flux, (tau n, k mu grad(theta) . n).
  template <class Real>
  using Diffused = Vec<Real, Dim + 1>;
  /// One of those for each direction.
  template <class Real>
  using Tensor = Vec<Diffused<Real>, Dim>;
  using Vector = Vec<Lanes, Dim>;

  double gamma;
  double conduction;  ///< k

  /// The larger of the diffusivities of momentum and of heat, over mu / rho.
  CORRAL_INLINE double diffusivity() const { return max(4.0 / 3, (gamma - 1) * conduction); }

  template <class Real>
  CORRAL_INLINE Diffused<Real> diffused(const State<Real>& u) const {
    const Real inverse = 1 / u[0];
    Diffused<Real> q = Diffused<Real>::from([&](int i) { return inverse * u[1 + i]; });
    q[Dim] = (gamma - 1) * (q[Dim] - 0.5 * dot(leading<Dim>(q), leading<Dim>(q)));
    return q;
  }

  /// The change of (v, theta) with one conserved variable, times the density.
  CORRAL_INLINE Diffused<Lanes> derivative(const Diffused<Lanes>& q, int by) const {
    const Vector v = leading<Dim>(q);
    Diffused<Lanes> change = Diffused<Lanes>::filled(0);
    if (by == 0) {
      change = -1 * q;
      change[Dim] += 0.5 * (gamma - 1) * dot(v, v);
    }
    CORRAL_UNROLL
    for (int d = 0; d < Dim; ++d) {
      if (by != 1 + d) continue;
      change[d] = 1;
      change[Dim] = (1 - gamma) * v[d];
    }
    if (by == Dim + 1) change[Dim] = gamma - 1;
    return change;
  }

  /// The flux along each axis, from the derivatives along each axis.
  template <class Real>
  CORRAL_INLINE Tensor<Real> flux(Real mu, const Tensor<Real>& gradient) const {
    Real divergence = gradient[0][0];
    CORRAL_UNROLL
    for (int a = 1; a < Dim; ++a) divergence += gradient[a][a];
    Tensor<Real> g;
    CORRAL_UNROLL
    for (int a = 0; a < Dim; ++a) {
      g[a][a] = 2 * mu * (gradient[a][a] - 1.0 / 3 * divergence);
      g[a][Dim] = conduction * mu * gradient[a][Dim];
      CORRAL_UNROLL
      for (int b = 0; b < a; ++b) g[a][b] = g[b][a] = mu * (gradient[a][b] + gradient[b][a]);
    }
    return g;
  }

  template <class Real>
  CORRAL_INLINE static Diffused<Real> along(const Vector& n, const Tensor<Real>& g) {
    Diffused<Real> sum = scaled(n[0], g[0]);
    CORRAL_UNROLL
    for (int a = 1; a < Dim; ++a) sum += scaled(n[a], g[a]);
    return sum;
  }

  /// The flux along n at mu = 1, if the gradient is n times `change`.
  template <class Real>
  CORRAL_INLINE Diffused<Real> across(const Vector& n, const Diffused<Real>& change) const {
    const Lanes square = dot(n, n);
    const Real normal = 1.0 / 3 * component(n, change);
    return Diffused<Real>::from([&](int i) {
      return i < Dim ? square * change[i] + n[i % Dim] * normal : conduction * square * change[i];
    });
  }

  /// n . v, or the normal part of a traction.
  template <class Real>
  CORRAL_INLINE static Real component(const Vector& n, const Diffused<Real>& q) {
    Real sum = n[0] * q[0];
    CORRAL_UNROLL
    for (int a = 1; a < Dim; ++a) sum += n[a] * q[a];
    return sum;
  }

  /// Adds the work of the traction to the heat, which gives the flux of momentum and energy.
  template <class Real>
  CORRAL_INLINE static Diffused<Real> with_work(Diffused<Real> g, const Diffused<Real>& q) {
    CORRAL_UNROLL
    for (int a = 0; a < Dim; ++a) g[Dim] += q[a] * g[a];
    return g;
  }
};

}  // namespace corral
