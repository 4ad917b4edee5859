#pragma once
// How far one can go from a safe state without leaving the domain.

#include "kernels/limiter/constraints.hpp"
#include "kernels/limiter/root_search.hpp"

namespace corral {

/// A concave function lies above its chord. If it is `start` at 0 and `end` at 1, this returns
/// the largest fraction at which the chord is still at least `aim`; 0 if `end` is NaN.
template <class Real>
CORRAL_INLINE Real chord_fraction(Real start, Real end, Real aim) {
  constexpr double margin = 1 - 64 * epsilon;
  return select(end >= aim, 1, clamp(margin * (start - aim) / (start - end), 0, 1));
}

/// A part of `step` that can be added to `safe` without breaking the constraint. Limiting began at
/// `origin`, which sets its aim.
template <class Constraint, class Real, int N>
CORRAL_INLINE Real safe_fraction(const Constraint& constraint, const Vec<Real, N>& origin,
                                 const Vec<Real, N>& safe, const Vec<Real, N>& step) {
  const Real start = constraint.value(safe);
  const Real aim = min(start, constraint.aim(constraint.value(origin)));
  return chord_fraction(start, constraint.value(safe + step), aim);
}

template <class Function, class Real, int N>
CORRAL_PHASE Real safe_fraction(const Concave<Function>& constraint, const Vec<Real, N>& origin,
                                const Vec<Real, N>& safe, const Vec<Real, N>& step) {
  const Real start = constraint.value(safe);
  const Real aim = min(start, constraint.aim(constraint.value(origin)));
  return search_fraction(start - aim,
                         [&](Real part) { return constraint.value(safe + part * step) - aim; });
}

/// The paper's k: a number in [0, 1] such that safe + k step is in the domain.
template <class Set, int N>
CORRAL_INLINE double k_coefficient(const Set& domain, const Vec<double, N>& origin,
                                   const Vec<double, N>& safe, const Vec<double, N>& step) {
  if (!is_finite(safe + step)) return 0;
  double k = 1;
  domain.for_each(
      [&](const auto& constraint) { k *= safe_fraction(constraint, origin, safe, k * step); });
  return k;
}

}  // namespace corral
