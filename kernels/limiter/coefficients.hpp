#pragma once
// How far one can go from a safe state without leaving the domain.

#include "kernels/limiter/constraints.hpp"

namespace corral {

/// A concave function lies above its chord. If it is `start` at 0 and `end` at 1, this returns
/// the largest fraction at which the chord is still at least `aim`; 0 if `end` is NaN.
template <class Real>
CORRAL_INLINE Real chord_fraction(Real start, Real end, Real aim) {
  constexpr double margin = 1 - 64 * epsilon;
  return select(end >= aim, 1, clamp(margin * (start - aim) / (start - end), 0, 1));
}

/// The paper's k: a number in [0, 1] such that safe + k step is in the domain.
template <class Set, int N>
CORRAL_INLINE double k_coefficient(const Set& domain, const Vec<double, N>& safe,
                                   const Vec<double, N>& step) {
  if (!is_finite(safe + step)) return 0;
  double k = 1;
  domain.for_each([&](const auto& constraint) {
    const double start = constraint.value(safe);
    k *= chord_fraction(start, constraint.value(safe + k * step), constraint.aim(start));
  });
  return k;
}

}  // namespace corral
