#include <fmt/format.h>

#include <csignal>

#include "src/base/errors.hpp"
#include "src/case/text_file.hpp"
#include "src/cli/describe.hpp"
#include "src/cli/progress.hpp"
#include "src/io/output_folder.hpp"
#include "src/simulation/run.hpp"

namespace corral {
namespace {

volatile std::sig_atomic_t is_interrupted = 0;

/// The first signal lets the step finish. A second one kills the program.
void on_signal(int number) {
  is_interrupted = 1;
  std::signal(number, SIG_DFL);
}

/// A run writes its own case.toml, which must not take the place of the user's.
void protect_case_file(const std::string& file, const std::filesystem::path& folder) {
  std::error_code missing;
  if (!std::filesystem::equivalent(file, folder / "case.toml", missing)) return;
  if (read_text_file(file).rfind(as_run_header, 0) == 0) return;
  throw InputError(file +
                   ": the run would replace this file; rename it, or choose another output folder");
}

Outcome run_with_progress(Simulation& simulation, const std::filesystem::path& folder,
                          bool is_quiet) {
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
  std::optional<Progress> progress;
  if (!is_quiet) progress.emplace(simulation.setup().time);
  return run_to_folder(simulation, folder, [&](const Statistics& statistics) {
    if (progress) progress->update(statistics);
    return is_interrupted == 0;
  });
}

}  // namespace

void run_command(const CaseArguments& input, const RunArguments& arguments) {
  namespace fs = std::filesystem;
  const bool is_loud = !arguments.is_quiet;
  Case setup = load_case(input);
  if (arguments.plots && (!setup.output.writes_csv || setup.space.method != SpaceMethod::dgsem))
    setup.output.writes_vtu = true;
  if (is_loud) print_warnings(setup);
  Simulation simulation(std::move(setup));

  const fs::path folder =
      arguments.folder.value_or(fs::path("output") / fs::path(input.file).stem());
  protect_case_file(input.file, folder);
  const std::optional<fs::path> earlier = prepare_output_folder(folder);
  if (is_loud) {
    print_opening(simulation);
    fmt::print("  output        {}\n", folder.string());
    if (earlier)
      fmt::print("                earlier results were moved to {}\n", earlier->string());
  }

  const Outcome outcome = run_with_progress(simulation, folder, arguments.is_quiet);
  if (is_loud) print_closing(simulation, outcome);
  const std::string last_state = fmt::format("The last good state, at t = {:.6g}, is in {}",
                                             simulation.statistics().time, folder.string());
  if (outcome.status == Status::failed) throw SimulationError(outcome.failure + ". " + last_state);
  if (outcome.status == Status::interrupted) throw std::runtime_error("interrupted. " + last_state);

  if (!arguments.plots) return;
  const std::string picture = plot_command({{folder.string()}, {}, {}});
  if (is_loud) fmt::print("  picture       {}\n", picture);
}

}  // namespace corral
