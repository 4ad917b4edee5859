#pragma once
// Run-time choices that host code hands to kernels. This header needs no Kokkos.

#include "kernels/portable/constexpr.hpp"

namespace corral {

/// The two-point fluxes of fluxes.hpp.
enum class FluxKind {
  central,
  entropy_conservative,
  rusanov,
  riemann,  ///< The equation's own Riemann solver: HLLC, HLL or Godunov's.
  hybrid,   ///< That solver, with more dissipation at shocks.
  ranocha,  ///< For a gas: conserves entropy, and keeps pressure uniform at a contact.
  shima,    ///< For a gas: keeps pressure uniform at a contact, and needs no logarithms.
  singh,    ///< Like Shima's, and keeps a stably stratified gas stable.
};
inline constexpr int flux_kinds = 8;

CORRAL_CONSTEXPR bool is_dissipative(FluxKind kind) {
  return kind == FluxKind::rusanov || kind == FluxKind::riemann || kind == FluxKind::hybrid;
}

/// The dissipation level at which the hybrid flux is Rusanov's. At 0 it is the equation's Riemann
/// solver.
inline constexpr double rusanov_level = 2;

/// A `wall` lets the gas slip. `no_slip` is adiabatic, and `isothermal` is without slip too.
enum class BoundaryKind { state, outflow, wall, far_field, inlet, outlet, no_slip, isothermal };

CORRAL_CONSTEXPR bool is_no_slip(BoundaryKind kind) {
  return kind == BoundaryKind::no_slip || kind == BoundaryKind::isothermal;
}

CORRAL_CONSTEXPR bool is_wall(BoundaryKind kind) {
  return kind == BoundaryKind::wall || is_no_slip(kind);
}

/// Whether a reservoir of gas at rest lies beyond the boundary.
CORRAL_CONSTEXPR bool has_reservoir(BoundaryKind kind) {
  return kind == BoundaryKind::inlet || kind == BoundaryKind::outlet;
}

/// Whether a boundary's data are primitive variables: those of a reservoir with the direction of
/// inflow, or a density of 1 with the velocity and the R T of a wall.
CORRAL_CONSTEXPR bool has_primitive_data(BoundaryKind kind) {
  return has_reservoir(kind) || is_no_slip(kind);
}

/// Whether its data are a state that can enter the mesh.
CORRAL_CONSTEXPR bool gives_state(BoundaryKind kind) {
  return kind != BoundaryKind::outlet && !is_no_slip(kind);
}

/// Whether the exterior state depends on more of the cell than its trace.
CORRAL_CONSTEXPR bool reads_inside(BoundaryKind kind) {
  return kind == BoundaryKind::outflow || kind == BoundaryKind::outlet;
}

enum class SlopeLimiter {
  none,
  relaxed,  ///< Barth and Jespersen's, with room for smooth extrema.
  barth_jespersen,
  minmod,
  van_leer,
  superbee,
};

inline constexpr int max_dim = 3;
inline constexpr int max_sides = 2 * max_dim;
/// The Euler equations have the most: density, a momentum per direction, and energy.
inline constexpr int max_variables = max_dim + 2;

/// The viscous force along each axis, and the heat.
inline constexpr int viscous_loads = max_dim + 1;

inline constexpr int max_degree = 7;
inline constexpr int max_modal_degree = 5;
inline constexpr int max_reconstruction_degree = 2;

/// The monomials of total degree below `degree`, which is also the index of the first of that
/// degree. In 3D it holds only for the constant.
CORRAL_CONSTEXPR int modes_below(int dim, int degree) {
  return dim == 1 ? degree : degree * (degree + 1) / 2;
}

/// The most fields that one stage can sum, and so the most stages of a tableau.
inline constexpr int max_terms = 20;

/// The most quantities that an equation can constrain.
inline constexpr int max_quantities = 3;

/// The index of the constraint on entropy, among those of a scalar law and among Euler's.
inline constexpr int entropy_inequality_constraint = 1;
inline constexpr int minimum_entropy_constraint = 2;

/// The most entropies for which the discrete inequality can be imposed.
inline constexpr int max_entropies = 15;

/// The K of Kruzhkov's entropies |u - K|.
struct EntropyConstants {
  double values[max_entropies] = {};
  int count = 0;
};

/// The bounds of the admissible set: for each constraint of the equation, whether it is imposed,
/// and the range of its quantity.
struct Limits {
  bool is_active[max_quantities] = {};
  double lower[max_quantities] = {};
  double upper[max_quantities] = {};
  /// The fastest signal in the data, where graph viscosity or a limit of speed needs it; else 0.
  double speed = 0;
  /// The least part of itself to which a source may bring a positive quantity in one step.
  double source_decay = 1;
};

/// Where states may vanish, a layer below this fraction of the deepest data is a film. Its friction
/// does not set the time step, and a source that is cut there is no cause for a warning.
inline constexpr double film_fraction = 1e-3;

/// By how much a LO mean that comes from an iterative solver may miss a scalar's bounds, and its
/// entropy inequalities, relative to the magnitude of the bounds.
struct Tolerance {
  double bounds;
  double entropy;
};

}  // namespace corral
