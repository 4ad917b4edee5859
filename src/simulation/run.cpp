#include "src/simulation/run.hpp"

#include <utility>

#include "src/base/errors.hpp"
#include "src/io/csv.hpp"
#include "src/io/output_file.hpp"
#include "src/simulation/checkpoint.hpp"
#include "src/simulation/history.hpp"
#include "src/simulation/schedule.hpp"

namespace corral {
namespace {

/// What any rank wants after a step, all do.
struct Wishes {
  bool stop;
  bool flush;

  void join(const Wishes& other) { *this = {stop || other.stop, flush || other.flush}; }
};

class RecordedRun {
 public:
  RecordedRun(Simulation& simulation, const std::filesystem::path& folder,
              std::vector<Frame> frames)
      : simulation_(simulation),
        setup_(simulation.setup()),
        statistics_(simulation.statistics()),
        folder_(folder),
        history_(folder / "history.csv", setup_, statistics_.steps),
        series_(folder, setup_.output.has_lagrange_cells, std::move(frames)),
        checkpoints_(folder, setup_),
        saved_steps_(statistics_.steps > 0 ? statistics_.steps : -1) {}

  Outcome to_end(const StepObserver& observer) {
    if (statistics_.steps == 0) {
      if (setup_.output.writes_vtu) series_.add(simulation_.snapshot());
      if (setup_.output.checkpoint_interval) save();
    }
    Outcome outcome;
    const ranks::Traffic before = ranks::traffic();
    try {
      outcome.status = advance(observer);
    } catch (const SimulationError& error) {
      outcome = {Status::failed, error.what(), {}};
    }
    const ranks::Traffic after = ranks::traffic();
    outcome.traffic = {after.exchanges - before.exchanges, after.messages - before.messages,
                       after.bytes - before.bytes, after.reductions - before.reductions};
    history_.flush();
    if (setup_.output.checkpoint_interval || outcome.status == Status::interrupted) save();
    write_last_state(outcome.status);
    outcome.errors = simulation_.errors();
    ranks::on_root([&] { write_summary(folder_ / "summary.json", simulation_, outcome); });
    return outcome;
  }

 private:
  Status advance(const StepObserver& observer) {
    const std::optional<double>& interval = setup_.output.checkpoint_interval;
    double flushed_at = statistics_.step_seconds;
    while (!simulation_.is_done()) {
      const double start = statistics_.time;
      const double target = next_output(setup_, start);
      simulation_.step_toward(target);
      history_.add(statistics_);
      if (statistics_.time == target && setup_.output.writes_vtu)
        series_.add(simulation_.snapshot());
      // A checkpoint cuts no step short, so it does not change the result.
      if (interval && intervals_in(statistics_.time, *interval) > intervals_in(start, *interval))
        save();

      const Wishes wishes =
          ranks::joined(Wishes{!observer(statistics_), statistics_.step_seconds > flushed_at + 1});
      if (wishes.stop && !simulation_.is_done()) return Status::interrupted;
      if (!wishes.flush) continue;
      history_.flush();
      flushed_at = statistics_.step_seconds;
    }
    return Status::finished;
  }

  /// What a checkpoint goes on from must be on the disk before it.
  void save() {
    if (std::exchange(saved_steps_, statistics_.steps) == statistics_.steps) return;
    history_.flush();
    ranks::on_root([&] { make_durable(history_.path()); });
    checkpoints_.write(simulation_, series_.frames());
  }

  void write_last_state(Status status) {
    const OutputSettings& output = setup_.output;
    const Snapshot last = simulation_.snapshot();
    if (output.writes_vtu || (status != Status::finished && !output.writes_csv)) series_.add(last);
    if (output.writes_csv) write_solution_csv(folder_ / "solution.csv", last);
    if (!simulation_.exact() || last.mesh.dim > 1 || !(output.writes_vtu || output.writes_csv))
      return;
    ranks::on_root([&] {
      write_profile_csv(folder_ / "exact.csv", last,
                        [&](Point point) { return simulation_.exact()(point, last.time); });
    });
  }

  Simulation& simulation_;
  const Case& setup_;
  const Statistics& statistics_;
  std::filesystem::path folder_;
  History history_;
  VtkSeries series_;
  CheckpointWriter checkpoints_;
  std::int64_t saved_steps_;
};

}  // namespace

Outcome run_to_folder(Simulation& simulation, const std::filesystem::path& folder,
                      const StepObserver& observer, std::vector<Frame> frames) {
  ranks::on_root([&] { write_file(folder / "case.toml", simulation.setup().as_run); });
  return RecordedRun(simulation, folder, std::move(frames)).to_end(observer);
}

}  // namespace corral
