#pragma once
// Zhang and Shu's scaling of a cell toward its mean.

#include "kernels/limiter/coefficients.hpp"
#include "kernels/portable/span.hpp"

namespace corral {

/// The factor toward the mean at which all values keep a constraint.
template <class Constraint, class State>
CORRAL_INLINE auto scaling_factor(const Constraint& constraint, const State& mean,
                                  Span<State> values) {
  using Real = typename State::Value;
  if (is_searched(constraint)) {
    Real theta = 1;
    for (const State& u : values) theta *= safe_fraction(constraint, mean, theta * (u - mean));
    return theta;
  }
  const Real start = constraint.value(mean);
  Real least = start;
  for (const State& u : values) least = min(constraint.value(u), least);
  return chord_fraction(start, least, constraint.aim(start));
}

/// Brings the values of a cell into the domain, keeping `mean`, which must lie in it. Only the
/// lanes in `eligible` change. Returns the factor by which they were scaled.
template <class Set, class Real, int N>
CORRAL_PHASE Real scale_toward_mean(const Set& domain, const Vec<Real, N>& mean,
                                    MaskOf<Real> eligible, Span<Vec<Real, N>> values) {
  Real scale = 1;
  domain.for_each([&](const auto& constraint) {
    const Real theta = scaling_factor(constraint, mean, values);
    const auto shrinks = eligible && theta < 1;
    if (!any(shrinks)) return;
    for (auto& u : values) u = select(shrinks, mean + theta * (u - mean), u);
    scale = select(shrinks, scale * theta, scale);
  });

  // The formulas above drop NaN and are exact only up to round-off, so check their result.
  MaskOf<Real> inside = eligible;
  for (const auto& u : values) inside = inside && contains(domain, u, mean);
  const auto flattens = eligible && !inside;
  if (any(flattens)) {
    for (auto& u : values) u = select(flattens, mean, u);
  }
  return select(flattens, 0, scale);
}

}  // namespace corral
