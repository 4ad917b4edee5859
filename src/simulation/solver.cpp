#include "src/simulation/solver.hpp"

#include "kernels/portable/launch.hpp"
#include "src/space/dgsem.hpp"
#include "src/space/mean_mesh.hpp"
#include "src/time/explicit_stepper.hpp"

namespace corral {

struct Solver::Parts {
  Parts(const Equation& physics, const Mesh& mesh, const SolverSettings& settings)
      : equation(physics),
        boundary(
            make_boundary(mesh, settings.space.degree, equation.variables(), settings.boundaries)),
        means(equation.mean_operators(
            make_mean_mesh(mesh, settings.space.degree, boundary, settings.has_source),
            settings.limiter)),
        scheme(make_dgsem(equation, mesh, settings.space, boundary, settings.has_source)),
        stepper(settings.program, settings.limiter.mode, *scheme, *means) {}

  const Equation& equation;
  Boundary boundary;
  std::unique_ptr<MeanOperators> means;
  std::unique_ptr<SpaceScheme> scheme;
  ExplicitStepper stepper;
};

Solver::Solver(const Equation& equation, const Mesh& mesh, const SolverSettings& settings)
    : parts_(std::make_unique<Parts>(equation, mesh, settings)) {}

Solver::~Solver() = default;

void Solver::write(const CellFunction& values) {
  parts_->scheme->write(parts_->stepper.state(), values);
}

Extrema Solver::start(const Limits& limits) {
  Extrema extrema;
  include(extrema, parts_->scheme->derive(parts_->stepper.state(), limits));
  Variables scales = parts_->equation.scales(balance().size);
  for (double& scale : scales) scale = std::isnormal(scale) ? scale : 1;
  parts_->means->set_scales(scales);
  return extrema;
}

void Solver::set_boundary(const std::vector<double>& states) {
  copy_to_device(parts_->boundary.states, states);
}

void Solver::set_source(const CellFunction& source) { parts_->scheme->set_source(source); }

StepResult Solver::attempt(double time, double step, const std::function<Limits(double)>& forcing) {
  return parts_->stepper.attempt(time, step, forcing);
}

void Solver::accept() { parts_->stepper.accept(); }

Balance Solver::balance() const { return parts_->means->balance(parts_->stepper.state()); }

Balance Solver::attempted_balance() const {
  return parts_->means->balance(parts_->stepper.latest());
}

CellFunction Solver::values() const { return parts_->scheme->reader(parts_->stepper.state()); }

CellFunction Solver::attempted_values() const {
  return parts_->scheme->reader(parts_->stepper.latest());
}

}  // namespace corral
