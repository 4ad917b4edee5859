#include "src/cli/run_driver.hpp"

#include <fmt/format.h>

#include <chrono>
#include <csignal>

#include "src/base/errors.hpp"
#include "src/cli/console.hpp"
#include "src/cli/describe.hpp"
#include "src/cli/progress.hpp"

namespace corral {
namespace {

const auto program_start = std::chrono::steady_clock::now();

volatile std::sig_atomic_t is_interrupted = 0;

/// The first signal lets the step finish. A second SIGINT kills the process; launchers and batch
/// systems repeat the others by themselves.
void on_signal(int number) {
  is_interrupted = 1;
  if (number == SIGINT) std::signal(number, SIG_DFL);
}

bool is_overdue(const TimeSettings& time) {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - program_start;
  return time.wall_limit && elapsed.count() > *time.wall_limit;
}

void print_start(const Simulation& simulation, const std::filesystem::path& folder,
                 const RunStart& start) {
  const Statistics& statistics = simulation.statistics();
  print_opening(simulation);
  say("  output        {}\n", folder.string());
  if (!start.archive.empty()) {
    say("                earlier results {} {}\n",
        start.is_resumed ? "are kept in" : "were moved to", (folder / start.archive).string());
  }
  if (start.is_resumed && simulation.setup().time.method.is_steady) {
    say("  resumed       after iteration {}\n", statistics.steps);
  } else if (start.is_resumed) {
    say("  resumed       at t = {:.6g}, after step {}\n", statistics.time, statistics.steps);
  }
}

}  // namespace

void catch_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU})
    std::signal(number, on_signal);
  // Under nohup it is ignored, and stays so.
  struct sigaction hangup = {};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) std::signal(SIGHUP, on_signal);
  // A limit on the size of files, or a pipe with no reader, must show as a failed write.
  for (const int number : {SIGXFSZ, SIGPIPE}) std::signal(number, SIG_IGN);
}

void enable_output_for_plot(Case& setup, const RunArguments& arguments) {
  if (arguments.plots && (!setup.output.writes_csv || !setup.space.scheme->has_lattice_points))
    setup.output.writes_vtu = true;
}

void drive_run(Simulation& simulation, const OutputFolder& folder, RunStart start,
               const RunArguments& arguments) {
  const TimeSettings& time = simulation.setup().time;
  std::optional<Progress> progress;
  if (!arguments.is_quiet) {
    print_start(simulation, folder.path(), start);
    progress.emplace(simulation);
  }
  const auto observer = [&](const Statistics& statistics) -> std::optional<Ending> {
    if (progress) progress->update(statistics);
    if (is_interrupted != 0) return Ending::signal;
    return is_overdue(time) ? std::optional(Ending::wall_limit) : std::nullopt;
  };
  const Outcome outcome = run_to_folder(simulation, folder, std::move(start), observer);
  progress.reset();
  if (!arguments.is_quiet) {
    print_closing(simulation, outcome);
    for (const std::string& warning : warnings_of_steps(simulation)) warn(warning);
  }

  const std::string last_state =
      fmt::format("The last good state, at {} {:.6g}, is in {}",
                  time.method.is_steady ? "iteration" : "t =", simulation.statistics().time,
                  folder.path().string());
  if (outcome.ending == Ending::failure) throw SimulationError(outcome.failure + ". " + last_state);
  if (outcome.is_interrupted()) {
    throw std::runtime_error(
        fmt::format("interrupted{}. {}; \"corral resume\" goes on from its checkpoint",
                    outcome.ending == Ending::wall_limit ? " at time.wall_limit" : "", last_state));
  }
  plot_if_asked(folder, arguments);
  if (time.method.is_steady) require_steady_state(simulation, folder);
}

void require_steady_state(const Simulation& simulation, const OutputFolder& folder) {
  if (simulation.has_converged()) return;
  throw SimulationError(fmt::format(
      "no steady state after {} iterations: the residual is {:.1e}. The last state is in {}; "
      "\"corral resume\" goes on with a higher time.max_steps",
      simulation.statistics().steps, simulation.statistics().steady.relative(),
      folder.path().string()));
}

void plot_if_asked(const OutputFolder& folder, const RunArguments& arguments) {
  if (!arguments.plots || !ranks::is_root()) return;
  PlotArguments plotting;
  plotting.folders = {folder.path().string()};
  const std::string picture = plot_command(plotting);
  if (!arguments.is_quiet) say("  picture       {}\n", picture);
}

}  // namespace corral
