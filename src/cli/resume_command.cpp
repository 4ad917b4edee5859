#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/case/text_file.hpp"
#include "src/cli/console.hpp"
#include "src/cli/describe.hpp"
#include "src/cli/run_driver.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;

/// Throws unless a resumed run may change this key. Other keys change what the stored state means,
/// or the columns of history.csv.
void require_changeable(const std::string& assignment) {
  const std::vector<std::string> changeable = {
      "time.end",          "time.cfl",       "time.safety",
      "time.step",         "time.max_steps", "time.tolerance",
      "time.wall_limit",   "limiter.beta",   "limiter.max_iterations",
      "limiter.tolerance", "solver",         "output"};
  std::string key = lower_case(assignment.substr(0, assignment.find('=')));
  key.erase(std::remove(key.begin(), key.end(), ' '), key.end());
  const auto covers = [&](const std::string& name) {
    return (key + '.').rfind(name + '.', 0) == 0;
  };
  if (std::any_of(changeable.begin(), changeable.end(), covers)) return;
  throw InputError(fmt::format("--set {}: a run that is resumed can change only {}", assignment,
                               list_of(changeable, "and")));
}

/// Merges the checkpoint's warnings with those of reading its case again. Some arise only from the
/// user's original file. They are compared without their leading file and line, which differ.
std::vector<std::string> merged_warnings(std::vector<std::string> earlier,
                                         const std::vector<std::string>& later) {
  for (const std::string& warning : later) {
    const std::string cause = warning.substr(warning.find(": ") + 1);
    const auto has_cause = [&](const std::string& other) {
      return other.find(cause) != std::string::npos;
    };
    if (std::none_of(earlier.begin(), earlier.end(), has_cause)) earlier.push_back(warning);
  }
  return earlier;
}

void require_folder_of_run(const fs::path& folder) {
  if (Checkpoint::is_in(folder)) return;
  ranks::on_root([&] {
    const fs::path file = folder / "case.toml";
    std::error_code ignored;
    if (fs::exists(file, ignored) && read_text_file(file).rfind(as_run_header, 0) == 0) return;
    throw InputError(folder.string() + ": is not the output folder of a run");
  });
}

/// The case of a run that was killed before it wrote the checkpoint of its start.
Value document_to_start_again(const OutputFolder& folder) {
  const fs::path file = folder.path() / "case.toml";
  Value document;
  ranks::together(
      [&] { document = parse_document(naming_mesh_copy(read_text_file(file)), file.string()); });
  const Value* output = document.find("output");
  const bool has_interval = output != nullptr && output->find("checkpoint_interval") != nullptr;
  bool has_frames = false;
  ranks::on_root([&] { has_frames = !frame_files(folder.path(), 1).empty(); });
  if (folder.has_last_state() || ranks::of_root(has_frames) || !has_interval) {
    throw InputError(
        folder.path().string() +
        ": holds no checkpoint; a run writes them if output.checkpoint_interval is set");
  }
  return document;
}

}  // namespace

void resume_command(const CaseArguments& input, const RunArguments& arguments) {
  catch_signals();
  for (const std::string& assignment : input.overrides) require_changeable(assignment);
  require_folder_of_run(input.file);
  const OutputFolder folder(input.file);
  std::optional<Checkpoint> checkpoint;
  if (Checkpoint::is_in(folder.path())) checkpoint.emplace(folder.path());
  if (checkpoint && !checkpoint->damage().empty())
    warn(checkpoint->damage() + ", so the previous checkpoint is used");

  const Value document = checkpoint ? checkpoint->document() : document_to_start_again(folder);
  Case setup;
  ranks::together([&] { setup = read_case(document, input.overrides); });
  enable_output_for_plot(setup, arguments);
  if (checkpoint) setup.warnings = merged_warnings(checkpoint->warnings(), setup.warnings);
  if (!arguments.is_quiet) print_warnings(setup);
  Simulation simulation(std::move(setup), checkpoint.has_value());
  std::optional<RunStart> start =
      checkpoint ? resume_run(simulation, folder, *checkpoint) : begin_run(simulation, folder);
  if (start) return drive_run(simulation, folder, std::move(*start), arguments);
  if (simulation.setup().time.method.is_steady) {
    require_steady_state(simulation, folder);
    if (!arguments.is_quiet)
      say("Converged already, after {} iterations. A lower time.tolerance extends the run\n",
          simulation.statistics().steps);
  } else if (!arguments.is_quiet) {
    say("Finished already, at t = {:.6g} after {} steps. A later time.end extends the run\n",
        simulation.statistics().time, simulation.statistics().steps);
  }
  plot_if_asked(folder, arguments);
}

}  // namespace corral
