#pragma once
// A constraint is a lower bound on a concave function of the state. Limiting moves a state toward a
// safe one, such as the LO mean or the cell mean, at which the function has the value v:
//
//   value(u)    the function
//   floor(v)    the least value that is accepted
//   target(v)   the value that limiting aims for: above the floor, by a margin for round-off
//   is_active   whether it is imposed
//
// Neither the floor nor the target exceeds v, so the safe state always satisfies the constraint.

#include "kernels/portable/vec.hpp"

namespace corral {

/// Keeps `Quantity` positive. `least` is a floor on the scale of the data. The target is twice
/// that, so that a limited value clears the floor in spite of round-off.
template <class Quantity>
struct Positive {
  bool is_active = true;
  double least = smallest_double;

  template <class Real, int N>
  CORRAL_INLINE Real value(const Vec<Real, N>& u) const {
    return Quantity::of(u);
  }
  template <class Real>
  CORRAL_INLINE Real floor(Real safe) const {
    return clamp(safe, smallest_double, least);
  }
  template <class Real>
  CORRAL_INLINE Real target(Real safe) const {
    return min(safe, 2 * least);
  }
};

/// Keeps sign * u[component] at or above sign * bound: Sign = 1 is a lower bound, -1 an upper one.
template <int Sign>
struct Bound {
  /// A plateau that lies on the bound must not count as a violation because of its last bits.
  static constexpr double round_off = 16 * epsilon;

  bool is_active = true;
  double bound = 0;
  int component = 0;

  template <class Real, int N>
  CORRAL_INLINE Real value(const Vec<Real, N>& u) const {
    const Real entry = u[N == 1 ? 0 : component];
    return Sign > 0 ? entry : negated(entry);
  }
  template <class Real>
  CORRAL_INLINE Real floor(Real safe) const {
    return min(safe, Sign * bound - round_off * abs(bound));
  }
  template <class Real>
  CORRAL_INLINE Real target(Real safe) const {
    return min(safe, Sign * bound);
  }
};

using LowerBound = Bound<1>;
using UpperBound = Bound<-1>;

/// Keeps u[0] at or above zero, where the fluxes divide by it. Limiting leaves it a fraction of its
/// safe value: at zero, the velocity would be a ratio of round-off errors.
struct NotNegative {
  /// A velocity then has at most a hundred times the relative round-off of the safe state's.
  static constexpr double kept_fraction = 0.01;

  bool is_active = true;

  template <class Real, int N>
  CORRAL_INLINE Real value(const Vec<Real, N>& u) const {
    return u[0];
  }
  template <class Real>
  CORRAL_INLINE Real floor(Real safe) const {
    return min(safe, 0);
  }
  template <class Real>
  CORRAL_INLINE Real target(Real safe) const {
    return min(safe, kept_fraction * safe);
  }
};

/// Keeps function(u) >= least, for any function whose superlevel sets are convex, such as a concave
/// one. It may be NaN where it is not defined. The step that reaches the bound is found by a root
/// search, where the other constraints take the chord.
template <class Function>
struct Concave {
  bool is_active = true;
  double least = 0;
  double margin = 0;  ///< Above the round-off of the function.
  Function function;
  double relative_margin = 0;  ///< The margin is at least this times value(safe) - least.

  template <class Real, int N>
  CORRAL_INLINE Real value(const Vec<Real, N>& u) const {
    return function(u);
  }
  template <class Real>
  CORRAL_INLINE Real floor(Real safe) const {
    return min(safe, least);
  }
  template <class Real>
  CORRAL_INLINE Real target(Real safe) const {
    return min(safe, least + max(relative_margin * (safe - least), margin));
  }
};

template <class Constraint>
CORRAL_INLINE constexpr bool needs_root_search(const Constraint& /*constraint*/) {
  return false;
}
template <class Function>
CORRAL_INLINE constexpr bool needs_root_search(const Concave<Function>& /*constraint*/) {
  return true;
}

/// A convex set: the finite states that satisfy a list of constraints. The order matters, as each
/// function need be concave only where those before it hold.
template <class... Constraints>
struct Intersection {
  template <class Visit>
  CORRAL_INLINE void enumerate(const Visit& /*visit*/, int /*index*/ = 0) const {}
};

template <class First, class... Rest>
struct Intersection<First, Rest...> {
  static constexpr int size = 1 + sizeof...(Rest);
  First first;
  Intersection<Rest...> rest;

  /// Calls visit(constraint, index) for every constraint, active or not.
  template <class Visit>
  CORRAL_INLINE void enumerate(const Visit& visit, int index = 0) const {
    visit(first, index);
    rest.enumerate(visit, index + 1);
  }

  /// Calls visit(constraint) for the active ones.
  template <class Visit>
  CORRAL_INLINE void for_each(const Visit& visit) const {
    enumerate([&](const auto& constraint, int /*index*/) {
      if (constraint.is_active) visit(constraint);
    });
  }
};

CORRAL_INLINE Intersection<> intersection_of() { return {}; }

template <class First, class... Rest>
CORRAL_INLINE Intersection<First, Rest...> intersection_of(const First& first,
                                                           const Rest&... rest) {
  return {first, intersection_of(rest...)};
}

/// Whether u is in the admissible set, where a floor above the safe state is lowered to it. False
/// for NaN.
template <class AdmissibleSet, class Real, int N>
CORRAL_INLINE MaskOf<Real> contains(const AdmissibleSet& admissible, const Vec<Real, N>& u,
                                    const Vec<Real, N>& safe) {
  MaskOf<Real> inside = is_finite(u);
  admissible.for_each([&](const auto& constraint) {
    inside = inside && constraint.value(u) >= constraint.floor(constraint.value(safe));
  });
  return inside;
}

/// Whether limiting toward the safe state would leave u as it is. False for NaN.
template <class AdmissibleSet, class Real, int N>
CORRAL_INLINE MaskOf<Real> meets_targets(const AdmissibleSet& admissible, const Vec<Real, N>& u,
                                         const Vec<Real, N>& safe) {
  MaskOf<Real> inside = is_finite(u);
  admissible.for_each([&](const auto& constraint) {
    inside = inside && constraint.value(u) >= constraint.target(constraint.value(safe));
  });
  return inside;
}

/// Whether u is in the admissible set, with no floor lowered. False for NaN.
template <class AdmissibleSet, class Real, int N>
CORRAL_INLINE MaskOf<Real> contains(const AdmissibleSet& admissible, const Vec<Real, N>& u) {
  MaskOf<Real> inside = is_finite(u);
  admissible.for_each([&](const auto& constraint) {
    inside = inside && constraint.value(u) >= constraint.floor(Real(largest_double));
  });
  return inside;
}

}  // namespace corral
