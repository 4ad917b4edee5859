#include "src/results/recorded_run.hpp"

#include <utility>

#include "src/base/errors.hpp"
#include "src/io/csv.hpp"
#include "src/io/output_file.hpp"
#include "src/parallel/runtime.hpp"
#include "src/results/history.hpp"
#include "src/simulation/schedule.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;

/// history.csv is written after this many seconds of stepping, so that it can be watched without a
/// write in every step.
constexpr double history_flush_seconds = 1;

/// Reduced over the ranks after each step, so that all stop or flush if one asks to. A signal wins
/// over the wall limit, so that a batch script does not resume what someone has stopped.
struct StopRequest {
  std::optional<Ending> stop;
  bool flush;

  void join(const StopRequest& other) {
    *this = {std::max(stop, other.stop), flush || other.flush};
  }
};

std::vector<int> devices_of_ranks() {
  const std::optional<int> own = platform().device_number;
  if (!ranks::any(own.has_value())) return {};
  std::vector<double> numbers(ranks::count());
  numbers[ranks::rank()] = own.value_or(0);
  numbers = ranks::sums(numbers);
  return {numbers.begin(), numbers.end()};
}

class RecordedRun {
 public:
  RecordedRun(Simulation& simulation, const fs::path& folder, RunStart start)
      : simulation_(simulation),
        setup_(simulation.setup()),
        statistics_(simulation.statistics()),
        folder_(folder),
        start_(std::move(start)),
        series_(folder, setup_.output.has_lagrange_cells, std::move(start_.frames)) {}

  Outcome to_end(const StepObserver& observer) {
    begin();
    Outcome outcome;
    const ranks::Traffic before = ranks::traffic();
    try {
      outcome.ending = advance(observer);
    } catch (const SimulationError& error) {
      outcome.ending = Ending::failure;
      outcome.failure = error.what();
    }
    outcome.is_short_of_tolerance =
        setup_.time.method.is_steady && outcome.ending == Ending::max_steps;
    const ranks::Traffic after = ranks::traffic();
    outcome.traffic = {after.exchanges - before.exchanges, after.messages - before.messages,
                       after.bytes - before.bytes, after.reductions - before.reductions};
    // The steps before a failure are suspect, and must not displace the only checkpoint.
    const bool finished_resumed_run = start_.is_resumed && outcome.is_finished();
    if (setup_.output.checkpoint_interval || finished_resumed_run || outcome.is_interrupted() ||
        outcome.is_short_of_tolerance)
      save();
    history_->flush();
    write_last_state(outcome.is_finished());
    outcome.errors = simulation_.errors();
    outcome.devices = devices_of_ranks();
    make_records_durable();
    ranks::on_root([&] { write_summary(folder_ / "summary.json", simulation_, outcome); });
    return outcome;
  }

 private:
  /// case.toml is replaced only once all that is left in the folder belongs to the new case.
  /// Changed keys go into a checkpoint at once, or resuming after a kill would bring the old ones
  /// back.
  void begin() {
    if (start_.is_resumed) history_.emplace(folder_, simulation_);
    ranks::on_root([&] {
      if (!setup_.mesh.file.empty())
        write_file_if_changed(folder_ / mesh_copy_name, start_.mesh_bytes);
      write_file(folder_ / "case.toml", beside_mesh_copy(setup_.as_run, setup_.mesh.file));
    });
    if (!start_.is_resumed) history_.emplace(folder_, simulation_);
    if (statistics_.steps == 0 && setup_.output.writes_vtu) series_.add(simulation_.snapshot());
    if (start_.is_resumed) saved_steps_ = statistics_.steps;
    if (start_.is_resumed || setup_.output.checkpoint_interval) save(start_.has_new_keys);
  }

  Ending advance(const StepObserver& observer) {
    const std::optional<double>& interval = setup_.output.checkpoint_interval;
    double flushed_at = statistics_.step_seconds;
    while (!simulation_.is_done()) {
      const double start = statistics_.time;
      const double target = next_output(setup_, start);
      simulation_.step_toward(target);
      history_->add();
      if (statistics_.time == target && setup_.output.writes_vtu)
        series_.add(simulation_.snapshot());
      // A checkpoint cuts no step short, so it does not change the result.
      if (interval && intervals_in(statistics_.time, *interval) > intervals_in(start, *interval))
        save();

      const StopRequest request = ranks::joined(StopRequest{
          observer(statistics_), statistics_.step_seconds > flushed_at + history_flush_seconds});
      if (request.stop && !simulation_.is_done()) return *request.stop;
      if (!request.flush) continue;
      history_->flush();
      flushed_at = statistics_.step_seconds;
    }
    if (simulation_.has_converged()) return Ending::tolerance;
    return statistics_.time >= setup_.time.end ? Ending::end : Ending::max_steps;
  }

  /// Syncs the history and the folder to disk, before a checkpoint or summary refers to them. The
  /// contents of the frames are synced already.
  void make_records_durable() {
    history_->make_durable();
    ranks::on_root([&] { make_durable(folder_); });
  }

  void save(bool has_new_keys = false) {
    const bool is_same_state = std::exchange(saved_steps_, statistics_.steps) == statistics_.steps;
    if (is_same_state && !has_new_keys) return;
    make_records_durable();
    write_checkpoint(folder_, simulation_, start_.mesh_bytes, series_.frames(), !is_same_state);
  }

  void write_surface(int index) {
    const std::vector<std::vector<double>> rows = simulation_.surface(index);
    ranks::on_root([&] {
      std::string text = csv_heading(simulation_.monitors().surface_columns());
      for (const std::vector<double>& row : rows) append_csv_row(text, row);
      write_file(folder_ / surface_file_name(setup_.monitor.boundaries[index].name), text);
    });
  }

  void write_last_state(bool is_finished) {
    const OutputSettings& output = setup_.output;
    const Snapshot last = simulation_.snapshot();
    if (output.writes_vtu || (!is_finished && !output.writes_csv)) series_.add(last);
    if (output.writes_csv) write_solution_csv(folder_ / "solution.csv", last);
    const bool has_checkpoint = saved_steps_ == statistics_.steps;
    if ((output.writes_vtu || output.writes_csv) && !has_checkpoint)
      write_last_state_file(folder_, simulation_);
    for (int index = 0; index < static_cast<int>(setup_.monitor.boundaries.size()); ++index)
      write_surface(index);
    if (!simulation_.exact() || last.mesh.dim > 1 || !(output.writes_vtu || output.writes_csv))
      return;
    ranks::on_root([&] {
      write_profile_csv(folder_ / "exact.csv", last, [&](Position point) {
        return simulation_.exact()(point, simulation_.physical_time());
      });
    });
  }

  Simulation& simulation_;
  const Case& setup_;
  const Statistics& statistics_;
  fs::path folder_;
  RunStart start_;
  VtkSeries series_;
  std::optional<History> history_;
  std::int64_t saved_steps_ = -1;
};

}  // namespace

Outcome run_to_folder(Simulation& simulation, const OutputFolder& folder, RunStart start,
                      const StepObserver& observer) {
  return RecordedRun(simulation, folder.path(), std::move(start)).to_end(observer);
}

}  // namespace corral
