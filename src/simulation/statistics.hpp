#pragma once

#include "src/time/steady_control.hpp"
#include "src/time/step_result.hpp"

namespace corral {

/// Of the steps that a case prescribes, one in this many is surveyed. That costs about 1%.
inline constexpr int survey_interval = 8;

/// What a run has done so far.
struct Statistics {
  double time = 0;  ///< A steady run counts each iteration as 1.
  std::int64_t steps = 0;
  std::int64_t retried_steps = 0;
  std::int64_t unstable_surveys = 0;  ///< The surveyed steps that were unstable, and stood.
  std::int64_t stiff_steps = 0;  ///< Explicit steps that were too long for the source, and stood.
  std::int64_t stages = 0;
  std::int64_t residual_evaluations = 0;
  double step_seconds = 0;
  double last_step_size = 0;
  StepResult last_step;  ///< Before the first step, it has the initial extrema.
  Extrema extrema;       ///< Over all stages.
  LimiterCounts counts;
  // These include the attempts that were taken again.
  SolverCounts solver;
  SolverCounts last_step_solver;
  SolverCounts low_order_solver;
  Balance balance;
  SteadyControl steady;
  /// The largest change of a total that boundaries and sources do not explain, relative to the
  /// variable's scale.
  double conservation_defect = 0;
};

}  // namespace corral
