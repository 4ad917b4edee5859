#include "src/results/history.hpp"

#include <fmt/format.h>

#include "src/case/columns.hpp"
#include "src/io/csv.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

std::vector<std::string> probe_columns(const Case& setup) {
  std::vector<std::string> columns = {"time", "probe"};
  columns.insert(columns.end(), axis_names.begin(), axis_names.begin() + setup.dim());
  for (const Variable& variable : components(setup.info->primitive, setup.dim()))
    columns.push_back(variable.name);
  return columns;
}

std::string probe_rows(const Simulation& simulation) {
  const Case& setup = simulation.setup();
  std::string rows;
  for (std::size_t probe = 0; probe < setup.monitor.probes.size(); ++probe) {
    rows += fmt::format("{},{}", simulation.statistics().time, probe);
    for (int axis = 0; axis < setup.dim(); ++axis)
      rows += fmt::format(",{}", setup.monitor.probes[probe].position[axis]);
    const double* state = &simulation.readings().probes.at(probe * max_variables);
    rows += fmt::format(",{}\n", fmt::join(state, state + setup.equation->variables(), ","));
  }
  return rows;
}

std::string row_of(const Simulation& simulation) {
  const Case& setup = simulation.setup();
  const Statistics& statistics = simulation.statistics();
  std::string row =
      fmt::format("{},{},{}", statistics.steps, statistics.time, statistics.last_step_size);
  for (int i = 0; i < setup.equation->variables(); ++i)
    row += fmt::format(",{}", statistics.balance.total.at(i));
  const StepResult& step = statistics.last_step;
  for (std::size_t q = 0, count = setup.quantities().size(); q < count; ++q)
    row += fmt::format(",{},{}", step.extrema.lowest.at(q), step.extrema.highest.at(q));
  for (const auto& count : limiter_counts) row += fmt::format(",{}", step.counts.*count.second);
  for (const auto& count : solver_counts) {
    if (setup.has_solver()) row += fmt::format(",{}", statistics.last_step_solver.*count.second);
  }
  if (setup.time.method.is_steady) row += fmt::format(",{}", statistics.steady.relative());
  for (const double value : simulation.readings().loads) row += fmt::format(",{}", value);
  for (const double value : simulation.readings().integrals) row += fmt::format(",{}", value);
  return row + '\n';
}

}  // namespace

History::History(const std::filesystem::path& folder, const Simulation& simulation)
    : simulation_(simulation),
      steps_(folder / "history.csv", csv_heading(history_columns(simulation.setup())),
             simulation.statistics().steps) {
  const auto probes = static_cast<std::int64_t>(simulation.setup().monitor.probes.size());
  if (probes > 0)
    probes_.emplace(folder / "probes.csv", csv_heading(probe_columns(simulation.setup())),
                    probes * simulation.statistics().steps);
}

void History::add() {
  if (!ranks::is_root()) return;
  steps_.add(row_of(simulation_));
  if (probes_) probes_->add(probe_rows(simulation_));
}

// The history goes first, so that it tells whether either has rows beyond a checkpoint.

void History::flush() {
  steps_.flush();
  if (probes_) probes_->flush();
}

void History::make_durable() {
  steps_.make_durable();
  if (probes_) probes_->make_durable();
}

}  // namespace corral
