#include "src/time/stage_solver.hpp"

#include "kernels/implicit/defect.hpp"
#include "kernels/implicit/frozen_weights.hpp"
#include "kernels/implicit/means.hpp"
#include "src/base/small_matrix.hpp"

namespace corral {
namespace {

/// Twice this takes the default largest weight to 1.
constexpr double added_weight = 0.35;
constexpr int local_easings = 2;

/// A smaller residual than this share of a cell's scales is no sign of a shock.
constexpr double least_stuck_residual = 1e-3;

constexpr int max_diffusion_passes = 200;

}  // namespace

StageSolver::StageSolver(const StepperInput& input, const LowOrderStep& low_order)
    : input_(input),
      low_order_(low_order),
      cells_(input.graph.cell_count()),
      work_(input.scheme.make_field(true)),
      newton_(rate_function(), input.settings.method.implicit.nodes(),
              colour_cells(input.layout.mesh), input.settings.newton, low_order.mean_rates()),
      mean_weights_(to_device("corral::implicit::mean_weights", input.scheme.unknowns().weights)),
      spare_weights_("corral::implicit::spare_weights", cells_, 1),
      hollows_("corral::implicit::hollows", input.graph.rows_with_ghosts()) {
  for (BatchedArray<double>& defect : defects_) {
    defect = {"corral::implicit::defect", input.graph.rows_with_ghosts(),
              input.scheme.unknowns().variables};
  }
}

RateFunction StageSolver::rate_function() const {
  const Unknowns unknowns = input_.scheme.unknowns();
  return {unknowns,
          [this, unknowns](const Iterate& at, int node, bool is_compact, Batched<double> rates) {
            evaluate({at, view_of(work_), rates, {}, node, is_compact && !unknowns.is_compact});
          }};
}

void StageSolver::evaluate(const Evaluation& request) const {
  ++result_->evaluations;
  input_.scheme.evaluate(request, *limits_);
}

void StageSolver::begin(const StepContext& step, const Limits& limits, StepResult& result) {
  limits_ = &limits;
  result_ = &result;
  outlook_ = low_order_.foretell(step.start, limits);
  signal_rate_ = input_.means.balance(step.start).rate;
  forget_easing();
  if (!has_weights()) return;
  implicit::copy(cells_, step.start.roughness.view(), work_.roughness.view());
  implicit::widen_weights(input_.graph, outlook_.changes, implicit::strong_change,
                          step.size * signal_rate_, work_.roughness.view(), spare_weights_.view());
}

void StageSolver::raise_weights(const Field& field) const {
  if (has_weights()) implicit::raise_weights(field.roughness.view(), work_.roughness.view());
}

void StageSolver::find_rate(const Field& field, const Field& rate) const {
  FieldView own = view_of(field);
  own.roughness = work_.roughness.view();
  evaluate({{}, own, rate.values.view(), rate.transport.view()});
}

std::optional<Batched<double>> StageSolver::solve(const StepContext& step,
                                                  const ImplicitStage& stage, const Field& previous,
                                                  Batched<double> transport) {
  StageSystem& system = newton_.system();
  system.set(step.size * stage.coupling, outlook_);
  forget_easing();
  guess(step, stage, previous);
  SolverCounts& counts = result_->solver;
  const Newton::Result solved =
      newton_.solve(input_.settings.newton.tolerance, low_order_.noise(step), counts,
                    [&](bool is_stuck) { return ease(is_stuck); });
  ++counts.stages;
  const bool is_another_scheme = easings_ > 0 && !has_weights();
  is_solved_ = solved.has_converged && !is_another_scheme;
  if (!is_solved_) ++counts.unconverged_stages;
  if (!solved.has_converged) {
    if (!std::isfinite(solved.reduction)) return std::nullopt;
    // A solver that stalls at a step that is not stiff has met a jump in its equation, for which
    // steps could be halved without end.
    if (solved.reduction >= 1 && low_order_.stiffness(step, signal_rate_) >= 1) return std::nullopt;
    spread_defect(transport);
  }

  const Batched<double> outflow = work_.transport.view();
  for (int node = 0; node < system.nodes(); ++node) {
    evaluate({system.iterate(node), view_of(work_), system.base(), outflow, node});
    implicit::add(cells_, outflow, system.weights().back()[node], 1, transport);
  }
  return system.iterate(system.nodes() - 1).values;
}

/// An iteration moves a shock by less than a cell, so the LO scheme knows better where it goes. But
/// it smears one that stands still, and then the previous values are far nearer.
void StageSolver::guess(const StepContext& step, const ImplicitStage& stage,
                        const Field& previous) {
  const StageSystem& system = newton_.system();
  const auto write = [&](double threshold) {
    for (int node = 0; node < system.nodes(); ++node) {
      launch("corral::implicit::guess", padded(cells_) / lanes,
             implicit::GuessKernel{previous.values.view(), step.start.means.view(), outlook_,
                                   system.unknowns().is_modal, stage.times[node] / step.reach,
                                   threshold, system.iterate(node).values},
             cell_grain);
    }
  };
  write(HUGE_VAL);
  const double kept = newton_.evaluate();
  write(implicit::strong_change);
  if (kept < 0.05 * newton_.evaluate()) write(HUGE_VAL);
}

/// More of the subcell scheme makes the equation solvable: first a little where the residual is
/// large, and as a last resort all of it, in the path of shocks and where the linear model asks for
/// more than a cell's size. Returns whether any weight rose.
///
/// With no shock capturing the result does not solve the stage's equation. But it does in the
/// means, which subcells leave alone, and that is all that the limiter needs.
bool StageSolver::ease(bool is_stuck) {
  if (input_.layout.settings.method != SpaceMethod::dgsem) return false;
  if (!has_weights() && input_.settings.limiter.mode == LimiterMode::off) return false;
  const StageSystem& system = newton_.system();
  const double largest = system.largest(newton_.residual());
  if (largest < least_stuck_residual) return false;
  const Batched<double> weights = work_.roughness.view();
  const auto add = [&](Vector vector, double threshold, double added) {
    return implicit::add_weights(input_.graph, system.split(vector), system.nodes(), threshold,
                                 added, weights);
  };
  bool has_risen = false;
  if (is_stuck) {
    has_risen = add(newton_.direction(), 1, 1);
    has_risen = implicit::add_weights(input_.graph, {outlook_.changes}, 1, implicit::strong_change,
                                      1, weights) ||
                has_risen;
  } else if (easings_ < local_easings) {
    has_risen = add(newton_.residual(), 0.3 * largest, added_weight);
  }
  if (has_risen) easings_ += is_stuck ? local_easings : 1;
  return has_risen;
}

void StageSolver::forget_easing() {
  if (std::exchange(easings_, 0) > 0 && !has_weights())
    implicit::clear(cells_, work_.roughness.view());
}

/// Over about the cells that a signal crosses in the stage's own part of the step.
void StageSolver::spread_defect(Batched<double> transport) {
  const StageSystem& system = newton_.system();
  Batched<double> owned = defects_[0].view();
  owned.cells = padded(cells_);
  implicit::take_means(system.split(newton_.residual())[system.nodes() - 1], mean_weights_, owned);
  implicit::to_defect(outlook_.scales, owned);
  const double crossed = system.span() * signal_rate_;
  for (int pass = 0; pass < 3 * crossed * crossed && pass < max_diffusion_passes; ++pass) {
    implicit::diffuse(input_.graph, defects_.at(pass % 2).view(), defects_.at(1 - pass % 2).view(),
                      transport);
  }
}

/// The iterate of an unsolved stage may undershoot ahead of a shock. Where the LO step is far from
/// it, one mean outside the domain jams the limiter in all cells around. So the neighbours fill it.
void StageSolver::fill_hollows(const Field& stage) {
  if (is_solved_) return;
  const Batched<double> means = stage.means.view();
  fill(hollows_, false);
  for (int pass = 0; pass < max_diffusion_passes &&
                     input_.graph.total(input_.means.mark_low_means(means, outlook_, hollows_)) > 0;
       ++pass) {
    implicit::diffuse(input_.graph, means, defects_[0].view(), stage.transport.view(), hollows_);
    implicit::copy(cells_, defects_[0].view(), means);
  }
}

}  // namespace corral
