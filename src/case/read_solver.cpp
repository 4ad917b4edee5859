// The table [solver].

#include <fmt/format.h>

#include "src/case/reader.hpp"

namespace corral {

namespace {

/// The error of a step grows with its length, so the default tolerance of its equation does too: as
/// the square of the CFL number, from 1 up to this.
constexpr double short_step_tolerance = 1e-6;
constexpr double long_step_cfl = 10;
/// A step that follows its error solves its stages to this part of that error.
constexpr double solver_share_of_error = 0.03;
/// Up to this CFL number, the multigrid costs more than the iterations that it saves.
constexpr double multilevel_cfl = 20;

std::string default_newton_tolerance(const TimeSettings& time) {
  return fmt::format(
      "{:.1g}", time.follows_error
                    ? solver_share_of_error * time.tolerance
                    : short_step_tolerance * std::pow(std::clamp(time.cfl, 1.0, long_step_cfl), 2));
}

}  // namespace

/// An explicit run checks the table and needs none of it, so that one case serves every method.
void read_solver(Reader& reader) {
  if (!reader.result.has_solver() && reader.document.find("solver") == nullptr) return;
  Section& section = reader.open("solver", solver_keys());
  const TimeSettings& time = reader.result.time;
  const auto tolerance = [&](const Entry& entry) {
    if (entry.number_at_least(0) >= 1) entry.fail("is relative, and must be below 1");
    return entry.number();
  };
  NewtonSettings& solver = reader.result.solver;
  solver.tolerance = tolerance(section.get("newton_tolerance", default_newton_tolerance(time)));
  solver.iterations = section.get("newton_iterations").integer(1, max_iteration_count);
  solver.linear_tolerance = tolerance(section.get("linear_tolerance"));
  solver.linear_iterations = section.get("linear_iterations").integer(1, max_iteration_count);
  solver.preconditioner =
      section
          .get("preconditioner", time.cfl > 0 && time.cfl <= multilevel_cfl ? "ilu" : "multilevel")
          .choice(preconditioners());
  solver.restart =
      section.get("restart", solver.preconditioner == PreconditionerKind::none ? "16" : "24")
          .integer(1, max_restart);
  solver.has_single_blocks = section.get("precision").choice(block_precisions());
}

}  // namespace corral
