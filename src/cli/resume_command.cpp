#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/case/text_file.hpp"
#include "src/cli/attended_run.hpp"
#include "src/cli/describe.hpp"
#include "src/io/output_folder.hpp"
#include "src/simulation/checkpoint.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;

/// The others change what the stored state means, or the columns of history.csv.
void require_changeable(const std::string& assignment) {
  const std::vector<std::string> changeable = {"time.end",
                                               "time.cfl",
                                               "time.step",
                                               "time.max_steps",
                                               "time.wall_limit",
                                               "limiter.beta",
                                               "limiter.max_iterations",
                                               "limiter.tolerance",
                                               "solver",
                                               "output"};
  std::string key = lower_case(assignment.substr(0, assignment.find('=')));
  key.erase(std::remove(key.begin(), key.end(), ' '), key.end());
  const auto covers = [&](const std::string& name) {
    return (key + '.').rfind(name + '.', 0) == 0;
  };
  if (std::any_of(changeable.begin(), changeable.end(), covers)) return;
  throw InputError(fmt::format("--set {}: a run that is resumed can change only {}", assignment,
                               list_of(changeable, "and")));
}

/// A run that was killed before it wrote the checkpoint of its start has nothing to lose.
void start_again(const CaseArguments& input, const RunArguments& arguments) {
  const fs::path folder = input.file;
  const std::string file = (folder / "case.toml").string();
  std::error_code ignored;
  ranks::on_root([&] {
    if (fs::exists(file, ignored) && read_text_file(file).rfind(as_run_header, 0) == 0) return;
    throw InputError(input.file + ": is not the output folder of a run");
  });
  const bool has_results = ranks::of_root(fs::exists(folder / "summary.json", ignored) ||
                                          fs::exists(folder / "solution_00001.vtu", ignored) ||
                                          fs::exists(folder / "solution_00001.pvtu", ignored));
  if (has_results || !load_case({file, {}}).output.checkpoint_interval) {
    throw InputError(
        input.file +
        ": holds no checkpoint; a run writes them if output.checkpoint_interval is set");
  }
  Case setup = load_case({file, input.overrides});
  allow_for_plot(setup, arguments);
  Simulation simulation(std::move(setup));
  if (!arguments.is_quiet) print_opening(simulation);
  attend_run(simulation, folder, arguments);
}

}  // namespace

void resume_command(const CaseArguments& input, const RunArguments& arguments) {
  catch_signals();
  for (const std::string& assignment : input.overrides) require_changeable(assignment);
  const fs::path folder = input.file;
  if (!Checkpoint::is_in(folder)) return start_again(input, arguments);
  ranks::on_root([&] { require_output_folder(folder); });
  const Checkpoint checkpoint(folder);
  if (!checkpoint.damage().empty())
    warn(checkpoint.damage() + ", so the previous checkpoint is used");

  const Value document = checkpoint.document();
  Case setup;
  ranks::together([&] { setup = read_case(document, input.overrides); });
  allow_for_plot(setup, arguments);
  if (!arguments.is_quiet) print_warnings(setup);
  Simulation simulation(std::move(setup));
  std::vector<Frame> frames = checkpoint.restore(simulation);
  const Statistics& statistics = simulation.statistics();
  if (statistics.time > simulation.setup().time.end) {
    throw InputError(fmt::format("{}: time.end: is {}, but the checkpoint is already at t = {}",
                                 checkpoint.path().string(), simulation.setup().time.end,
                                 statistics.time));
  }

  checkpoint.set_damaged_aside();
  if (!arguments.is_quiet) {
    print_opening(simulation);
    fmt::print("  resumed       at t = {:.6g}, after step {}\n", statistics.time, statistics.steps);
  }
  attend_run(simulation, folder, arguments, std::move(frames));
}

}  // namespace corral
