#pragma once
// Zhang and Shu's scaling of a cell toward its mean.

#include "kernels/limiter/coefficients.hpp"

namespace corral {

/// Brings the values of a cell into the domain, keeping `mean`, which must lie in it. Only the
/// lanes in `eligible` change, and those that did are returned.
template <class Set, class Real, int N, int Points>
CORRAL_PHASE MaskOf<Real> scale_toward_mean(const Set& domain, const Vec<Real, N>& mean,
                                            MaskOf<Real> eligible, Vec<Real, N> (&values)[Points]) {
  MaskOf<Real> scaled = Real(1) < Real(0);
  domain.for_each([&](const auto& constraint) {
    const Real start = constraint.value(mean);
    Real least = start;
    for (const auto& u : values) least = min(constraint.value(u), least);
    const Real theta = chord_fraction(start, least, constraint.aim(start));
    const auto shrinks = eligible && theta < 1;
    if (!any(shrinks)) return;
    for (auto& u : values) u = select(shrinks, mean + theta * (u - mean), u);
    scaled = scaled || shrinks;
  });

  // The formulas above drop NaN and are exact only up to round-off, so check their result.
  MaskOf<Real> inside = eligible;
  for (const auto& u : values) inside = inside && contains(domain, u, mean);
  const auto flattens = eligible && !inside;
  if (any(flattens)) {
    for (auto& u : values) u = select(flattens, mean, u);
  }
  return scaled || flattens;
}

}  // namespace corral
