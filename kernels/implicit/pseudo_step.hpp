#pragma once
// How a step in pseudo-time changes after an iteration of Newton's method.

#include "kernels/portable/constexpr.hpp"

namespace corral::implicit {

struct PseudoStepChange {
  /// An update is about proportional to its step, so the step aims at one that is cut by half.
  static constexpr double after_deepest_cut = 0.4;
  static constexpr double after_slightest_cut = 1.6;

  double factor;
  bool follows_cut;  ///< If so, that factor is only for a whole update.

  /// The factor on the step, after an update of which this part was taken.
  CORRAL_CONSTEXPR double after(double part) const {
    if (!follows_cut || !(part < 1)) return factor;
    return after_deepest_cut + part * (after_slightest_cut - after_deepest_cut);
  }
};

}  // namespace corral::implicit
