// `corral convergence`: errors and observed orders of accuracy under uniform refinement.

#include <fmt/format.h>

#include <climits>

#include "src/base/errors.hpp"
#include "src/cli/console.hpp"
#include "src/cli/describe.hpp"
#include "src/setup/memory.hpp"

namespace corral {
namespace {

/// Halves the cell size that many times. A fixed time step and a limit on steps are scaled to
/// match.
Case refined(Case setup, int times) {
  setup.mesh.refine(times);
  if (setup.time.step) setup.time.step = std::ldexp(*setup.time.step, -times);
  if (setup.time.max_steps && !setup.time.method.is_steady) {
    setup.time.max_steps =
        static_cast<int>(std::min<double>(std::ldexp(*setup.time.max_steps, times), INT_MAX));
  }
  return setup;
}

struct Level {
  std::int64_t cells;
  std::vector<ErrorNorms> errors;
};

/// Prints the errors e of one level, and the orders log2(e_coarser / e).
void print_row(const std::vector<Level>& levels, std::size_t level, std::size_t variable) {
  if (level == 0) {
    say("\n{}\n{:>9}", levels[0].errors[variable].variable, "cells");
    for (const char* norm : {"L1", "L2", "Linf"}) say("{:>13}{:>7}", norm, "order");
    say("\n");
  }
  say("{:>9}", levels[level].cells);
  for (const auto norm : {&ErrorNorms::l1, &ErrorNorms::l2, &ErrorNorms::linf}) {
    const double error = levels[level].errors[variable].*norm;
    const double coarser = level == 0 ? 0 : levels[level - 1].errors[variable].*norm;
    const bool has_order = error > 0 && coarser > 0;
    say("{:>13.4e}{:>7}", error,
        has_order ? fmt::format("{:.2f}", std::log2(coarser / error)) : "-");
  }
  say("\n");
}

}  // namespace

void convergence_command(const CaseArguments& input, int levels) {
  const Case setup = load_case(input);
  if (!setup.exact.is_given()) {
    throw InputError(setup.file +
                     ": exact: missing; errors are measured against the table [exact]");
  }
  ranks::together([&] { require_memory(refined(setup, levels - 1)); });
  print_warnings(setup);

  std::vector<Level> results;
  bool was_limited = false;
  for (int level = 0; level < levels; ++level) {
    Simulation simulation(refined(setup, level));
    if (level == 0) print_opening(simulation);
    while (!simulation.is_done()) simulation.step_toward(setup.time.end);
    if (setup.time.method.is_steady && !simulation.has_converged()) {
      throw SimulationError(fmt::format("no steady state on {} cells after {} iterations",
                                        simulation.mesh().total_cells(),
                                        simulation.statistics().steps));
    }
    results.push_back({simulation.mesh().total_cells(), simulation.errors()});
    print_row(results, level, 0);
    const LimiterCounts& counts = simulation.statistics().counts;
    was_limited = counts.scaled_cells + counts.limited_cells > 0;
  }
  for (int variable = 1; variable < setup.equation->variables(); ++variable) {
    for (int level = 0; level < levels; ++level) print_row(results, level, variable);
  }
  if (was_limited && setup.info->is_bounded && setup.limiter.limits_inner_stages &&
      setup.time.method.adams_order == 0 && setup.time.method.implicit.nodes() == 1) {
    say("\nThe limiter acted. Bounds on inner stages cap the order at a smooth extremum; "
        "limiter.stages = \"last\" or an Adams method keeps it.\n");
  }
}

}  // namespace corral
