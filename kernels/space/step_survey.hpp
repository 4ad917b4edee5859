#pragma once
// This header needs no Kokkos.

#include <cfloat>

#include "kernels/portable/constexpr.hpp"

namespace corral {

/// Of one work item, or, once joined, of the mesh.
struct Survey {
  /// The largest sum over the directions of wave speed over cell width, at which jumps decay.
  double jump_rate = 0;
  /// The same for the waves that travel, which cannot take all directions at once.
  double rate = 0;
  /// The distance of the last stage from the line between the ends of the step, over the change in
  /// the step. It is small if the step resolves the flow, and above 1 for a mode that it amplifies.
  double scatter = 0;
  double diffusion = 0;  ///< `Diffusion::rate`, which the host adds.

  CORRAL_CONSTEXPR void join(const Survey& other) {
    rate = other.rate > rate ? other.rate : rate;
    jump_rate = other.jump_rate > jump_rate ? other.jump_rate : jump_rate;
    scatter = other.scatter > scatter ? other.scatter : scatter;
  }
};

/// What the viscous terms make of a state.
struct Diffusion {
  double rate = 0;  ///< A bound on their eigenvalues, which are real and negative.
  /// The lowest temperature at which the viscosity is negative or not finite.
  double bad_temperature = DBL_MAX;

  CORRAL_CONSTEXPR bool is_bad() const { return bad_temperature < DBL_MAX; }
  CORRAL_CONSTEXPR void join(const Diffusion& other) {
    if (other.rate > rate) rate = other.rate;
    if (other.bad_temperature < bad_temperature) bad_temperature = other.bad_temperature;
  }
};

/// The largest rates at which a source changes the state, from the eigenvalues of dS/du.
struct SourceRates {
  double fastest = 0;
  double undamped = 0;  ///< Of growth or oscillation, which an implicit step must resolve too.

  CORRAL_CONSTEXPR void join(const SourceRates& other) {
    if (other.fastest > fastest) fastest = other.fastest;
    if (other.undamped > undamped) undamped = other.undamped;
  }
};

}  // namespace corral
