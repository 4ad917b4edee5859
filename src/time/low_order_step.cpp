#include "src/time/low_order_step.hpp"

#include "kernels/implicit/means.hpp"
#include "src/base/small_matrix.hpp"
#include "src/time/cfl.hpp"

namespace corral {
namespace {

/// A step that needs more LO substeps than this is taken to be a mistake in the case.
constexpr int max_substeps = 1000000;

/// Beyond this, subcycling costs more than it is worth as a first guess.
constexpr int max_guess_substeps = 1000;

/// The loosest settings of the LO solver: the default tolerances of the table [solver], and about
/// twice its default iterations.
constexpr double low_order_newton_tolerance = 1e-6;
constexpr int low_order_newton_iterations = 40;
constexpr double low_order_linear_tolerance = 1e-2;
constexpr int low_order_linear_iterations = 500;

/// A linearised step is exact if its nonlinear residual is within this factor of the tolerance. It
/// is usable if GMRES reached this reduction, and its differences allow none below the last.
constexpr double linearised_exact_factor = 10;
constexpr double linearised_reduction = 1e-3;
constexpr double least_linear_tolerance = 1e-7;

// Allowances for round-off. All are round, safe choices.

/// The round-off of a residual is epsilon (this + stiffness): that of the states, and of the
/// fluxes.
constexpr double state_round_off_units = 4;
/// Newton's method aims this many times below that estimate, so that it goes on while it gains.
constexpr double round_off_goal_divisor = 64;
/// A solved mean may miss a scalar's bounds by this many times that estimate.
constexpr double solved_round_off_factor = 100;
/// A mean of an explicit step may miss them by this many epsilon.
constexpr double explicit_round_off_units = 16;
/// An entropy inequality has several terms, so it is allowed this many times as much as a bound.
constexpr double entropy_round_off_factor = 4;

/// The guarantee rests on the LO step, so a loose solver for HO stages does not loosen it.
NewtonSettings tightened(NewtonSettings settings) {
  settings.tolerance = std::min(settings.tolerance, low_order_newton_tolerance);
  settings.iterations = std::max(settings.iterations, low_order_newton_iterations);
  settings.linear_tolerance = std::min(settings.linear_tolerance, low_order_linear_tolerance);
  settings.linear_iterations = std::max(settings.linear_iterations, low_order_linear_iterations);
  return settings;
}

}  // namespace

void LowOrderStep::prepare() {
  if (std::exchange(is_prepared_, true)) return;
  if (has_viscosity()) {
    viscous_.emplace(input_.scheme, input_.graph, limits_, [this](Evaluation& request) {
      request.is_low_order = true;
      request.viscosity = input_.settings.limiter.viscosity * limits_.speed;
    });
    nodal_ = input_.scheme.make_field(false);
  }
  if (stage().coupling.empty()) return;

  const Unknowns unknowns = input_.scheme.unknowns();
  prediction_ = {{"corral::predictor::means", unknowns.cells, unknowns.variables},
                 {"corral::predictor::floors", unknowns.cells, max_quantities},
                 {"corral::predictor::scales", unknowns.cells, unknowns.variables},
                 {"corral::predictor::changes", unknowns.cells, 1}};
}

/// With the automatic choice, most runs never need it.
void LowOrderStep::make_solver() {
  NewtonInput input = newton_input(input_);
  input.settings = tightened(input.settings);
  RightHandSide function = viscous_ ? viscous_->right_hand_side() : mean_rhs();
  function.unknowns.has_source = false;
  newton_.emplace(function, static_cast<int>(stage().times.size()), input);
}

bool LowOrderStep::subcycles(const StepContext& step) const {
  const LowOrderKind kind = input_.settings.limiter.low_order;
  if (kind != LowOrderKind::automatic) return kind == LowOrderKind::subcycled;
  return stage().coupling.empty() ||
         2 * input_.layout.mesh.dim * step.duration() * input_.balance(step.start).rate <=
             substeps_per_solve;
}

bool LowOrderStep::run(const StepContext& step, Limits& limits, StepResult& result) {
  const Region region("corral::low_order");
  const bool is_subcycled = subcycles(step);
  for (std::size_t node = 0; node < stage().times.size(); ++node) {
    limits = step.forcing(step.time + stage().times[node] * step.size);
    if (has_viscosity()) input_.scheme.keep_forcing(static_cast<int>(node));
  }
  limits_ = limits;
  has_nodal_values_ = false;
  if (!is_subcycled) {
    if (step_once(step, result)) {
      ++result.counts.low_order_steps;
      has_nodal_values_ = has_viscosity();
      return true;
    }
    ++result.counts.low_order_fallbacks;
  }
  input_.low_order.begin(step.start, limits_);
  const bool is_guess = input_.settings.limiter.mode == LimiterMode::off;
  const int substeps =
      input_.low_order.subcycle(step.duration(), is_guess ? max_guess_substeps : max_substeps);
  result.counts.low_order_steps += substeps;
  if (substeps > 0 || is_guess) return true;
  result.failure = StepFailure::too_many_substeps;
  return false;
}

bool LowOrderStep::step_once(const StepContext& step, StepResult& result) {
  input_.low_order.begin(step.start, limits_);
  if (stage().coupling.empty()) return step_explicitly(step);
  if (!newton_) make_solver();
  set_up_system(step);
  ++result.low_order_solver.stages;
  const bool is_linearised = input_.settings.limiter.low_order == LowOrderKind::linearised;
  const bool is_solved = is_linearised ? solve_linearised(step, result.low_order_solver)
                                       : solve(step, result.low_order_solver);
  if (!is_solved) ++result.low_order_solver.unconverged_stages;
  return is_solved && finish(step, solved_round_off_factor * round_off(step));
}

bool LowOrderStep::step_explicitly(const StepContext& step) {
  if (!has_viscosity()) return input_.low_order.step_once(step.duration());
  const Batched<double> values = step.start.values.view();
  input_.scheme.keep_forcing(0);
  add_viscous_fluxes({values}, 0, step.duration());
  implicit::add(input_.graph.cell_count(), values, 1, step.duration(), nodal_.values.view());
  return finish(step, explicit_round_off_units * epsilon);
}

/// Derives the LO means, and returns whether they are admissible. The entropy inequalities of graph
/// viscosity hold on nodes, not on means, so it takes the entropy fluxes of the subcycled scheme,
/// and a cell may produce as much entropy as the LO step does.
bool LowOrderStep::finish(const StepContext& step, double round_off) const {
  if (!has_viscosity())
    return input_.low_order.finish({round_off, entropy_round_off_factor * round_off});
  input_.low_order.begin(step.start, limits_);
  if (input_.settings.limiter.has_entropy_inequality &&
      input_.low_order.subcycle(step.duration(), max_substeps) == 0)
    return false;
  input_.low_order.take_integrated_flux(nodal_.integrated_flux.view());
  return input_.low_order.finish({round_off, HUGE_VAL});
}

/// The first guess comes from the subcycled scheme, but a linearisation is about the start.
void LowOrderStep::set_up_system(const StepContext& step) {
  if (input_.settings.limiter.low_order != LowOrderKind::linearised)
    input_.low_order.subcycle(step.duration(), max_guess_substeps);
  StageSystem& system = newton_->system();
  system.set(step.duration() * stage().coupling, predict(step.start, limits_));
  input_.low_order.begin(step.start, limits_);

  const int cells = input_.graph.cell_count();
  const Batched<double> means = step.start.means.view();
  implicit::copy(cells, has_viscosity() ? step.start.values.view() : means, system.base());
  for (int node = 0; node < system.nodes(); ++node) {
    launch("corral::low_order::guess", padded(cells) / lanes,
           implicit::GuessKernel{system.base(), means, system.prediction(), false,
                                 stage().times[node], has_viscosity() ? implicit::strong_change : 0,
                                 system.iterate(node).values},
           cell_grain);
  }
}

/// A scalar's equation is solved to round-off: its means may lie on their bounds, and miss them by
/// as much as the residual.
bool LowOrderStep::solve(const StepContext& step, SolverCounts& counts) {
  const StageSystem& system = newton_->system();
  const double tolerance = tightened(input_.settings.newton).tolerance;
  const bool is_scalar = system.unknowns().variables == 1;
  const Newton::Result result =
      newton_->solve({is_scalar ? 0 : tolerance, round_off(step) / round_off_goal_divisor,
                      system.span() * input_.balance(step.start).rate},
                     counts);
  if (!result.has_converged && !(result.reduction <= tolerance)) return false;

  const int last = system.nodes() - 1;
  for (int node = 0; node <= last; ++node) {
    if (has_viscosity()) {
      add_viscous_fluxes(system.iterate(node), node, system.weights()[last][node]);
    } else {
      input_.low_order.add_fluxes_of(system.iterate(node), system.weights()[last][node]);
    }
  }
  if (has_viscosity())
    implicit::copy(system.unknowns().cells, system.iterate(last).values, nodal_.values.view());
  return true;
}

/// One step of Newton's method, with the fluxes linearised too, so that it is conservative.
bool LowOrderStep::solve_linearised(const StepContext& step, SolverCounts& counts) {
  const NewtonSettings settings = tightened(input_.settings.newton);
  const double tolerance = settings.tolerance;
  StageSystem& system = newton_->system();
  implicit::set_steps(1, 0, system.steps());
  const double initial = newton_->evaluate();
  if (initial == 0) return solve(step, counts);
  const NewtonStep taken = newton_->step(
      {std::max(tolerance, least_linear_tolerance), settings.linear_iterations}, true, counts);
  // For a linear law this is backward Euler, which can be solved to round-off.
  if (taken.after <= linearised_exact_factor * tolerance * initial) return solve(step, counts);
  newton_->undo();
  if (!(taken.linear_reduction <= linearised_reduction)) return false;
  const Iterate start = system.iterate(0);
  const double difference = system.step_along(newton_->direction());
  Iterate moved = start;
  moved.direction = system.split(newton_->direction())[0];
  moved.step = -difference;
  input_.low_order.add_fluxes_of(moved, step.duration() / difference);
  input_.low_order.add_fluxes_of(start, -step.duration() / difference);
  input_.low_order.add_fluxes_of(start, step.duration());
  return true;
}

void LowOrderStep::add_viscous_fluxes(const Iterate& at, int node, double duration) const {
  const Batched<double> side_fluxes = viscous_.value().work().integrated_flux.view();
  viscous_.value().evaluate(at, node, nodal_.values.view(), side_fluxes);
  implicit::add(input_.graph.cell_count(), side_fluxes, duration, node == 0 ? 0 : 1,
                nodal_.integrated_flux.view());
}

bool LowOrderStep::load_nodal_values(const Field& field) const {
  if (has_nodal_values_) input_.scheme.load(nodal_.values.view(), field);
  return has_nodal_values_;
}

LowOrderPrediction LowOrderStep::predict(const Field& start, const Limits& limits,
                                         double least_weight) const {
  const LowOrderPrediction prediction{prediction_.means.view(), prediction_.floors.view(),
                                      prediction_.scales.view(), prediction_.changes.view(),
                                      least_weight};
  input_.predictor.predict(start, limits, prediction);
  return prediction;
}

RightHandSide LowOrderStep::mean_rhs() const {
  const Unknowns unknowns = input_.scheme.unknowns();
  return {{unknowns.cells, unknowns.variables},
          [this](const Iterate& at, int /*node*/, Batched<double> rhs,
                 Batched<double> /*side_fluxes*/) { input_.low_order.compute_rhs(at, rhs); },
          [this](int /*node*/, const Jacobian& jacobian, Batched<double> /*scratch*/) {
            input_.low_order.linearise(jacobian);
          }};
}

double LowOrderStep::stiffness(const StepContext& step, double signal_rate) const {
  const double radius = spectral_radius(input_.layout.settings, input_.layout.mesh.dim);
  return step.duration() * signal_rate * radius;
}

double LowOrderStep::round_off(const StepContext& step) const {
  return epsilon * (state_round_off_units + stiffness(step, input_.balance(step.start).rate));
}

}  // namespace corral
