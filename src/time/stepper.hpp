#pragma once

#include <memory>

#include "kernels/limiter/graph.hpp"
#include "src/means/operators.hpp"
#include "src/space/layout.hpp"
#include "src/space/scheme.hpp"
#include "src/time/stage_table_builder.hpp"
#include "src/time/steady_control.hpp"
#include "src/time/step_result.hpp"
#include "src/time/step_settings.hpp"

namespace corral {

/// Runs the stage table of each step, and limits every stage. It knows no scheme and no equation.
class Stepper {
 public:
  virtual ~Stepper() = default;

  virtual Field& state() = 0;
  virtual StageTableBuilder& builder() = 0;

  /// The register of a stored right-hand side, by the index that the builder gave it.
  virtual Field& rhs(int source) = 0;

  /// The last stage that `attempt` computed: its result, or the stage that failed.
  virtual const Field& latest() const = 0;

  /// Allocates what only steps need, unless that has been done.
  virtual void prepare() = 0;

  /// Needs `prepare`. Leaves the state as it is.
  virtual StepResult attempt(double time, double step, const SetForcing& forcing) = 0;

  /// The last attempt, for `SpaceScheme::survey`.
  virtual SurveyedStep attempted_step() { return {view_of(state()), view_of(latest())}; }

  /// Null unless it iterates toward a steady state. `rhs` then has the arrays that it keeps.
  virtual SteadyControl* steady_control() { return nullptr; }

  /// Makes the result of the last attempt the state.
  virtual void accept() = 0;
};

/// What every stepper is made from. All that it refers to must outlive the stepper.
struct StepperInput {
  StepSettings settings;
  const Layout& layout;
  CellGraph graph;
  SpaceScheme& scheme;
  const MeanBalance& balance;
  LowOrderScheme& low_order;
  const LowOrderPredictor& predictor;
  MeanLimiter& limiter;
};

std::unique_ptr<Stepper> make_explicit_stepper(const StepperInput& input);
std::unique_ptr<Stepper> make_implicit_stepper(const StepperInput& input);
std::unique_ptr<Stepper> make_steady_stepper(const StepperInput& input);

inline void include(Extrema& extrema, const CellReport& report) {
  Extrema seen;
  std::copy_n(report.lowest, max_quantities, seen.lowest.begin());
  std::copy_n(report.highest, max_quantities, seen.highest.begin());
  extrema.include(seen);
}

/// Adds a finished stage to the result of its step, and returns whether it is admissible.
inline bool record(const CellReport& report, StepResult& result) {
  include(result.extrema, report);
  result.counts.scaled_cells += report.scaled;
  if (report.unphysical > 0) result.failure = StepFailure::unphysical_state;
  return report.unphysical == 0;
}

inline Limits without_constraints(Limits limits) {
  std::fill_n(limits.is_active, max_quantities, false);
  return limits;
}

}  // namespace corral
