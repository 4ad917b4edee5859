#include "src/time/steady_control.hpp"

#include <algorithm>

namespace corral {
namespace {

// The sweep of tests/runs/test_steady.cpp holds these numbers to their purpose.

/// Beyond this the pseudo-time term is lost in round-off.
constexpr double largest_cfl = 1e10;

/// With each whole update that halves the residual, the least blending is multiplied by the first
/// of these, until it is below the second. A residual this far below the largest has fallen enough.
constexpr double blending_decay = 0.3;
constexpr double last_blending = 0.02;
constexpr double calm_residual = 0.01;

/// Shocks have settled once their dissipation changes by this part of its sum, or after this many
/// whole updates.
constexpr double settled_change = 0.02;
constexpr int max_adaptations = 12;
/// A shock that still travels has its updates cut, and should leave no frozen trail. So those count
/// as this.
constexpr double cut_adaptation = 0.25;

}  // namespace

void SteadyControl::start() {
  cfl = first_pseudo_cfl;
  least_blending = 1;
}

double SteadyControl::linear_tolerance(double usual) const {
  return is_frozen ? usual : std::max(usual, loose_linear_tolerance);
}

void SteadyControl::advance(const NewtonStep& iteration) {
  cfl = std::clamp(cfl * iteration.step_change().after(iteration.least_part), least_pseudo_cfl,
                   largest_cfl);
  if (least_blending == 0) adaptations += iteration.is_whole() ? 1 : cut_adaptation;
  if (!iteration.is_whole()) return;
  if (iteration.is_good() || iteration.after < calm_residual * largest)
    least_blending *= blending_decay;
  if (least_blending < last_blending) least_blending = 0;
}

void SteadyControl::adapted(const NewtonStep& iteration, double sum, double change) {
  blended_cells = sum;
  const bool has_settled = adaptations >= 1 && iteration.is_whole() &&
                           change <= settled_change * sum &&
                           iteration.after < calm_residual * largest;
  is_frozen = is_frozen || has_settled || adaptations >= max_adaptations;
}

}  // namespace corral
