#pragma once

#include "src/space/mean_operators.hpp"
#include "src/space/scheme.hpp"
#include "src/time/planner.hpp"
#include "src/time/step_result.hpp"

namespace corral {

/// Runs the program of each step, and limits every stage. It knows no scheme and no equation.
class ExplicitStepper {
 public:
  /// Puts boundary and source values for a time on the device, and returns the domain.
  using Forcing = std::function<Limits(double time)>;

  ExplicitStepper(const TimeMethod& method, const LimiterSettings& limiter, SpaceScheme& scheme,
                  MeanOperators& means);

  Field& state() { return registers_[start_register]; }

  /// The last stage that `attempt` computed: its result, or the stage that failed.
  const Field& latest() const { return registers_[latest_]; }

  /// Allocates the registers besides the state, unless that has been done.
  void prepare();

  /// Needs `prepare`. Leaves the state as it is.
  StepResult attempt(double time, double step, const Forcing& forcing);

  /// Makes the result of the last attempt the state.
  void accept();

 private:
  Combination combination(const WeightedSum& sum, double step) const;
  StageArguments arguments(const Stage& stage, double step) const;
  bool needs_limiter(const CellReport& report, const Limits& limits) const;

  Planner planner_;
  LimiterSettings limiter_;
  SpaceScheme& scheme_;
  MeanOperators& means_;
  std::size_t register_count_;
  std::vector<Field> registers_;
  int latest_ = start_register;
};

/// Widens `extrema` to what a kernel reported.
void include(Extrema& extrema, const CellReport& report);

}  // namespace corral
