#pragma once

#include <algorithm>

#include "src/base/position.hpp"
#include "src/implicit/pseudo_time.hpp"

namespace corral {

/// Steers pseudo-transient continuation. All cells begin at first order. That dissipation then
/// gives way to what shocks ask for, which is frozen once they have settled, so that Newton's
/// method ends on a smooth equation. A checkpoint stores all of this.
struct SteadyControl {
  double cfl = 0;       ///< Of the next iteration; 0 before the first.
  double residual = 0;  ///< The root mean square, in units of the scales and of a step at CFL 1.
  double largest =
      0;  ///< Of those so far, but at most 1, so that a wild iterate fakes no convergence.
  double least_blending = 0;  ///< Of all cells.
  double adaptations = 0;     ///< The updates since that became 0; cut ones count for less.
  bool is_frozen = false;
  bool is_final = false;  ///< The equation is the scheme's own.
  bool is_at_round_off = false;
  double blended_cells = 0;  ///< The sum of the blending coefficients.
  Variables totals = {};     ///< At the start.

  /// Whether a source carries a scalar across its lower and its upper bound. Each iteration is told
  /// anew.
  std::array<bool, 2> frees_bound = {};

  double relative() const { return largest > 0 ? residual / largest : 0; }
  bool has_converged(double tolerance) const {
    return is_final && (relative() <= tolerance || is_at_round_off);
  }

  void include(double seen) { largest = std::min(std::max(largest, seen), 1.0); }
  void start();
  double linear_tolerance(double usual) const;

  /// Chooses the next CFL number and the least blending.
  void advance(const NewtonStep& iteration);

  /// Takes the sum of the blending coefficients, and that of their changes.
  void adapted(const NewtonStep& iteration, double sum, double change);
};

}  // namespace corral
