#pragma once

#include "kernels/physics/choices.hpp"

namespace corral {

struct SchemeInfo;

/// The table [space].
struct SpaceSettings {
  const SchemeInfo* scheme = nullptr;
  int degree = 3;
  FluxKind volume_flux = FluxKind::entropy_conservative;
  FluxKind face_flux = FluxKind::rusanov;
  double subcell_weight = 0;        ///< The largest blending coefficient; 0 turns the subcells off.
  bool has_subcell_slopes = false;  ///< The subcells are of second order.
  bool finds_trouble = false;       ///< They take the indicator of troubled_cells.hpp.
  double damping = 0;               ///< The strength of shock capturing in modal DG.
  SlopeLimiter slope_limiter = SlopeLimiter::none;

  bool captures_shocks() const {
    return subcell_weight > 0 || damping > 0 || slope_limiter != SlopeLimiter::none;
  }
};

}  // namespace corral
