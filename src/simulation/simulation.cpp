#include "src/simulation/simulation.hpp"

#include <chrono>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/parallel/ranks.hpp"
#include "src/setup/initial_state.hpp"
#include "src/setup/memory.hpp"
#include "src/setup/sources.hpp"
#include "src/setup/steady.hpp"
#include "src/setup/transfer.hpp"
#include "src/setup/viscosity.hpp"
#include "src/simulation/failure.hpp"

namespace corral {
namespace {

/// Builds the mesh, and releases the case's copy of an imported one.
Mesh take_mesh(Case& setup) {
  ranks::together([&] { require_memory(setup); });
  try {
    Mesh mesh = make_mesh(setup);
    setup.mesh.imported.reset();
    return mesh;
  } catch (const std::bad_alloc& error) {
    throw InputError(setup.origins.cells + ": the mesh is too large: " + message_of(error));
  }
}

void check_layout(const Case& setup, Layout& layout) {
  const Mesh& mesh = layout.mesh;
  // Straight cells were checked at their corners, which is enough. A box was checked at the nodes
  // of its order, which are those of an isoparametric scheme.
  const bool is_checked = mesh.order == 1 || (mesh.tags.empty() && !setup.mesh.shape &&
                                              setup.space.scheme->is_isoparametric);
  const std::string defect = is_checked ? "" : layout.find_defect();
  if (defect.empty()) return;
  const bool is_too_curved =
      setup.space.scheme->is_isoparametric && setup.space.degree < mesh.order;
  throw InputError(
      setup.origins.geometry + ": " + defect +
      (is_too_curved ? ". Try a space.degree that is as high as the mesh's order" : ""));
}

SolverSettings checked_settings(const Case& setup, Layout& layout) {
  std::vector<BoundaryKind> kinds;
  ranks::together([&] {
    check_layout(setup, layout);
    kinds = boundary_kinds(setup, layout.mesh);
  });
  return {
      {setup.time.method, setup.limiter, setup.solver, steady_settings(setup, layout.mesh, kinds)},
      kinds,
      source_settings(setup),
      vector_starts(setup.info->conserved, setup.dim()),
      viscous_settings(setup)};
}

std::int64_t count_nodes(const Layout& layout) {
  const Mesh& mesh = layout.mesh;
  const std::int64_t triangles =
      std::count(mesh.shapes.begin(), mesh.shapes.begin() + mesh.owned_cells, CellShape::triangle);
  return ranks::sum(triangles * layout.points(CellShape::triangle) +
                    (mesh.owned_cells - triangles) * layout.points(mesh.largest_shape()));
}

}  // namespace

Simulation::Simulation(Case setup, bool will_be_restored)
    : setup_(std::move(setup)),
      forecast_(forecast_mesh(setup_)),
      mesh_(take_mesh(setup_)),
      layout_(setup_.space.scheme->make_layout(mesh_, setup_.space)),
      nodes_(count_nodes(*layout_)),
      solver_(*setup_.equation, *layout_, checked_settings(setup_, *layout_)),
      range_(setup_),
      boundary_(setup_, *layout_, solver_, range_),
      source_(setup_, *layout_, solver_, range_),
      monitors_(setup_, *layout_, boundary_.free_stream()),
      control_(setup_.time, boundary_.varies() || source_.depends_on_time()) {
  forecast_.cells = static_cast<double>(mesh_.total_cells());
  if (!monitors_.is_empty()) solver_.set_monitors(*layout_, monitors_.plan());
  const bool has_state = !(will_be_restored && setup_.from);
  if (has_state) set_initial_state();
  exact_ = exact_solution(setup_, mesh_);
  if (has_state) start();
}

void Simulation::set_initial_state() {
  if (setup_.from) {
    ranks::together([&] {
      Transfer transfer(setup_, *layout_, range_);
      solver_.write([&](int cell, CellValues& values) { transfer.fill(cell, values); });
    });
    range_.seen = ranks::joined(range_.seen);
    return;
  }
  InitialState initial(setup_, mesh_);
  ranks::together(
      [&] { solver_.write([&](int cell, CellValues& values) { initial.fill(cell, values); }); });
  initial.add_extrema_to(range_);
}

void Simulation::start() {
  statistics_.extrema = statistics_.last_step.extrema = solver_.start(range_.limits());
  statistics_.balance = solver_.balance();
  expected_total_ = statistics_.balance.total;
  largest_size_ = statistics_.balance.size;
  if (setup_.viscosity) {
    Variables mean = statistics_.balance.total;
    for (double& variable : mean) variable /= statistics_.balance.volume;
    boundary_.check_walls(setup_.equation->signal_speed(mean));
  }
  control_.memory.source = source_.start();
  control_.memory.diffusion = checked_rate(setup_, solver_.diffusion(false));
  if (setup_.time.is_automatic()) {
    Survey survey = solver_.survey();
    survey.diffusion = control_.memory.diffusion;
    control_.start(survey, statistics_.balance.rate);
  }
  if (!monitors_.is_empty()) readings_ = monitors_.read(solver_.measure(0, 0));
}

RestartState Simulation::restart_state() const {
  return {statistics_,     range_.seen,          expected_total_,  largest_size_,
          control_.memory, solver_.past_steps(), solver_.scales(), readings_};
}

void Simulation::restore(const RestartState& state) {
  statistics_ = state.statistics;
  range_.seen = state.data;
  expected_total_ = state.expected_total;
  largest_size_ = state.largest_size;
  control_.memory = state.step;
  solver_.set_past_steps(state.past_steps);
  if (SteadyControl* memory = solver_.steady_control()) *memory = statistics_.steady;
  if (state.scales != Variables{}) solver_.set_scales(state.scales);
  readings_ = state.readings;
  // The friction on a surface depends on how the wall moves.
  if (setup_.viscosity) boundary_.update(physical_time());
}

bool Simulation::is_done() const {
  const std::optional<int>& max_steps = setup_.time.max_steps;
  return statistics_.time >= setup_.time.end || (max_steps && statistics_.steps >= *max_steps) ||
         has_converged();
}

bool Simulation::has_converged() const {
  return setup_.time.method.is_steady && statistics_.steady.has_converged(setup_.time.tolerance);
}

Snapshot Simulation::snapshot() const {
  return {*setup_.info, *setup_.equation, mesh_, *layout_, statistics_.time, solver_.values()};
}

std::vector<std::vector<double>> Simulation::surface(int index) const {
  return monitors_.surface_rows(index, solver_.along_surface(index));
}

std::vector<ErrorNorms> Simulation::errors() const {
  Snapshot state = snapshot();
  state.time = physical_time();
  return exact_ ? error_norms(state, exact_) : std::vector<ErrorNorms>{};
}

double Simulation::usual_step() const { return control_.usual_step(statistics_.balance.rate); }

void Simulation::step_toward(double target) {
  solver_.prepare();
  const auto start = std::chrono::steady_clock::now();
  const double time = statistics_.time;
  statistics_.last_step_solver = {};
  if (setup_.time.method.is_steady) iterate();
  while (!setup_.time.method.is_steady) {
    const double step = control_.step_for(statistics_.balance.rate);
    if (control_.has_collapsed(time, step)) throw collapsed_step(setup_, snapshot(), step);
    const bool lands = lands_on(target, time, step);
    if (lands ? attempt(target - time, target) : attempt(step, time + step)) break;
    ++statistics_.retried_steps;
  }
  statistics_.step_seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

bool Simulation::attempt(double step, double end) {
  range_.begin_step();
  const DataRange range_before = range_;
  StepResult result;
  SourceRates source_rates;
  try {
    // The stages reach the end of the step, so the bounds must know the inflow there.
    boundary_.update(end);
    result = solver_.attempt(statistics_.time, step, [&](double time) {
      boundary_.update(time);
      source_.update(time, step);
      Limits limits = range_.limits();
      limits.source_decay = 1 / (1 + step * control_.memory.source.fastest);
      return limits;
    });
    boundary_.update(end);
    source_rates = source_.check_attempt(end);
  } catch (const InputError& error) {
    throw bad_forcing(statistics_.time, error);
  }
  count_work(result);
  const auto reject_step = [&] {
    control_.reject(step);
    range_ = range_before;
    return false;
  };
  const bool lacks_low_order = result.failure == StepFailure::too_many_substeps &&
                               setup_.limiter.low_order == LowOrderKind::automatic &&
                               setup_.has_solver();
  if (result.failure == StepFailure::stalled_solver || lacks_low_order) return reject_step();
  if (result.failure != StepFailure::none) fail(result, step);

  // Boundaries, sources and friction can speed the flow up within a step: that step is then taken
  // again.
  const double diffusion = attempted_diffusion();
  const Balance balance = solver_.attempted_balance();
  const bool has_sped_up =
      control_.exceeds_cfl(step, balance.rate, diffusion) || range_.nears_speed_limit(balance);
  const bool is_stiff = control_.outruns_source(step, source_rates);
  const bool is_forced = boundary_.varies() || setup_.source.exist() || setup_.viscosity;
  if (is_forced && !setup_.time.step && (has_sped_up || is_stiff)) return reject_step();
  // A stage that accelerates cold gas loses internal energy as the square of its length, so a
  // shorter one may spare the source. Once a cut has stood, the source is known to empty a cell.
  const bool is_first_cut = result.counts.cut_sources > 0 && statistics_.counts.cut_sources == 0;
  if (is_first_cut && source_.depends_on_state() &&
      control_.may_spare_source(step, statistics_.balance.rate))
    return reject_step();
  const bool is_inexact =
      setup_.time.follows_error && !control_.passes(step, result.error, statistics_.balance.rate);
  if (is_inexact || !is_stable(step, diffusion)) {
    range_ = range_before;
    return false;
  }
  control_.accept();
  control_.memory.source = source_rates;
  control_.memory.diffusion = diffusion;
  statistics_.stiff_steps += is_stiff ? 1 : 0;
  source_.accept(result);
  solver_.accept();
  record(step, end, result, balance);
  return true;
}

void Simulation::iterate() {
  solver_.steady_control()->frees_bound = source_.crosses_bounds();
  const StepResult result = solver_.attempt(0, 1, [&](double /*time*/) { return range_.limits(); });
  try {
    source_.check_attempt(0);
  } catch (const InputError& error) {
    throw bad_forcing(statistics_.time, error);
  }
  count_work(result);
  if (result.failure != StepFailure::none) fail(result, 1);
  if (setup_.info->is_bounded && setup_.source.exist()) range_.seen.range.include(result.extrema);
  statistics_.steady = *solver_.steady_control();
  // The way to a steady state may pass temperatures that it does not have.
  if (has_converged()) attempted_diffusion();
  const Balance balance = solver_.attempted_balance();
  solver_.accept();
  record(1, statistics_.time + 1, result, balance);
}

double Simulation::attempted_diffusion() const {
  try {
    return checked_rate(setup_, solver_.diffusion(true));
  } catch (const InputError& error) {
    throw bad_forcing(statistics_.time, error);
  }
}

void Simulation::count_work(const StepResult& result) {
  statistics_.stages += result.stages;
  statistics_.residual_evaluations += result.evaluations;
  statistics_.solver += result.solver;
  statistics_.low_order_solver += result.low_order_solver;
  statistics_.last_step_solver += result.solver;
}

void Simulation::fail(const StepResult& result, double step) const {
  Snapshot failed = snapshot();
  failed.conserved = solver_.attempted_values();
  throw failed_step(setup_, failed, statistics_.steps + 1, step, result);
}

/// A step that the case prescribes always stands, but some are surveyed, so that the run can warn.
bool Simulation::is_stable(double step, double diffusion) {
  const auto survey = [&] {
    Survey found = solver_.attempted_survey(range_.limits());
    found.diffusion = diffusion;
    return found;
  };
  if (setup_.time.is_automatic()) return control_.passes(step, survey());
  const bool is_surveyed =
      setup_.time.courant.waves > 0 && (statistics_.steps + 1) % survey_interval == 0;
  if (is_surveyed && control_.was_unstable(step, survey())) ++statistics_.unstable_surveys;
  return true;
}

void Simulation::record(double step, double end, const StepResult& result, const Balance& balance) {
  statistics_.time = end;
  ++statistics_.steps;
  statistics_.last_step_size = step;
  statistics_.last_step = result;
  statistics_.extrema.include(result.extrema);
  statistics_.counts += result.counts;
  statistics_.balance = balance;
  range_.include_means(balance);
  if (!monitors_.is_empty()) readings_ = monitors_.read(solver_.measure(physical_time(), step));

  for (std::size_t i = 0; i < max_variables; ++i) {
    // Pseudo-time conserves only the totals that nothing can change.
    if (!setup_.time.method.is_steady) expected_total_[i] -= balance.lost[i];
    if (setup_.time.method.is_steady && !solver_.keeps_total(static_cast<int>(i)))
      expected_total_[i] = balance.total[i];
    largest_size_[i] = std::max(largest_size_[i], balance.size[i]);
  }
  const Variables scales = setup_.equation->scales(largest_size_, balance.volume);
  for (std::size_t i = 0; i < max_variables; ++i) {
    if (scales[i] == 0) continue;
    const double defect = std::abs(balance.total[i] - expected_total_[i]) / scales[i];
    statistics_.conservation_defect = std::max(statistics_.conservation_defect, defect);
  }
}

}  // namespace corral
