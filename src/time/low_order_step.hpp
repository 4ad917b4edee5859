#pragma once

#include "src/implicit/newton.hpp"
#include "src/time/frozen_scheme.hpp"
#include "src/time/stepper.hpp"

namespace corral {

/// A step that is being attempted.
struct StepContext {
  const Field& start;
  double time;
  double size;
  double latest_time;  ///< The LO scheme goes this many steps ahead.
  const SetForcing& forcing;

  double duration() const { return latest_time * size; }
};

inline NewtonInput newton_input(const StepperInput& input) {
  return {input.settings.newton, input.layout.mesh, input.graph, input.predictor};
}

/// Runs the chosen low-order (LO) scheme. Its means and time-integrated face fluxes stay in the
/// LowOrderScheme, where the limiter reads them.
class LowOrderStep {
 public:
  explicit LowOrderStep(const StepperInput& input) : input_(input) {}

  /// Allocates, unless that has been done.
  void prepare();

  /// If the chosen scheme fails or leaves the admissible set, the step is subcycled instead.
  /// Returns false if that fails too. An implicit scheme sets the forcing, and updates `limits`.
  bool run(const StepContext& step, Limits& limits, StepResult& result);

  /// Loads the nodal values of the last LO step into a field. Returns false if that step had only
  /// means, as all but graph viscosity do.
  bool load_nodal_values(const Field& field) const;

  // These serve the solver of an implicit HO stage too.

  /// The low-order predictor, from the last LO step. Valid until the next.
  LowOrderPrediction predict(const Field& start, const Limits& limits,
                             double least_weight = 0) const;

  /// dt times the spectral radius, where `signal_rate` is the largest signal speed over cell width.
  /// An explicit step is stable below about 1.
  double stiffness(const StepContext& step, double signal_rate) const;

  /// The round-off in the residual of a stage, relative to the scales.
  double round_off(const StepContext& step) const;

 private:
  bool step_once(const StepContext& step, StepResult& result);
  bool step_explicitly(const StepContext& step);
  bool finish(const StepContext& step, double round_off) const;
  void set_up_system(const StepContext& step);
  bool solve(const StepContext& step, SolverCounts& counts);
  bool solve_linearised(const StepContext& step, SolverCounts& counts);
  void make_solver();
  bool subcycles(const StepContext& step) const;
  RightHandSide mean_rhs() const;
  void add_viscous_fluxes(const Iterate& at, int node, double duration) const;
  bool has_viscosity() const {
    return input_.settings.limiter.low_order == LowOrderKind::graph_viscosity;
  }
  const ImplicitStage& stage() const { return input_.settings.method.low_order; }

  StepperInput input_;
  bool is_prepared_ = false;
  Limits limits_;
  struct {
    BatchedArray<double> means, floors, scales, changes;
  } prediction_;
  std::optional<Newton> newton_;
  std::optional<FrozenScheme> viscous_;  // DGSEM with graph viscosity.
  Field nodal_;  // For graph viscosity: the integrated flux, and du/dt or the final values.
  bool has_nodal_values_ = false;
};

}  // namespace corral
