#include "src/simulation/solver.hpp"

#include "kernels/portable/launch.hpp"
#include "src/means/mean_mesh.hpp"
#include "src/monitor/device_monitors.hpp"
#include "src/parallel/ranks.hpp"
#include "src/space/formula_source.hpp"
#include "src/space/scheme_info.hpp"
#include "src/space/scheme_input.hpp"
#include "src/space/varying_boundary.hpp"
#include "src/time/stepper.hpp"

namespace corral {

namespace {

std::unique_ptr<Stepper> make_stepper(const StepperInput& input) {
  if (input.settings.method.is_steady) return make_steady_stepper(input);
  return input.settings.method.is_implicit() ? make_implicit_stepper(input)
                                             : make_explicit_stepper(input);
}

/// Adds the arrays that a field has, under their names in checkpoints. The integrated flux of a
/// state is zero at the start of a step, and is left out.
void add_arrays(const std::string& name, Field& field, bool with_flux, int cells,
                std::vector<CellArray>& list) {
  for (const auto& part : {std::pair{"values", &Field::values},
                           {"means", &Field::means},
                           {"roughness", &Field::blending},
                           {"levels", &Field::levels},
                           {"points", &Field::points},
                           {"transport", &Field::integrated_flux}}) {
    BatchedArray<double>* array = &(field.*part.second);
    const int width = array->view().components;
    if (width == 0 || (part.second == &Field::integrated_flux && !with_flux)) continue;
    const auto reader = [=]() -> CellArray::Reader {
      return [host = array->read()](int cell, int i) { return host(cell, i); };
    };
    const auto write = [=](const CellArray::Reader& value) {
      array->write([&](Batched<double> host) {
        for (int cell = 0; cell < padded(cells); ++cell) {
          for (int i = 0; i < width; ++i) host(cell, i) = value(unpadded(cell, cells), i);
        }
      });
    };
    list.push_back({name + "." + part.first, width, reader, write});
  }
}

}  // namespace

struct Solver::Parts {
  Parts(const Equation& physics, const Layout& layout, const Measures& measures,
        const SolverSettings& settings)
      : equation(physics),
        steady(settings.steps.steady),
        boundary(make_boundary(layout, equation.variables(), settings.boundaries)),
        ghosts(make_face_exchange(layout.mesh, {equation.variables(), settings.vectors})),
        mean_mesh(make_mean_mesh(layout.mesh, measures, boundary, settings.source.exists(),
                                 ghosts.get())),
        means(equation.mean_operators(mean_mesh, settings.steps.limiter)),
        scheme(layout.settings.scheme->make({equation, layout, measures, boundary, settings.source,
                                             ghosts.get(), mean_mesh.graph.rows_with_ghosts(),
                                             settings.viscous ? &*settings.viscous : nullptr})),
        stepper(make_stepper({settings.steps, layout, mean_mesh.graph, *scheme, *means.balance,
                              *means.low_order, *means.predictor, *means.limiter})) {}

  const Equation& equation;
  SteadySettings steady;
  Boundary boundary;
  std::unique_ptr<FaceExchange> ghosts;
  MeanMesh mean_mesh;
  MeanOperatorSet means;
  std::unique_ptr<SpaceScheme> scheme;
  std::unique_ptr<Stepper> stepper;
  Variables scales = {};
  std::optional<VaryingBoundary> varying_boundary;
  std::optional<DeviceMonitors> monitors;
};

Solver::Solver(const Equation& equation, Layout& layout, const SolverSettings& settings)
    : parts_(std::make_unique<Parts>(equation, layout, layout.measure(), settings)) {}

Solver::~Solver() = default;

void Solver::write(const CellFunction& values) {
  parts_->scheme->write(parts_->stepper->state(), values);
}

Extrema Solver::start(const Limits& limits) {
  Extrema extrema;
  include(extrema, parts_->scheme->correct({view_of(parts_->stepper->state()), {}}, limits));
  const Balance sums = balance();
  Variables scales = parts_->equation.scales(sums.size, sums.volume);
  for (double& scale : scales) scale /= sums.volume;
  // A scalar that starts at zero may have an inflow.
  if (scales[0] == 0) scales[0] = std::max(-limits.lower[0], limits.upper[0]);
  set_scales(scales);
  return extrema;
}

Variables Solver::scales() const { return parts_->scales; }

void Solver::set_scales(const Variables& scales) {
  parts_->scales = scales;
  parts_->means.limiter->set_scales(scales);
}

void Solver::set_boundary(const std::vector<double>& states) {
  copy_to_device(parts_->boundary.states, states);
}

void Solver::set_boundary_formulas(const std::vector<BoundaryPoint>& points,
                                   const std::vector<formula::Program>& programs) {
  parts_->varying_boundary.emplace(parts_->equation, parts_->boundary, points, programs);
}

BoundaryReport Solver::update_boundary(double time) {
  return parts_->varying_boundary.value().update(time);
}

void Solver::set_source(const CellFunction& source) { parts_->scheme->set_source(source); }

void Solver::set_source_time(SourceTime time) { parts_->scheme->set_time(time); }

std::pair<double, double> Solver::source_range(double u, double time) {
  const SourceRange range = parts_->scheme->formula_source()->range(u, time);
  return {range.least, range.most};
}

SourceRates Solver::source_rates(bool of_attempt, double time, const Limits& limits) {
  FormulaSource& source = *parts_->scheme->formula_source();
  const FieldView field =
      view_of(of_attempt ? parts_->stepper->latest() : parts_->stepper->state());
  if (!of_attempt) source.evaluate({field.means, 0, 0}, {time}, limits, false);
  return source.rates(field.means, time, limits);
}

std::optional<BadSource> Solver::take_source_fault() {
  return parts_->scheme->formula_source()->take_fault();
}

void Solver::set_monitors(const Layout& layout, const MonitorPlan& plan) {
  parts_->monitors.emplace(parts_->equation, layout, plan);
}

MonitorSums Solver::measure(double time, double step) const {
  return parts_->monitors.value().measure(*parts_->scheme, view_of(parts_->stepper->state()), time,
                                          step);
}

SurfaceValues Solver::along_surface(int surface) const {
  return parts_->monitors.value().along(surface, *parts_->scheme,
                                        view_of(parts_->stepper->state()));
}

StepResult Solver::attempt(double time, double step, const SetForcing& forcing) {
  return parts_->stepper->attempt(time, step, forcing);
}

void Solver::prepare() { parts_->stepper->prepare(); }

void Solver::accept() { parts_->stepper->accept(); }

std::vector<double> Solver::past_steps() const {
  std::vector<double> steps;
  for (const StageTableBuilder::PastRhs& past : parts_->stepper->builder().history())
    steps.push_back(past.step);
  return steps;
}

void Solver::set_past_steps(const std::vector<double>& steps) {
  prepare();
  parts_->stepper->builder().restore(steps);
}

SteadyControl* Solver::steady_control() const { return parts_->stepper->steady_control(); }

bool Solver::keeps_total(int variable) const { return parts_->steady.keeps_total.at(variable); }

std::vector<CellArray> Solver::stored_arrays() {
  Stepper& stepper = *parts_->stepper;
  const int cells = parts_->mean_mesh.graph.cell_count();
  std::vector<CellArray> list;
  add_arrays("state", stepper.state(), false, cells, list);
  if (stepper.steady_control() != nullptr)
    add_arrays("iterate", stepper.rhs(0), false, cells, list);
  int age = 0;
  for (const StageTableBuilder::PastRhs& past : stepper.builder().history()) {
    add_arrays("rate_" + std::to_string(++age), stepper.rhs(past.source), true, cells, list);
  }
  return list;
}

Balance Solver::balance() const { return (*parts_->means.balance)(parts_->stepper->state()); }

Balance Solver::attempted_balance() const {
  return (*parts_->means.balance)(parts_->stepper->latest());
}

Diffusion Solver::diffusion(bool of_attempt) const {
  Stepper& stepper = *parts_->stepper;
  return parts_->scheme->diffusion(view_of(of_attempt ? stepper.latest() : stepper.state()), {});
}

Survey Solver::survey() const {
  const FieldView state = view_of(parts_->stepper->state());
  return parts_->scheme->survey({state, state}, {});
}

Survey Solver::attempted_survey(const Limits& limits) const {
  return parts_->scheme->survey(parts_->stepper->attempted_step(), limits);
}

CellFunction Solver::values() const { return parts_->scheme->reader(parts_->stepper->state()); }

CellFunction Solver::attempted_values() const {
  return parts_->scheme->reader(parts_->stepper->latest());
}

}  // namespace corral
