#include "src/implicit/pseudo_time.hpp"

#include <algorithm>

namespace corral {
namespace {

// The sweep of tests/runs/test_steady.cpp holds these numbers to their purpose.

/// An update is rejected if it multiplies the residual by this, or if GMRES leaves this much.
constexpr double rejected_ratio = 10;
constexpr double failed_linear_reduction = 0.9;
constexpr double after_rejection = 0.1;

/// A shorter step makes the matrix easier for GMRES.
constexpr double poor_linear_reduction = 0.3;
constexpr double after_poor_solve = 0.5;

/// A shock that moves raises the residual a little. A larger rise shortens the step by its square.
constexpr double tolerated_ratio = 1.2;
constexpr double least_after_rise = 0.25;

constexpr double fast_ratio = 0.7;
constexpr double after_fast_update = 5;
constexpr double after_slow_update = 2;

}  // namespace

bool NewtonStep::is_rejected() const {
  return !(ratio() < rejected_ratio) ||
         !(linear_reduction < failed_linear_reduction || ratio() < 1);
}

bool NewtonStep::is_poorly_solved() const { return linear_reduction > poor_linear_reduction; }

implicit::PseudoStepChange NewtonStep::step_change() const {
  if (is_rejected()) return {after_rejection, false};
  if (is_poorly_solved()) return {after_poor_solve, false};
  if (ratio() > tolerated_ratio)
    return {std::max(1 / (ratio() * ratio()), least_after_rise), false};
  return {ratio() < fast_ratio ? after_fast_update : after_slow_update, true};
}

}  // namespace corral
