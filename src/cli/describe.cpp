#include "src/cli/describe.hpp"

#include <fmt/format.h>

#include <utility>

#include "corral_build.hpp"
#include "src/base/text.hpp"
#include "src/case/columns.hpp"
#include "src/cli/console.hpp"
#include "src/parallel/runtime.hpp"
#include "src/space/scheme_info.hpp"

namespace corral {
namespace {

std::string describe_limiter(LimiterMode mode) {
  switch (mode) {
    case LimiterMode::local: return "local limiter";
    case LimiterMode::global: return "global limiter";
    case LimiterMode::off: return "no limiter";
    case LimiterMode::low_order: return "low-order scheme alone";
  }
  return {};
}

std::string describe_space(const SpaceSettings& space) {
  return fmt::format("{} of degree {}", space.scheme->title, space.degree);
}

std::string describe_step(const TimeSettings& time) {
  if (time.method.is_steady) return "Newton's method in pseudo-time";
  if (time.follows_error) return fmt::format("{} at an error of {}", time.name, time.tolerance);
  if (time.is_automatic()) return time.name + " at the automatic step";
  return time.step ? fmt::format("{} at step {}", time.name, *time.step)
                   : fmt::format("{} at CFL {}", time.name, time.cfl);
}

void print_solver(const char* title, const SolverCounts& counts) {
  if (counts.stages == 0) return;
  say("  {:<14}{} Newton and {} GMRES iterations; {} of {} stages did not converge\n", title,
      counts.newton_iterations, counts.linear_iterations, counts.unconverged_stages, counts.stages);
}

void print_monitors(const Simulation& simulation) {
  const Case& setup = simulation.setup();
  const char* title = "monitors";
  auto value = simulation.readings().loads.begin();
  for (const MonitorSettings::Boundary& boundary : setup.monitor.boundaries) {
    std::vector<std::string> parts;
    for (const std::string& column : load_columns(setup))
      parts.push_back(fmt::format("{} {:.6g}", column, *value++));
    say("  {:<14}{}: {}\n", std::exchange(title, ""), boundary.name, fmt::join(parts, ", "));
  }
  value = simulation.readings().integrals.begin();
  for (const MonitorSettings::Integral& integral : setup.monitor.integrals)
    say("  {:<14}{}: {:.6g}\n", std::exchange(title, ""), integral.name, *value++);
}

}  // namespace

Case load_case(const CaseArguments& input) {
  Case setup;
  ranks::together([&] { setup = read_case(read_document(input.file), input.overrides); });
  return setup;
}

Case embedded_case(const std::vector<EmbeddedFile>& files, std::string_view name,
                   const std::vector<std::string>& overrides) {
  for (const EmbeddedFile& file : files) {
    if (file.name == name)
      return read_case(parse_document(std::string(file.text), std::string(name) + ".toml"),
                       overrides);
  }
  throw std::logic_error(fmt::format("the program holds no case \"{}\"", name));
}

std::string describe_build() {
  const Platform machine = platform();
  std::string text = fmt::format("Corral {}\n", CORRAL_VERSION);
  const auto add = [&](const char* name, const auto& value) {
    text += fmt::format("  {:<14}{}\n", name, value);
  };
  add("back end", machine.backend);
  add("device", machine.device);
  if (machine.device_bytes > 0) add("its memory", describe_bytes(machine.device_bytes));
  add("lanes", machine.lanes);
  add("threads", machine.threads);
  add("degrees", fmt::format("{}", fmt::join(built_degrees(), ", ")));
  add("compiler", CORRAL_COMPILER);
  add("libraries", fmt::format("Kokkos {}, {}", machine.kokkos_version, CORRAL_LIBRARIES));
  return text;
}

void print_warnings(const Case& setup) {
  for (const std::string& warning : setup.warnings) warn(warning);
}

void print_opening(const Simulation& simulation) {
  const Case& setup = simulation.setup();
  const Platform machine = platform();
  say("Corral {} on {}: {}{} thread{}, {} lane{}\n", CORRAL_VERSION, machine.backend,
      ranks::launched() == 1 ? "" : fmt::format("{} ranks of ", ranks::launched()), machine.threads,
      machine.threads == 1 ? "" : "s", machine.lanes, machine.lanes == 1 ? "" : "s");
  say("  case          {}: {} in {}D, to {}\n", setup.file, setup.info->name, setup.dim(),
      setup.time.method.is_steady ? "a steady state" : fmt::format("t = {}", setup.time.end));
  say("  size          {} cells, {} nodes\n", simulation.mesh().total_cells(), simulation.nodes());
  if (simulation.forecast().splits_triangles) {
    say("                the mesh has triangles, so its cells were split into quadrilaterals for "
        "{}\n",
        setup.space.scheme->title);
  }
  if (setup.mesh.has_split_solids)
    say("                the mesh has tetrahedra or prisms, so its cells were split into "
        "hexahedra\n");
  say("  method        {}, {}, {}\n", describe_space(setup.space), describe_step(setup.time),
      describe_limiter(setup.limiter.mode));
}

void print_closing(const Simulation& simulation, const Outcome& outcome) {
  const Statistics& statistics = simulation.statistics();
  const bool is_steady = simulation.setup().time.method.is_steady;
  if (is_steady) {
    say("{} after {} iterations, in {}\n", outcome.is_finished() ? "Converged" : "Stopped",
        statistics.steps, describe_seconds(statistics.step_seconds));
    say("  residual      {:.1e}{}, after {} GMRES iterations\n", statistics.steady.relative(),
        statistics.steady.is_at_round_off ? ", which is round-off" : "",
        statistics.solver.linear_iterations);
    if (statistics.steady.blended_cells > 0)
      say("  dissipation   as much as {:.3g} cells of first order\n",
          statistics.steady.blended_cells);
  } else {
    say("{} at t = {:.6g} after {} steps, in {}\n", outcome.is_finished() ? "Finished" : "Stopped",
        statistics.time, statistics.steps, describe_seconds(statistics.step_seconds));
    say("  cost          {:.1f} ns per node and {}\n", ns_per_node_stage(simulation),
        simulation.setup().time.method.is_implicit() ? "residual" : "stage");
  }
  say("  conservation  defect {:.1e}\n", statistics.conservation_defect);
  const std::vector<std::string> quantities = simulation.setup().quantities();
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    say("  {:<14}{}: minimum {:.6g}, maximum {:.6g}\n", q == 0 ? "extrema" : "", quantities[q],
        statistics.extrema.lowest.at(q), statistics.extrema.highest.at(q));
  }
  say("  limiter       moved means in {} of {} stages; scaled {} cells\n",
      statistics.counts.limited_stages, statistics.stages, statistics.counts.scaled_cells);
  if (statistics.counts.low_order_fallbacks > 0) {
    say("                the low-order scheme gave way to the subcycled one in {} steps\n",
        statistics.counts.low_order_fallbacks);
  }
  print_solver("solver", statistics.solver);
  print_solver("low order", statistics.low_order_solver);
  if (statistics.retried_steps > 0)
    say("  retries       {} steps were taken again, shorter\n", statistics.retried_steps);
  print_monitors(simulation);
  if (outcome.errors.empty()) return;
  const ErrorNorms& first = outcome.errors[0];
  say("  error         {}: L1 {:.3e}, L2 {:.3e}, Linf {:.3e}\n", first.variable, first.l1, first.l2,
      first.linf);
}

}  // namespace corral
