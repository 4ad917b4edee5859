#include "src/simulation/solver.hpp"

#include "kernels/portable/launch.hpp"
#include "src/space/batched_scheme.hpp"
#include "src/space/mean_mesh.hpp"
#include "src/time/stepper.hpp"

namespace corral {

namespace {

std::unique_ptr<SpaceScheme> make_scheme(const SchemeInput& input) {
  const SpaceMethod method = input.layout.settings.method;
  if (method == SpaceMethod::dgsem) return make_dgsem(input);
  return method == SpaceMethod::dg ? make_modal_dg(input) : make_finite_volumes(input);
}

std::unique_ptr<Stepper> make_stepper(const StepperInput& input) {
  return input.settings.method.is_implicit() ? make_implicit_stepper(input)
                                             : make_explicit_stepper(input);
}

}  // namespace

struct Solver::Parts {
  Parts(const Equation& physics, const Layout& layout, const Measures& measures,
        const SolverSettings& settings)
      : equation(physics),
        boundary(make_boundary(layout, equation.variables(), settings.boundaries)),
        mean_mesh(make_mean_mesh(layout.mesh, measures, boundary, settings.has_source)),
        means(equation.mean_operators(mean_mesh, settings.steps.limiter)),
        scheme(make_scheme({equation, layout, measures, boundary, settings.has_source})),
        stepper(make_stepper({settings.steps, layout, mean_mesh.graph, *scheme, *means})) {}

  const Equation& equation;
  Boundary boundary;
  MeanMesh mean_mesh;
  std::unique_ptr<MeanOperators> means;
  std::unique_ptr<SpaceScheme> scheme;
  std::unique_ptr<Stepper> stepper;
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
  Variables scales = parts_->equation.scales(balance().size);
  for (double& scale : scales) scale = std::isnormal(scale) ? scale : 1;
  parts_->means->set_scales(scales);
  return extrema;
}

void Solver::set_boundary(const std::vector<double>& states) {
  copy_to_device(parts_->boundary.states, states);
}

void Solver::set_source(const CellFunction& source) { parts_->scheme->set_source(source); }

StepResult Solver::attempt(double time, double step, const SetForcing& forcing) {
  return parts_->stepper->attempt(time, step, forcing);
}

void Solver::prepare() { parts_->stepper->prepare(); }

void Solver::accept() { parts_->stepper->accept(); }

Balance Solver::balance() const { return parts_->means->balance(parts_->stepper->state()); }

Balance Solver::attempted_balance() const {
  return parts_->means->balance(parts_->stepper->latest());
}

CellFunction Solver::values() const { return parts_->scheme->reader(parts_->stepper->state()); }

CellFunction Solver::attempted_values() const {
  return parts_->scheme->reader(parts_->stepper->latest());
}

}  // namespace corral
