#include "src/simulation/records.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "corral_build.hpp"
#include "src/io/output_file.hpp"
#include "src/simulation/runtime.hpp"

namespace corral {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::array<std::pair<const char*, std::int64_t LimiterCounts::*>, 6> limiter_counts = {{
    {"limited_stages", &LimiterCounts::limited_stages},
    {"limited_cells", &LimiterCounts::limited_cells},
    {"passes", &LimiterCounts::passes},
    {"scaled_cells", &LimiterCounts::scaled_cells},
    {"low_order_steps", &LimiterCounts::low_order_steps},
    {"low_order_fallbacks", &LimiterCounts::low_order_fallbacks},
}};

constexpr std::array<std::pair<const char*, std::int64_t SolverCounts::*>, 5> solver_counts = {{
    {"implicit_stages", &SolverCounts::stages},
    {"unconverged_stages", &SolverCounts::unconverged_stages},
    {"newton_iterations", &SolverCounts::newton_iterations},
    {"linear_iterations", &SolverCounts::linear_iterations},
    {"factorisations", &SolverCounts::factorisations},
}};

const char* name_of(Status status) {
  if (status == Status::finished) return "finished";
  return status == Status::failed ? "failed" : "interrupted";
}

const char* name_of(SpaceMethod method) {
  if (method == SpaceMethod::dgsem) return "dgsem";
  return method == SpaceMethod::dg ? "dg" : "fv";
}

}  // namespace

History::History(std::filesystem::path path, const Case& setup)
    : path_(std::move(path)),
      stream_(path_),
      variables_(setup.equation->variables()),
      quantities_(static_cast<int>(setup.quantities().size())),
      has_solver_(setup.has_solver()) {
  stream_ << "step,time,step_size";
  for (const Variable& variable : components(setup.info->conserved, setup.dim())) {
    stream_ << ",total_" << variable.name;
  }
  for (std::string quantity : setup.quantities()) {
    std::replace(quantity.begin(), quantity.end(), '-', '_');
    stream_ << ",minimum_" << quantity << ",maximum_" << quantity;
  }
  for (const auto& count : limiter_counts) stream_ << ',' << count.first;
  for (const auto& count : solver_counts) {
    if (has_solver_) stream_ << ',' << count.first;
  }
  stream_ << '\n';
  flush();
}

void History::add(const Statistics& statistics) {
  std::string row =
      fmt::format("{},{},{}", statistics.steps, statistics.time, statistics.last_step_size);
  for (int i = 0; i < variables_; ++i) row += fmt::format(",{}", statistics.balance.total.at(i));
  const StepResult& step = statistics.last_step;
  for (int q = 0; q < quantities_; ++q) {
    row += fmt::format(",{},{}", step.extrema.lowest.at(q), step.extrema.highest.at(q));
  }
  for (const auto& count : limiter_counts) row += fmt::format(",{}", step.counts.*count.second);
  for (const auto& count : solver_counts) {
    if (has_solver_) row += fmt::format(",{}", statistics.last_step_solver.*count.second);
  }
  check_written(stream_ << row << '\n', path_);
}

void History::flush() { check_written(stream_.flush(), path_); }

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
  Json summary = {{"status", name_of(outcome.status)},
                  {"time", statistics.time},
                  {"steps", statistics.steps},
                  {"retried_steps", statistics.retried_steps},
                  {"cells", simulation.mesh().owned_cells},
                  {"nodes", simulation.nodes()},
                  {"dimension", simulation.mesh().dim},
                  {"space_method", name_of(simulation.setup().space.method)},
                  {"backend", machine.backend},
                  {"ranks", 1},
                  {"threads", machine.threads},
                  {"lanes", machine.lanes},
                  {"step_seconds", statistics.step_seconds},
                  {"residual_evaluations", statistics.residual_evaluations},
                  {"ns_per_node_stage", ns_per_node_stage(simulation)},
                  {"conservation_defect", statistics.conservation_defect}};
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
  summary["solver"] = Json::object();
  for (const auto& [name, count] : solver_counts) {
    if (!simulation.setup().has_solver()) break;
    summary["solver"][name] = statistics.solver.*count;
    summary["solver"][std::string("low_order_") + name] = statistics.low_order_solver.*count;
  }
  if (outcome.status == Status::failed) summary["failure"] = outcome.failure;
  summary["version"] = CORRAL_VERSION;
  write_file(path, summary.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace corral
