#pragma once

#include "kernels/space/boundary.hpp"
#include "src/parallel/face_exchange.hpp"
#include "src/space/equation.hpp"
#include "src/space/layout.hpp"
#include "src/space/source_settings.hpp"
#include "src/space/viscous_settings.hpp"

namespace corral {

/// What every scheme is made from. The layout must outlive it.
struct SchemeInput {
  const Equation& equation;
  const Layout& layout;
  const Measures& measures;
  Boundary boundary;
  const SourceSettings& source;
  FaceExchange* ghosts;  ///< Null on one rank, unless the mesh has seams.
  int rows_with_ghosts;
  const ViscousSettings* viscous =
      nullptr;  ///< Only for a scheme with `SchemeInfo::has_gradients`.
};

}  // namespace corral
