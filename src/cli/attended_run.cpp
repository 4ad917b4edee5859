#include "src/cli/attended_run.hpp"

#include <fmt/format.h>

#include <chrono>
#include <csignal>

#include "src/base/errors.hpp"
#include "src/cli/describe.hpp"
#include "src/cli/progress.hpp"

namespace corral {
namespace {

const auto program_start = std::chrono::steady_clock::now();

volatile std::sig_atomic_t is_interrupted = 0;

/// The first signal lets the step finish. A second SIGINT kills the program; launchers and batch
/// systems repeat the others by themselves.
void on_signal(int number) {
  is_interrupted = 1;
  if (number == SIGINT) std::signal(number, SIG_DFL);
}

bool is_overdue(const TimeSettings& time) {
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - program_start;
  return time.wall_limit && elapsed.count() > *time.wall_limit;
}

}  // namespace

void catch_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGUSR1}) std::signal(number, on_signal);
  // A limit on the size of files must show as a failed write.
  std::signal(SIGXFSZ, SIG_IGN);
}

void allow_for_plot(Case& setup, const RunArguments& arguments) {
  if (arguments.plots && (!setup.output.writes_csv || setup.space.method != SpaceMethod::dgsem))
    setup.output.writes_vtu = true;
}

void attend_run(Simulation& simulation, const std::filesystem::path& folder,
                const RunArguments& arguments, std::vector<Frame> frames) {
  const TimeSettings& time = simulation.setup().time;

  std::optional<Progress> progress;
  if (!arguments.is_quiet) progress.emplace(time, simulation.statistics());
  const auto observer = [&](const Statistics& statistics) {
    if (progress) progress->update(statistics);
    return is_interrupted == 0 && !is_overdue(time);
  };
  const Outcome outcome = run_to_folder(simulation, folder, observer, std::move(frames));
  progress.reset();

  if (!arguments.is_quiet) print_closing(simulation, outcome);
  const std::string last_state = fmt::format("The last good state, at t = {:.6g}, is in {}",
                                             simulation.statistics().time, folder.string());
  if (outcome.status == Status::failed) throw SimulationError(outcome.failure + ". " + last_state);
  if (outcome.status == Status::interrupted) {
    throw std::runtime_error(
        fmt::format("interrupted{}. {}; \"corral resume\" goes on from its checkpoint",
                    is_overdue(time) ? " at time.wall_limit" : "", last_state));
  }
  warn_of_unsolved_stages(simulation);
  if (!arguments.plots || !ranks::is_root()) return;
  const std::string picture = plot_command({{folder.string()}, {}, {}});
  if (!arguments.is_quiet) fmt::print("  picture       {}\n", picture);
}

}  // namespace corral
