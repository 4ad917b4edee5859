#pragma once

#include "kernels/portable/batched.hpp"
#include "kernels/portable/cost.hpp"

namespace corral::dgsem {

/// A conservative term that a stage adds to du/dt and to the flux out of each side: the viscous
/// one. It is compiled apart, so the stage of an inviscid law holds none of its code.
struct AddedTerm {
  /// On a CPU the stage calls this for each work item, while its cells are in the cache. The last
  /// two arguments are arrays of states.
  void (*add)(const void* context, int cell, void* rhs, void* side_fluxes) = nullptr;
  const void* context = nullptr;
  Cost cost;  ///< Of that call, for each cell.
  /// On a GPU a kernel has written it before: a state for each node, and then for each side.
  Batched<double> values;
};

}  // namespace corral::dgsem
