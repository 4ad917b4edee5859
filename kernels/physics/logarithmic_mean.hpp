#pragma once
// The logarithmic mean (a - b) / (log a - log b). With f = (a - b) / (a + b) it is the arithmetic
// mean times f / atanh f, which has a series in f^2.

#include "kernels/portable/pack.hpp"

namespace corral {

/// Below this f^2 the two series are exact to round-off.
inline constexpr double series_limit = 4.5e-3;

/// a / b below this ratio implies f^2 < series_limit.
inline constexpr double series_ratio = 1.14;

/// atanh f / f
template <class Real>
CORRAL_INLINE Real atanh_ratio(Real f2) {
  return 1 + f2 * (1.0 / 3 + f2 * (1.0 / 5 + f2 * (1.0 / 7 + f2 * (1.0 / 9 + f2 * (1.0 / 11)))));
}

/// f / atanh f
template <class Real>
CORRAL_INLINE Real inverse_atanh_ratio(Real f2) {
  const Real tail = 44.0 / 945 + f2 * (428.0 / 14175 + f2 * (10196.0 / 467775));
  return 1 - f2 * (1.0 / 3 + f2 * (4.0 / 45 + f2 * tail));
}

}  // namespace corral
