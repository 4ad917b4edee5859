#pragma once

#include "kernels/space/dgsem/added_term.hpp"
#include "kernels/space/dgsem/gravity.hpp"
#include "kernels/space/dgsem/viscous_share.hpp"
#include "kernels/space/report.hpp"

namespace corral::dgsem {

/// The tables and the settings that the kernels of DGSEM share.
struct Scheme {
  const Operators* operators;  ///< On the device.
  Geometry geometry;
  FluxKind volume_flux;
  FluxKind face_flux;
  FluxKind subcell_flux;
  bool captures_shocks;
  bool is_frozen;          ///< A solver has set the blending coefficients, which stand as they are.
  bool has_slopes;         ///< The subcells are of second order, and have their own indicator.
  Batched<double> source;  ///< Per node; null if there is none.
  Gravity gravity;
  double graph_viscosity;  ///< Its coefficient. A kernel of its own adds it.
  bool is_viscous;
  AddedTerm added;
  CellViscosity viscosity;
  Reports reports;
};

}  // namespace corral::dgsem
