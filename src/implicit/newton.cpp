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

/// Until an update is whole and good, the equation may be far from linear. If this many iterations
/// of GMRES on incomplete factors are then too few, pseudo-time helps sooner than more of them do.
constexpr int trial_linear_iterations = 24;

int first_linear_iterations(const NewtonSettings& settings) {
  const bool has_factors = settings.preconditioner == PreconditionerKind::ilu ||
                           settings.preconditioner == PreconditionerKind::multilevel;
  return has_factors ? std::min(trial_linear_iterations, settings.linear_iterations)
                     : settings.linear_iterations;
}

LinearGoal linear_goal_after(const NewtonStep& step, const NewtonSettings& settings) {
  const double tolerance = std::min(
      std::max(std::pow(step.ratio(), 2), tight_linear_fraction * settings.linear_tolerance),
      std::max(loose_linear_tolerance, settings.linear_tolerance));
  return {tolerance, step.is_whole() && step.is_good() ? settings.linear_iterations
                                                       : first_linear_iterations(settings)};
}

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

Gmres::Result Newton::find_direction(LinearGoal goal, SolverCounts& counts) {
  Gmres::Operator precondition;
  if (preconditioner_) {
    if (preconditioner_->refresh(direction_)) ++counts.factorisations;
    precondition = [&](Vector from, Vector to) { preconditioner_->apply(from, to); };
  }
  const Gmres::Result result =
      gmres_.solve([&](Vector from, Vector to) { system_.multiply(from, to); }, precondition,
                   residual_, goal.tolerance, goal.iterations, direction_);
  counts.linear_iterations += result.iterations;
  if (preconditioner_ && !(result.reduction <= std::max(goal.tolerance, loose_linear_tolerance)))
    preconditioner_->discard();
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

NewtonStep Newton::step(LinearGoal goal, bool tries_whole, SolverCounts& counts) {
  const double before = norm_;
  const double linear_reduction = find_direction(goal, counts).reduction;
  ++counts.newton_iterations;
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

double Newton::filtered_norm(Batched<double> values, SolverCounts& counts) {
  const double unfiltered = system_.scaled_norm(values, residual_);
  if (!(unfiltered > 0)) return unfiltered;
  implicit::set_steps(1, 0, system_.steps());
  system_.linearise();
  const LinearGoal goal{loose_linear_tolerance, input_.settings.linear_iterations};
  if (!(find_direction(goal, counts).reduction <= goal.tolerance)) return unfiltered;
  return system_.space().norm(direction_) / std::sqrt(system_.size());
}

Newton::Result Newton::solve(const Goal& goal, SolverCounts& counts, const Policy& policy) {
  const Region region("corral::newton");
  const NewtonSettings& settings = input_.settings;
  const double initial = evaluate();
  const double target = std::max(goal.tolerance * std::min(initial, 1.0), goal.round_off);
  // Only the cells that need it get a pseudo-time, so the others keep their blocks and Newton's
  // rate.
  const double first_shift = std::max(goal.courant / first_pseudo_cfl, 1.0) / system_.span();
  const double largest_shift = first_shift * first_pseudo_cfl / least_pseudo_cfl;
  implicit::set_steps(1, 0, system_.steps());
  LinearGoal linear{settings.linear_tolerance, first_linear_iterations(settings)};
  double least = HUGE_VAL;  // The residual of `best_`.
  Patience patience(initial);
  bool has_stalled = false;
  for (int k = 0; k < settings.iterations && norm_ > target && std::isfinite(norm_) &&
                  !has_stalled && patience.lasts();
       ++k) {
    const NewtonStep taken =
        step({std::max(linear.tolerance, target / (2 * norm_)), linear.iterations}, true, counts);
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
    const double everywhere = is_rejected || taken.is_poorly_solved() ? first_shift : 0;
    implicit::change_shifts(taken.step_change(), {everywhere, first_shift, largest_shift}, parts(),
                            system_.steps());
    linear = linear_goal_after(taken, settings);
  }
  if (least < HUGE_VAL && !(norm_ <= least)) {
    system_.space().copy(best_, system_.x());
    evaluate();
  }
  return {norm_ <= target || has_stalled, norm_, norm_ / initial};
}

}  // namespace corral
