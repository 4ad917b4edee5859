#pragma once

#include "kernels/implicit/means.hpp"
#include "src/time/low_order_step.hpp"

namespace corral {

/// Solves the equations of implicit HO stages.
///
/// At a shock such an equation may have no admissible solution. There is one policy for that:
/// fluxes see the iterate raised to its floors, so that the equation is always defined, and a cell
/// in which Newton's method is held back goes toward first order.
class StageSolver {
 public:
  /// `low_order` must be prepared. It keeps references to the limits and the result of the step
  /// that is being attempted.
  StageSolver(const StepperInput& input, const LowOrderStep& low_order, const Limits& limits,
              StepResult& result);

  /// Starts a step, after its LO step.
  void begin(const StepContext& step);

  /// Raises the blending coefficients to at least those of a stage.
  void raise_weights(const Field& field) const;

  /// du/dt of an admissible field, and its flux out of each side.
  void compute_rhs(const Field& field, const Field& rhs) const { frozen_.evaluate(field, rhs); }

  /// The caller writes the explicit part of the stage equation here. `solve` overwrites it.
  Batched<double> base() { return newton_.system().base(); }

  /// The root mean square of what `base` holds, in units of the scales.
  double norm_of_base() { return newton_.system().scaled_norm(base(), newton_.direction()); }

  /// That after a solve with the last stage's matrix, which damps what is too stiff to follow.
  double filtered_norm_of_base() { return newton_.filtered_norm(base(), result_.solver); }

  /// The root mean square of a field's means about their averages, in units of the scales.
  double variation(const Field& field);

  /// Returns the stage's last node in time, and adds the face fluxes of the implicit part to
  /// `integrated_flux`. Returns nothing if the solver got nowhere and a shorter step may help.
  std::optional<Batched<double>> solve(const StepContext& step, const ImplicitStage& stage,
                                       const Field& previous, Batched<double> integrated_flux);

 private:
  void guess(const StepContext& step, const ImplicitStage& stage, const Field& previous);
  bool add_dissipation();

  StepperInput input_;
  const LowOrderStep& low_order_;
  int cells_;
  bool captures_shocks_;
  const Limits& limits_;
  StepResult& result_;
  FrozenScheme frozen_;
  Newton newton_;
  OrderedReduction<implicit::SumOfSquares> squares_;

  // Of the step that is being attempted.
  LowOrderPrediction prediction_;
  double signal_rate_ = 0;  // The CFL number of a unit step.
  double diffusion_ = 0;    // Its fastest rate.
};

}  // namespace corral
