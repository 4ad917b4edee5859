#include "src/results/summary.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "corral_build.hpp"
#include "src/base/encoding.hpp"
#include "src/case/columns.hpp"
#include "src/io/output_file.hpp"
#include "src/parallel/runtime.hpp"

namespace corral {
namespace {

using Json = nlohmann::ordered_json;

/// One survey alone may have met a shock that enters a cell.
constexpr int least_unstable_surveys = 2;

const char* status_of(const Outcome& outcome) {
  if (outcome.is_finished()) return "finished";
  return outcome.is_interrupted() ? "interrupted" : "failed";
}

const char* name_of(Ending ending) {
  constexpr std::array<const char*, 6> names = {"end",        "tolerance", "max_steps",
                                                "wall_limit", "signal",    "failure"};
  return names.at(static_cast<std::size_t>(ending));
}

void add_monitors(const Simulation& simulation, Json& summary) {
  const Case& setup = simulation.setup();
  auto value = simulation.readings().loads.begin();
  for (const MonitorSettings::Boundary& boundary : setup.monitor.boundaries) {
    Json& load = summary["boundaries"][as_valid_utf8(boundary.name)];
    for (const std::string& column : load_columns(setup)) {
      if (const std::string vector = vector_of_column(column); !vector.empty()) {
        load[vector].push_back(*value++);
      } else {
        load[column] = *value++;
      }
    }
  }
  value = simulation.readings().integrals.begin();
  for (const MonitorSettings::Integral& integral : setup.monitor.integrals)
    summary["integrals"][as_valid_utf8(integral.name)] = *value++;

  const std::optional<Variables>& stream = simulation.monitors().free_stream();
  if (!stream || setup.monitor.boundaries.empty()) return;
  const double* next = stream->data();
  for (const Variable& variable : setup.info->primitive) {
    const int count = variable.is_vector ? setup.dim() : 1;
    summary["free_stream"][variable.name] =
        variable.is_vector ? Json(std::vector<double>(next, next + count)) : Json(*next);
    next += count;
  }
}

}  // namespace

std::vector<std::string> warnings_of_steps(const Simulation& simulation) {
  const Statistics& statistics = simulation.statistics();
  std::vector<std::string> warnings;
  const Case& setup = simulation.setup();
  if (statistics.solver.unconverged_stages > 0) {
    // Without a limiter, nothing bounds the error of such a stage.
    warnings.push_back(fmt::format(
        "{} of {} stages did not converge{}. Try a smaller step, more solver.newton_iterations{}",
        statistics.solver.unconverged_stages, statistics.solver.stages,
        setup.limiter.mode == LimiterMode::off
            ? " and the limiter is off, so the result may be far from the scheme's"
            : ", so the result may be wrong although it is admissible",
        setup.space.captures_shocks() ? ", or for a steady state time.method = \"steady\""
                                      : ", or shock capturing"));
  }
  if (setup.time.method.is_steady && simulation.is_done() && !simulation.has_converged()) {
    warnings.push_back(fmt::format(
        "the residual is {:.1e} after {} iterations, short of time.tolerance = {}, so this is no "
        "steady state. If history.csv shows it falling, resume with more time.max_steps. If not, "
        "the "
        "flow may have none: try a run in time",
        statistics.steady.relative(), statistics.steps, setup.time.tolerance));
  }
  if (statistics.unstable_surveys >= least_unstable_surveys) {
    warnings.push_back(fmt::format(
        "the time step was unstable in {} of the {} steps that were tested, so the result may be "
        "wrong although it is admissible. Try a smaller step, or time.cfl = \"auto\"",
        statistics.unstable_surveys, statistics.steps / survey_interval));
  }
  if (statistics.stiff_steps > 0) {
    warnings.push_back(
        fmt::format("time.step was too long for the source in {} steps, so the result may be wrong "
                    "although it is admissible. Try a smaller step; a fast decay can take an "
                    "implicit method instead",
                    statistics.stiff_steps));
  }
  if (statistics.counts.cut_sources > 0) {
    warnings.push_back(
        fmt::format("the limiter cut the source {} times to keep a cell admissible, so the result "
                    "there does not solve the equation as given. If the source should not empty a "
                    "cell, try a smaller step",
                    statistics.counts.cut_sources));
  }
  auto value = simulation.readings().integrals.begin();
  for (const MonitorSettings::Integral& integral : simulation.setup().monitor.integrals) {
    if (!std::isfinite(*value++))
      warnings.push_back(integral.formula.origin() +
                         ": is not finite at every point of the last state");
  }
  return warnings;
}

double ns_per_node_stage(const Simulation& simulation) {
  const Statistics& statistics = simulation.statistics();
  if (statistics.residual_evaluations == 0) return 0;
  return 1e9 * statistics.step_seconds / static_cast<double>(simulation.nodes()) /
         static_cast<double>(statistics.residual_evaluations);
}

void write_summary(const std::filesystem::path& path, const Simulation& simulation,
                   const Outcome& outcome) {
  const Statistics& statistics = simulation.statistics();
  const Platform machine = platform();
  Json summary = {{"status", status_of(outcome)},
                  {"stopped_by", name_of(outcome.ending)},
                  {"time", statistics.time},
                  {"steps", statistics.steps},
                  {"retried_steps", statistics.retried_steps},
                  {"cells", simulation.mesh().total_cells()},
                  {"nodes", simulation.nodes()},
                  {"dimension", simulation.mesh().dim},
                  {"space_method", simulation.setup().space.scheme->name},
                  {"backend", machine.backend},
                  {"ranks", ranks::launched()},
                  {"threads", machine.threads},
                  {"lanes", machine.lanes},
                  {"step_seconds", statistics.step_seconds},
                  {"residual_evaluations", statistics.residual_evaluations},
                  {"ns_per_node_stage", ns_per_node_stage(simulation)},
                  {"conservation_defect", statistics.conservation_defect}};
  if (simulation.setup().time.method.is_steady) {
    summary["residual"] = statistics.steady.relative();
    summary["blended_cells"] = statistics.steady.blended_cells;
  }
  const std::vector<std::string> quantities = simulation.setup().quantities();
  for (std::size_t q = 0; q < quantities.size(); ++q) {
    summary["minimum"][quantities[q]] = statistics.extrema.lowest.at(q);
    summary["maximum"][quantities[q]] = statistics.extrema.highest.at(q);
  }
  summary["errors"] = Json::object();
  for (const ErrorNorms& norms : outcome.errors) {
    summary["errors"][norms.variable] = {{"l1", norms.l1}, {"l2", norms.l2}, {"linf", norms.linf}};
  }
  for (const auto& [name, count] : limiter_counts)
    summary["limiter"][name] = statistics.counts.*count;
  if (simulation.setup().source.exist())
    summary["limiter"]["cut_sources"] = statistics.counts.cut_sources;
  add_monitors(simulation, summary);
  summary["solver"] = Json::object();
  for (const auto& [name, count] : solver_counts) {
    if (!simulation.setup().has_solver()) break;
    summary["solver"][name] = statistics.solver.*count;
    summary["solver"][std::string("low_order_") + name] = statistics.low_order_solver.*count;
  }
  if (ranks::count() > 1) {
    summary["communication"] = {{"exchanges", outcome.traffic.exchanges},
                                {"messages", outcome.traffic.messages},
                                {"bytes", outcome.traffic.bytes},
                                {"reductions", outcome.traffic.reductions}};
  }
  if (!outcome.devices.empty()) summary["devices"] = outcome.devices;
  if (outcome.ending == Ending::failure) summary["failure"] = as_valid_utf8(outcome.failure);
  summary["warnings"] = Json::array();
  for (const auto& warnings : {simulation.setup().warnings, warnings_of_steps(simulation)}) {
    for (const std::string& warning : warnings)
      summary["warnings"].push_back(as_valid_utf8(warning));
  }
  summary["version"] = CORRAL_VERSION;
  write_file(path, summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace corral
