#pragma once
// How the step of pseudo-transient continuation follows the iterations. As in Fidkowski and Ceze
// (2016), it grows after a whole update, and falls tenfold after a rejected one.

#include "kernels/implicit/pseudo_step.hpp"

namespace corral {

/// The CFL number with which it begins, and its least.
inline constexpr double first_pseudo_cfl = 3;
inline constexpr double least_pseudo_cfl = 0.01;

/// While the equation is far from linear, a linear solve need not be better than this.
inline constexpr double loose_linear_tolerance = 0.1;

/// What an iteration of Newton's method did.
struct NewtonStep {
  double before;            ///< The residual,
  double after;             ///< and that after the update.
  double linear_reduction;  ///< By GMRES.
  double least_part;        ///< Of its update, that any state took.

  double ratio() const { return after / before; }
  /// It has at least halved the residual.
  bool is_good() const { return ratio() < 0.5; }
  bool is_rejected() const;
  bool is_poorly_solved() const;
  bool is_whole() const { return least_part == 1 && !is_rejected(); }

  implicit::PseudoStepChange step_change() const;
};

}  // namespace corral
