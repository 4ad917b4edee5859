#pragma once

#include "kernels/portable/dual.hpp"

namespace corral {

template <class Real>
struct SineAndCosine {
  Real sine;
  Real cosine;
};

/// To the nearest whole number, for |x| < 2^51.
template <class Real>
CORRAL_INLINE Real nearest_whole(Real x) {
  return (x + 0x1.8p52) - 0x1.8p52;
}

CORRAL_INLINE Dual nearest_whole(Dual x) { return nearest_whole(x.value); }

/// With x = k pi + r and |r| <= pi / 2, both are their Taylor series at r, times (-1)^k. The
/// absolute error is that of round-off, for |x| up to a million.
template <class Real>
CORRAL_INLINE SineAndCosine<Real> sine_and_cosine(Real x) {
  constexpr double pi_head = 0x1.921FB544p1;  // Its products with k are exact.
  constexpr double pi_tail = 0x1.0B4611A626331p-33;
  const Real k = nearest_whole(x * M_1_PI);
  const Real r = (x - k * pi_head) - k * pi_tail;
  Real sine = 1;
  Real cosine = 1;
  CORRAL_UNROLL_SERIES
  for (int n = 20; n > 0; n -= 2) {
    sine = 1 - sine * (r * r * (1.0 / (n * (n + 1))));
    cosine = 1 - cosine * (r * r * (1.0 / (n * (n - 1))));
  }
  const Real sign = 1 - 4 * abs(0.5 * k - nearest_whole(0.5 * k));
  return {sign * r * sine, sign * cosine};
}

}  // namespace corral
