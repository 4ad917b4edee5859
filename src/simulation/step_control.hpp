#pragma once

#include "kernels/space/step_survey.hpp"
#include "src/case/case.hpp"

namespace corral {

/// What the choice of steps remembers. A checkpoint stores it.
struct StepMemory {
  double limit = HUGE_VAL;  ///< No step is longer. A rejected step lowers it, and it then recovers.
  double nodal_rate = 0;    ///< From the survey of the present state.
  double fraction = 1;      ///< Of the automatic step. An unstable step lowers it.
  int scattered_steps = 0;  ///< The latest steps in a row whose stages were scattered.
  SourceRates source;       ///< At the present state.
  double diffusion = 0;     ///< Its rate at the present state.
};

/// Chooses the size of each step: time.step, time.cfl over the largest signal speed per cell width,
/// or the automatic step.
class StepControl {
 public:
  /// The settings must outlive it. `forcing_varies` tells that a boundary or source depends on
  /// time.
  StepControl(const TimeSettings& settings, bool forcing_varies)
      : settings_(settings), forcing_varies_(forcing_varies) {}

  /// Begins the automatic step at the initial state.
  void start(const Survey& survey, double rate);

  /// The step, were it not for the limit. `rate` is the largest signal speed of a mean over its
  /// cell's width.
  double usual_step(double rate) const;
  double step_for(double rate) const { return std::min(usual_step(rate), memory.limit); }

  /// Whether the step has become too small ever to reach the end.
  bool has_collapsed(double time, double step) const;

  /// Whether a step, measured with the rates at its end, was too far beyond time.cfl.
  bool exceeds_cfl(double step, double rate, double diffusion) const;

  /// Whether a step was too long for a source with these rates.
  bool outruns_source(double step, const SourceRates& rates) const;

  /// Whether a step in which the limiter cut a source of the state is worth taking again, shorter.
  bool may_spare_source(double step, double rate) const;

  /// Whether an automatic step stands. If not, the next attempt is shorter.
  bool passes(double step, const Survey& survey);

  /// Whether a step with this estimate of its error stands. It sets the next either way.
  bool passes(double step, double error, double rate);

  /// Whether a step that the case prescribed was unstable.
  bool was_unstable(double step, const Survey& survey) const;

  void reject(double step) { memory.limit = step / 2; }
  void accept();

  StepMemory memory;

 private:
  /// The stricter of the survey's two rates and that of diffusion, as a rate of waves.
  double rate_of(const Survey& survey) const;

  const TimeSettings& settings_;
  bool forcing_varies_;
};

/// Whether a step is cut short, or stretched a little, to end exactly at the target.
bool lands_on(double target, double time, double step);

}  // namespace corral
