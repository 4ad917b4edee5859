#include "src/time/stage_solver.hpp"

#include "kernels/implicit/frozen_weights.hpp"
#include "src/base/small_matrix.hpp"

namespace corral {
namespace {

/// The previous stage is the first guess if its residual is below this fraction of the predictor's.
constexpr double previous_guess_ratio = 0.05;

}  // namespace

StageSolver::StageSolver(const StepperInput& input, const LowOrderStep& low_order,
                         const Limits& limits, StepResult& result)
    : input_(input),
      low_order_(low_order),
      cells_(input.graph.cell_count()),
      captures_shocks_(input.layout.settings.captures_shocks()),
      limits_(limits),
      result_(result),
      frozen_(input.scheme, input.graph, limits,
              [&result](Evaluation& /*request*/) { ++result.evaluations; }),
      newton_(frozen_.right_hand_side(), input.settings.method.implicit.nodes(),
              newton_input(input)),
      squares_("corral::implicit::variation", cells_) {}

void StageSolver::begin(const StepContext& step) {
  prediction_ = low_order_.predict(step.start, limits_);
  signal_rate_ = input_.balance(step.start).rate;
  diffusion_ = input_.scheme.diffusion(view_of(step.start), {}).rate;
  for (const auto part : {&Field::blending, &Field::levels})
    implicit::clear(cells_, (frozen_.work().*part).view());
  raise_weights(step.start);
}

void StageSolver::raise_weights(const Field& field) const {
  const Field& asked = frozen_.asked_by(field, false);
  for (const auto part : {&Field::blending, &Field::levels})
    implicit::raise_weights((asked.*part).view(), (frozen_.work().*part).view());
}

double StageSolver::variation(const Field& field) {
  const Balance balance = input_.balance(field);
  implicit::VariationKernel<max_variables> kernel{field.means.view(), prediction_.scales, {}};
  for (int i = 0; i < max_variables; ++i) kernel.averages[i] = balance.total.at(i) / balance.volume;
  return std::sqrt(input_.graph.joined(squares_(cells_, kernel)).value /
                   prediction_.scales.components /
                   static_cast<double>(input_.layout.mesh.total_cells()));
}

std::optional<Batched<double>> StageSolver::solve(const StepContext& step,
                                                  const ImplicitStage& stage, const Field& previous,
                                                  Batched<double> integrated_flux) {
  StageSystem& system = newton_.system();
  system.set(step.size * stage.coupling, prediction_);
  guess(step, stage, previous);
  // A stiff source magnifies the first residual, but the last one is an error of the means as it
  // is.
  const double decay = limits_.source_decay;
  const double diffusion = step.duration() * diffusion_;
  const double round_off = low_order_.round_off(step) + epsilon * diffusion;
  bool is_another_scheme = false;
  const Newton::Result solved = newton_.solve(
      {decay * input_.settings.newton.tolerance, round_off / decay, system.span() * signal_rate_},
      result_.solver, [&] {
        const bool has_risen = add_dissipation();
        is_another_scheme = is_another_scheme || (has_risen && !captures_shocks_);
        return has_risen;
      });
  ++result_.solver.stages;
  if (!solved.has_converged || is_another_scheme) ++result_.solver.unconverged_stages;
  // The residual is an error of the means, so one that has not fallen, or is as large as they are,
  // leaves nothing of use. But at a step that is not stiff, the solver has met a jump in its
  // equation, for which steps could be halved without end.
  const bool is_useless = !solved.has_converged && (solved.reduction >= 1 || solved.residual >= 1);
  if (!std::isfinite(solved.residual) ||
      (is_useless && low_order_.stiffness(step, signal_rate_) + diffusion >= 1))
    return std::nullopt;

  const Batched<double> side_fluxes = frozen_.work().integrated_flux.view();
  for (int node = 0; node < system.nodes(); ++node) {
    frozen_.evaluate(system.iterate(node), node, system.base(), side_fluxes);
    implicit::add(cells_, side_fluxes, system.weights().back()[node], 1, integrated_flux);
  }
  if (is_another_scheme) implicit::clear(cells_, frozen_.work().blending.view());
  return system.iterate(system.nodes() - 1).values;
}

/// Newton's first guess. An iteration moves a shock by less than a cell, so the LO predictor is
/// used where the means change strongly. But it smears a stationary shock, for which the previous
/// stage is a far better guess.
void StageSolver::guess(const StepContext& step, const ImplicitStage& stage,
                        const Field& previous) {
  const StageSystem& system = newton_.system();
  const auto write = [&](double threshold) {
    for (int node = 0; node < system.nodes(); ++node) {
      launch(
          "corral::implicit::guess", padded(cells_) / lanes,
          implicit::GuessKernel{previous.values.view(), step.start.means.view(), prediction_,
                                system.unknowns().is_modal(), stage.times[node] / step.latest_time,
                                threshold, system.iterate(node).values},
          cell_grain);
    }
  };
  write(HUGE_VAL);
  const double kept = newton_.evaluate();
  write(implicit::strong_change);
  if (kept < previous_guess_ratio * newton_.evaluate()) write(HUGE_VAL);
}

/// With no shock capturing, the result then does not solve the stage's equation. But in DGSEM its
/// means do, as blending leaves the face fluxes alone, and that is all that the limiter needs.
bool StageSolver::add_dissipation() {
  if (!captures_shocks_ && input_.settings.limiter.mode == LimiterMode::off) return false;
  return input_.graph.total(implicit::raise_where_cut(cells_, newton_.parts(),
                                                      frozen_.work().blending.view())) > 0;
}

}  // namespace corral
