#pragma once
// Run-time choices that host code hands to kernels. This header needs no Kokkos.

namespace corral {

enum class FluxKind {
  central,
  entropy_conservative,
  rusanov,
  riemann,  ///< The equation's own Riemann solver: HLLC or Godunov's.
};

enum class BoundaryKind { state, outflow, wall };

inline constexpr int max_degree = 7;

/// The most fields that one stage can sum, and so the most stages of a tableau.
inline constexpr int max_terms = 20;

/// The most quantities that an equation can constrain.
inline constexpr int max_quantities = 2;

/// The invariant domain in numbers: a range for each constrained quantity of the equation.
struct Limits {
  bool is_active[max_quantities] = {};
  double lower[max_quantities] = {};
  double upper[max_quantities] = {};
};

}  // namespace corral
