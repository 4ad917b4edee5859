#pragma once
// The dissipation level of the hybrid flux in a cell of gas, from the flow through its sides.

#include "kernels/physics/fluxes.hpp"

namespace corral {

/// The level goes from 0 to 1 as the fall in velocity across a cell goes from the first of these to
/// the second, in units of the speed of sound.
inline constexpr double weak_compression = 0.2;
inline constexpr double strong_compression = 0.5;
/// It doubles as the shock's speed falls from the first of these to the second, in units of the
/// fastest signal across it.
inline constexpr double fast_shock = 0.6;
inline constexpr double slow_shock = 0.48;

/// 0 at `from` and before it, 1 at `to` and beyond it, and linear in between.
template <class Real>
CORRAL_INLINE Real ramp(Real x, double from, double to) {
  return clamp((x - from) * (1 / (to - from)), 0, 1);
}

/// Sums over the sides of a cell, of the differences from the cell's mean state.
template <class Real, int Dim>
class SideSums {
 public:
  using Vector = Vec<Real, Dim>;

  template <class Primitive>
  CORRAL_INLINE explicit SideSums(const Primitive& mean)
      : density_(mean.u[0]), velocity_(mean.velocity), sound_speed_(mean.sound_speed) {}

  /// Takes the means over a side, and its outward normal, whose length is its size or else 0.
  CORRAL_INLINE void add(Real density, const Vector& velocity, const Normal<Real, Dim>& normal) {
    const Real outflow = dot(velocity - velocity_, normal.vector);
    const Real size = select(normal.length > 0, normal.length, largest_double);
    divergence_ += outflow;
    speeds_ += abs(outflow) / size;
    traffic_ += abs(outflow);
    mass_divergence_ += density * outflow;
    density_gradient_ += (density - density_) * normal.vector;
  }

  /// The fall in velocity across the cell over the speed of sound; negative in an expansion. It is
  /// -div v times the cell's length, which is 0 in a vortex. That length is a mean over the sides,
  /// weighted by their speeds, so it is not the length along which nothing changes.
  CORRAL_INLINE Real compression() const {
    return -divergence_ * speeds_ / (traffic_ * sound_speed_ + tiny);
  }

  /// By the conservation of mass, a front moves at the speed |div(rho v)| / |grad rho|.
  CORRAL_INLINE Real level() const {
    const Real strength = ramp(compression(), weak_compression, strong_compression);
    if (!any(strength > 0)) return 0;
    const Real carried = dot(velocity_, density_gradient_);
    const Real speed_ratio =
        abs(mass_divergence_ + carried) / (abs(carried) + sound_speed_ * norm(density_gradient_) +
                                           still_front * abs(mass_divergence_));
    return strength * (1 + ramp(speed_ratio, fast_shock, slow_shock));
  }

 private:
  /// Keeps the ratio finite where density is uniform.
  static constexpr double still_front = 1e-8;

  Real density_;
  Vector velocity_;
  Real sound_speed_;
  Real divergence_ = 0;       // Of v, times the volume.
  Real mass_divergence_ = 0;  // Of rho (v - mean v), times the volume.
  Vector density_gradient_ = Vector::filled(0);
  Real speeds_ = 0;   // The sum of |outflow| / size,
  Real traffic_ = 0;  // and that of |outflow|.
};

}  // namespace corral
