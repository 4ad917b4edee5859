#include "src/implicit/newton.hpp"

namespace corral {
namespace {

/// An iteration that leaves more than this part of the residual is slow.
constexpr double slow_ratio = 0.8;

/// An iteration that is not good, within this factor of round-off, has converged.
constexpr double stalled_round_off = 1000;

/// The tightest linear tolerance, over solver.linear_tolerance. Above it, that is Eisenstat and
/// Walker's (1996) second choice: the square of the last iteration's ratio.
constexpr double tight_linear_fraction = 0.1;

/// Beyond this CFL number a first guess is far from the solution, unless its first iteration is
/// good.
constexpr double long_step_courant = 20;

/// Gives a solve up after many iterations without a gain. Those in which GMRES fails are the
/// dearest, and count for more.
class Patience {
 public:
  explicit Patience(double residual) : mark_(residual) {}

  bool lasts() const { return spent_ < idle_iterations; }

  void add(const NewtonStep& step, double residual) {
    spent_ += step.is_poorly_solved() ? poor_solve_weight : 1;
    if (!(residual < slow_ratio * mark_)) return;
    mark_ = residual;
    spent_ = 0;
  }

 private:
  static constexpr int idle_iterations = 25;
  static constexpr int poor_solve_weight = 8;

  double mark_;
  int spent_ = 0;
};

}  // namespace

Newton::Newton(const RightHandSide& function, int nodes, const NewtonInput& input, bool is_steady)
    : input_(input),
      system_(function, nodes, is_steady),
      gmres_(system_.space(), input.settings.restart,
             input.settings.preconditioner != PreconditionerKind::none),
      residual_(system_.space().allocate("corral::newton::residual", 1)[0]),
      direction_(system_.space().allocate("corral::newton::direction", 1)[0]),
      best_(is_steady ? nullptr : system_.space().allocate("corral::newton::best", 1)[0]),
      parts_("corral::newton::parts", input.graph.rows_with_ghosts(), 1),
      node_parts_("corral::newton::parts", function.unknowns.cells, 1),
      least_("corral::newton::least_part", padded(function.unknowns.cells)) {
  if (input.settings.preconditioner != PreconditionerKind::none)
    preconditioner_.emplace(system_, input.mesh, input.graph, input.settings);
  implicit::set_all(1, parts());
}

double Newton::evaluate() {
  system_.linearise();
  system_.residual(residual_);
  return norm_ = system_.space().norm(residual_) / std::sqrt(system_.size());
}

Gmres::Result Newton::find_direction(double tolerance, SolverCounts& counts) {
  Gmres::Operator precondition;
  if (preconditioner_) {
    if (preconditioner_->refresh(direction_)) ++counts.factorisations;
    precondition = [&](Vector from, Vector to) { preconditioner_->apply(from, to); };
  }
  const Gmres::Result result =
      gmres_.solve([&](Vector from, Vector to) { system_.multiply(from, to); }, precondition,
                   residual_, tolerance, input_.settings.linear_iterations, direction_);
  ++counts.newton_iterations;
  counts.linear_iterations += result.iterations;
  if (preconditioner_ && !(result.reduction <= tolerance)) preconditioner_->discard();
  return result;
}

NewtonStep Newton::move(bool is_cut) {
  const Unknowns& unknowns = system_.unknowns();
  double least_part = 1;
  for (int node = 0; node < system_.nodes(); ++node) {
    Iterate from = system_.iterate(node);
    const Batched<double> to = std::exchange(from.values, system_.split(gmres_.scratch())[node]);
    input_.predictor.update({from, system_.split(direction_)[node], to, node_parts_.view(),
                             unknowns.is_modal(), is_cut});
    least_part = least_(padded(unknowns.cells),
                        implicit::LeastPartKernel{node_parts_.view(), parts(), node == 0})
                     .value;
  }
  return {0, evaluate(), 1, input_.graph.joined(implicit::Least{least_part}).value};
}

NewtonStep Newton::step(double linear_tolerance, bool tries_whole, SolverCounts& counts) {
  const double before = norm_;
  const double linear_reduction = find_direction(linear_tolerance, counts).reduction;
  system_.space().copy(system_.x(), gmres_.scratch());
  NewtonStep taken = move(!tries_whole);
  taken.before = before;
  if (tries_whole && !taken.is_good()) {
    const double whole = taken.after;
    taken = move(true);
    if (whole < taken.after) taken = move(false);
  }
  return {before, taken.after, linear_reduction, taken.least_part};
}

void Newton::undo() { system_.space().copy(gmres_.scratch(), system_.x()); }

Newton::Result Newton::solve(const Goal& goal, SolverCounts& counts, const Policy& policy) {
  const Region region("corral::newton");
  const NewtonSettings& settings = input_.settings;
  const double initial = evaluate();
  const double target = std::max(goal.tolerance * std::min(initial, 1.0), goal.round_off);
  const double first_pseudo_time = std::max(goal.courant / first_pseudo_cfl, 1.0);
  double pseudo_time = 0;  // The step over that in pseudo-time.
  double tolerance = settings.linear_tolerance;
  double least = HUGE_VAL;  // The residual of `best_`.
  Patience patience(initial);
  bool has_stalled = false;
  for (int k = 0; k < settings.iterations && norm_ > target && std::isfinite(norm_) &&
                  !has_stalled && patience.lasts();
       ++k) {
    implicit::set_steps(1, pseudo_time / system_.span(), system_.steps());
    const NewtonStep taken = step(std::max(tolerance, target / (2 * norm_)), true, counts);
    has_stalled = !taken.is_good() &&
                  std::min(taken.before, taken.after) < stalled_round_off * goal.round_off;
    const bool is_too_long = k == 0 && goal.courant > long_step_courant && !taken.is_good();
    const bool is_rejected =
        is_too_long || taken.is_rejected() || (has_stalled && taken.ratio() > 1);
    const bool is_held_back = taken.least_part < 1 && !(taken.ratio() < slow_ratio) && !is_too_long;
    if (is_rejected) undo();
    if ((is_held_back && policy && policy()) || is_rejected) evaluate();

    patience.add(taken, norm_);
    if (norm_ < least && norm_ > target) {
      least = norm_;
      system_.space().copy(system_.x(), best_);
    }
    pseudo_time = std::clamp(pseudo_time / taken.step_factor(),
                             is_rejected || is_held_back ? first_pseudo_time : 0,
                             first_pseudo_time * first_pseudo_cfl / least_pseudo_cfl);
    tolerance = std::min(
        std::max(std::pow(taken.ratio(), 2), tight_linear_fraction * settings.linear_tolerance),
        std::max(loose_linear_tolerance, settings.linear_tolerance));
  }
  if (least < HUGE_VAL && !(norm_ <= least)) {
    system_.space().copy(best_, system_.x());
    evaluate();
  }
  return {norm_ <= target || has_stalled, norm_, norm_ / initial};
}

}  // namespace corral
