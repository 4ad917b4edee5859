#pragma once

#include <array>

#include "kernels/physics/choices.hpp"

namespace corral {

enum class LimiterMode { local, global, off, low_order };
enum class LowOrderKind { automatic, subcycled, finite_volume, linearised, graph_viscosity };

/// A backward-Euler step of the means costs about as much as this many substeps.
inline constexpr int substeps_per_solve = 1000;

/// The table [limiter].
struct LimiterSettings {
  LimiterMode mode = LimiterMode::local;
  LowOrderKind low_order = LowOrderKind::subcycled;
  /// The coefficient of graph viscosity, over the fastest speed of the data.
  double viscosity = 0;
  std::array<bool, max_quantities> constraints = {};
  bool has_entropy_inequality = false;
  EntropyConstants entropy_constants;  ///< If there are none, they divide the bounds evenly.
  bool limits_inner_stages = true;
  double beta = 0;  ///< 0 stands for each cell's face count.
  int max_iterations = 0;
  double tolerance = 0;

  bool may_subcycle() const {
    return low_order == LowOrderKind::automatic || low_order == LowOrderKind::subcycled;
  }
};

}  // namespace corral
