#include "src/implicit/newton.hpp"

namespace corral {
namespace {

/// Differences of doubles give no better products than this.
constexpr double least_linear_tolerance = 1e-7;

constexpr int max_halvings = 7;

}  // namespace

Newton::Newton(const RateFunction& function, int nodes, const Colouring& colouring,
               const NewtonSettings& settings, const RateFunction& means)
    : settings_(settings),
      system_(function, nodes),
      gmres_(system_.space(), settings.restart),
      residual_(system_.space().allocate("corral::newton::residual", 1)[0]),
      direction_(system_.space().allocate("corral::newton::direction", 1)[0]) {
  if (settings.preconditioner != PreconditionerKind::none)
    preconditioner_.emplace(system_, colouring, settings, means);
}

Newton::Result Newton::solve(double tolerance, double noise, SolverCounts& counts) {
  const Region region("corral::newton");
  const double initial = evaluate();
  const double goal = std::max(tolerance * initial, noise);
  double norm = initial;
  double linear_tolerance = settings_.linear_tolerance;
  const bool trace = knob("TRACE", 0) > 0;
  for (int iteration = 0; iteration < settings_.iterations && norm > goal && std::isfinite(norm);
       ++iteration) {
    ++counts.newton_iterations;
    const auto linear = find_direction(std::max(linear_tolerance, 0.5 * goal / norm), counts);
    const std::optional<double> reached = search_line(norm);
    if (trace)
      printf("  it %d norm %.2e -> %.2e eta %.1e its %d red %.1e fresh %d\n", iteration, norm,
             reached.value_or(-1), linear_tolerance, linear.iterations, linear.reduction,
             preconditioner_ && preconditioner_->is_fresh());
    if (!reached) {
      if (!preconditioner_ || preconditioner_->is_fresh() || linear.reduction < 0.5) break;
      preconditioner_->discard();
      continue;
    }
    // Eisenstat and Walker's second choice: solve no better than the linear model holds.
    linear_tolerance =
        std::min(0.9 * std::pow(*reached / norm, 2), std::sqrt(settings_.linear_tolerance));
    linear_tolerance = std::max(linear_tolerance, 0.1 * settings_.linear_tolerance);
    norm = *reached;
  }
  if (trace) printf("solve %.2e -> %.2e\n", initial, norm);
  // What is left when the iteration stalls near round-off is round-off too.
  return {norm <= std::max(goal, 1000 * noise) && std::isfinite(norm), norm / initial};
}

Newton::Linearised Newton::solve_linearised(SolverCounts& counts) {
  const double initial = evaluate();
  if (initial == 0) return {true, true, direction_, 0};
  ++counts.newton_iterations;
  if (preconditioner_) preconditioner_->discard();
  const double reduction = find_direction(settings_.tolerance, counts).reduction;
  system_.space().copy(system_.x(), gmres_.scratch());
  system_.move(gmres_.scratch(), direction_, -1);
  const bool is_exact = evaluate() <= 10 * settings_.tolerance * initial;
  system_.space().copy(gmres_.scratch(), system_.x());
  return {reduction <= 1e-3, is_exact, direction_, system_.step_along(direction_)};
}

/// The residual at x, and its root mean square.
double Newton::evaluate() {
  system_.linearise();
  system_.residual(residual_);
  const Unknowns& unknowns = system_.unknowns();
  return system_.space().norm(residual_) /
         std::sqrt(1.0 * system_.nodes() * unknowns.cells * unknowns.per_cell());
}

Gmres::Result Newton::find_direction(double tolerance, SolverCounts& counts) {
  tolerance = std::max(tolerance, least_linear_tolerance);
  int iterations = settings_.linear_iterations;
  Gmres::Operator precondition;
  if (preconditioner_) {
    if (preconditioner_->refresh(direction_)) ++counts.factorisations;
    iterations = std::min(iterations, preconditioner_->patience(tolerance));
    precondition = [&](Vector from, Vector to) { preconditioner_->apply(from, to); };
  }
  const Gmres::Result result =
      gmres_.solve([&](Vector from, Vector to) { system_.multiply(from, to); }, precondition,
                   residual_, tolerance, iterations, direction_);
  if (preconditioner_) preconditioner_->learn(result);
  counts.linear_iterations += result.iterations;
  return result;
}

/// Halves the step until the residual falls, and returns its norm. If it never does, x stays.
std::optional<double> Newton::search_line(double norm) {
  const VectorSpace& space = system_.space();
  space.copy(system_.x(), gmres_.scratch());
  for (int halvings = 0; halvings <= max_halvings; ++halvings) {
    const double step = std::ldexp(1.0, -halvings);
    system_.move(gmres_.scratch(), direction_, -step);
    const double reached = evaluate();
    if (reached < (1 - 1e-4 * step) * norm) return reached;
  }
  space.copy(gmres_.scratch(), system_.x());
  evaluate();
  return std::nullopt;
}

}  // namespace corral
