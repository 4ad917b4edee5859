#include "src/simulation/run.hpp"

#include "src/base/errors.hpp"
#include "src/io/csv.hpp"
#include "src/io/output_file.hpp"
#include "src/io/vtk_series.hpp"

namespace corral {
namespace {

/// The time of output `index`. One that is the end but for round-off becomes the end.
double output_time(const Case& setup, int index) {
  const std::optional<double>& interval = setup.output.interval;
  if (!interval || (index + 1e-9) * *interval >= setup.time.end) return setup.time.end;
  return index * *interval;
}

Status advance(Simulation& simulation, VtkSeries& series, History& history,
               const StepObserver& observer) {
  const Case& setup = simulation.setup();
  const Statistics& statistics = simulation.statistics();
  double flushed_at = 0;
  for (int output = 1; !simulation.is_done();) {
    simulation.step_toward(output_time(setup, output));
    history.add(statistics);
    if (statistics.step_seconds > flushed_at + 1) {
      history.flush();
      flushed_at = statistics.step_seconds;
    }
    if (statistics.time == output_time(setup, output)) {
      if (setup.output.writes_vtu) series.add(simulation.snapshot());
      ++output;
    }
    if (!observer(statistics) && !simulation.is_done()) return Status::interrupted;
  }
  return Status::finished;
}

}  // namespace

Outcome run_to_folder(Simulation& simulation, const std::filesystem::path& folder,
                      const StepObserver& observer) {
  const OutputSettings& output = simulation.setup().output;
  write_file(folder / "case.toml", simulation.setup().as_run);
  History history(folder / "history.csv", simulation.setup());
  VtkSeries series(folder, output.has_lagrange_cells);
  if (output.writes_vtu) series.add(simulation.snapshot());

  Outcome outcome;
  try {
    outcome.status = advance(simulation, series, history, observer);
  } catch (const SimulationError& error) {
    outcome = {Status::failed, error.what(), {}};
  }
  history.flush();

  const Snapshot last = simulation.snapshot();
  if (output.writes_vtu || (outcome.status != Status::finished && !output.writes_csv)) {
    series.add(last);
  }
  if (output.writes_csv) write_solution_csv(folder / "solution.csv", last);
  if (simulation.exact() && last.mesh.dim == 1 && (output.writes_vtu || output.writes_csv)) {
    write_profile_csv(folder / "exact.csv", last,
                      [&](Point point) { return simulation.exact()(point, last.time); });
  }
  outcome.errors = simulation.errors();
  write_summary(folder / "summary.json", simulation, outcome);
  return outcome;
}

}  // namespace corral
