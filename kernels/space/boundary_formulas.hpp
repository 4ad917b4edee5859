#pragma once
// Evaluates the boundary formulas that depend on time.

#include "kernels/space/boundary.hpp"
#include "kernels/space/boundary_point.hpp"
#include "kernels/space/zhang_shu.hpp"

namespace corral {

struct BoundaryFormulas {
  Array<BoundaryPoint> points;
  Array<formula::ProgramView> programs;  ///< Each gives the primitive variables.
  Array<double> states;                  ///< Those of the Boundary.
  double time = 0;
};

/// Writes the state of one point, and returns its report.
template <class Equation>
struct BoundaryFormulaKernel {
  using State = StateOf<Equation, double>;

  Equation equation;
  typename Equation::AdmissibleSet admissible;
  BoundaryFormulas formulas;

  CORRAL_INLINE State primitive_at(const BoundaryPoint& point) const {
    const formula::ProgramView program = formulas.programs(point.program);
    double registers[formula::register_count];
    registers[formula::time_input] = formulas.time;
    for (int i = 0; i < State::size; ++i)
      registers[formula::first_primitive_input + i] = point.initial[i];
    const bool is_on_edge =
        !is_zero(Vec<double, Equation::dim>::from([&](int d) { return point.inward[d]; }));
    State values[3];
    CORRAL_ROLLED_ON_GPU
    for (int steps = 0; steps < (is_on_edge ? 3 : 1); ++steps) {
      for (int d = 0; d < Equation::dim; ++d)
        registers[formula::x_input + d] = point.position[d] + steps * point.inward[d];
      formula::run(program, registers);
      values[steps] = State::from([&](int i) { return registers[program.results[i]]; });
    }
    if (!is_on_edge) return values[0];
    return State::from([&](int i) {
      return formula::one_sided_limit([&](int steps) { return values[steps][i]; });
    });
  }

  CORRAL_INLINE BoundaryReport operator()(int item) const {
    const BoundaryPoint& point = formulas.points(item);
    const State w = primitive_at(point);
    const bool is_total = has_primitive_data(point.kind);
    const State u = equation.to_conserved(State::from(
        [&](int i) { return is_total && i > 0 && i < State::size - 1 ? 0 * w[i] : w[i]; }));
    for (int i = 0; i < State::size; ++i)
      formulas.states(point.index * State::size + i) = is_total ? w[i] : u[i];

    BoundaryReport report;
    if (!is_physical<Equation>(u)) report.first_fault = item;
    if (!gives_state(point.kind)) return report;
    const auto quantities = all_quantities<Equation>(admissible, u);
    for (int q = 0; q < quantities.size; ++q) report.lowest[q] = report.highest[q] = quantities[q];
    PrimitiveOf<Equation, double> primitive;
    equation.set_primitive(primitive, u);
    report.speed = equation.signal_speed(primitive);
    return report;
  }
};

}  // namespace corral
