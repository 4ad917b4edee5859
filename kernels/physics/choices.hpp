#pragma once
// Run-time choices that host code hands to kernels. This header needs no Kokkos.

#include "kernels/portable/constexpr.hpp"

namespace corral {

enum class FluxKind {
  central,
  entropy_conservative,
  rusanov,
  riemann,  ///< The equation's own Riemann solver: HLLC, HLL or Godunov's.
};

enum class BoundaryKind { state, outflow, wall };

enum class SlopeLimiter {
  none,
  relaxed,  ///< Barth and Jespersen's, with room for smooth extrema.
  barth_jespersen,
  minmod,
  van_leer,
  superbee,
};

inline constexpr int max_degree = 7;
inline constexpr int max_modal_degree = 5;
inline constexpr int max_reconstruction_degree = 2;

/// The monomials of total degree below `degree`, which is also the index of the first of that
/// degree.
CORRAL_CONSTEXPR int modes_below(int dim, int degree) {
  return dim == 1 ? degree : degree * (degree + 1) / 2;
}

/// The most fields that one stage can sum, and so the most stages of a tableau.
inline constexpr int max_terms = 20;

/// The most quantities that an equation can constrain.
inline constexpr int max_quantities = 3;

/// The most entropies for which the discrete inequality can be imposed.
inline constexpr int max_entropies = 15;

/// The K of Kruzhkov's entropies |u - K|.
struct EntropyConstants {
  double values[max_entropies] = {};
  int count = 0;
};

/// The invariant domain in numbers: for each constraint of the equation, the range of its quantity.
struct Limits {
  bool is_active[max_quantities] = {};
  double lower[max_quantities] = {};
  double upper[max_quantities] = {};
  double speed =
      0;  ///< The fastest signal in the data, if graph viscosity or a dry state needs it.
};

/// By how much a LO mean from a solver may miss a scalar's domain, relative to the bounds.
struct Tolerance {
  double bounds;
  double entropy;
};

}  // namespace corral
