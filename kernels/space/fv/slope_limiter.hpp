#pragma once
// Slope limiters as functions of one ratio, which serves any mesh (Berger, Aftosmis and Murman,
// 2005). The ratio is the room from a cell's mean to the nearer of its stencil's extrema, over the
// largest increment of a trace: 2 for a line on even cells, and 0 at an extremum.

#include "kernels/physics/choices.hpp"
#include "kernels/portable/pack.hpp"

namespace corral::fv {

/// The factor on the reconstruction.
template <class Real>
CORRAL_INLINE Real slope_factor(SlopeLimiter limiter, Real ratio) {
  ratio = min(ratio, 2);
  if (limiter == SlopeLimiter::minmod) return 0.5 * ratio;
  if (limiter == SlopeLimiter::van_leer) return ratio * (1 - 0.25 * ratio);
  if (limiter == SlopeLimiter::superbee) return min(ratio, 2 - 0.5 * ratio);
  return min(ratio, 1);
}

}  // namespace corral::fv
