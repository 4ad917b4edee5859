#pragma once

#include "kernels/portable/pack.hpp"

namespace corral {

/// Given excess(0) = start >= 0, finds how far into [0, 1] the excess stays at or above zero. It is
/// false position in its Illinois form, kept inside a bracket, and bisection where the excess is
/// not finite. The result is a point at which the excess was seen to hold, however the search went.
template <class Real, class Function>
CORRAL_INLINE Real search_fraction(Real start, const Function& excess) {
  Real high = 1;
  Real at_high = excess(high);
  Real low = select(at_high >= 0, Real(1), Real(0));
  Real at_low = start;
  Real last_move = 0;
  for (int iteration = 0; iteration < 60; ++iteration) {
    const auto is_open = high - low > 1e-12 * high && high > 1e-16;
    if (!any(is_open)) break;
    const Real secant = clamp(at_low / (at_low - at_high), 1e-3, 1 - 1e-3);
    const Real trial = low + (high - low) * select(is_finite(at_high), secant, Real(0.5));
    const Real found = excess(trial);
    const auto rises = is_open && found >= 0;
    const auto falls = is_open && !rises;
    low = select(rises, trial, low);
    high = select(falls, trial, high);
    at_low = select(rises, found, select(last_move < 0, 0.5 * at_low, at_low));
    at_high = select(falls, found, select(last_move > 0, 0.5 * at_high, at_high));
    last_move = select(rises, Real(1), Real(-1));
  }
  return low;
}

}  // namespace corral
