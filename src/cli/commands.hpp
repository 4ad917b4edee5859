#pragma once
// The commands. Each throws InputError, SimulationError or another exception when it fails.

#include <optional>
#include <string>
#include <vector>

namespace corral {

struct CaseArguments {
  std::string file;
  std::vector<std::string> overrides;
};

struct RunArguments {
  std::optional<std::string> folder;
  bool plots = false;
  bool is_quiet = false;
};

struct PlotArguments {
  std::vector<std::string> folders;
  std::string output;  ///< Empty for plot.png in the first folder.
  std::string field;
};

struct RooflineArguments {
  std::string folder = "output/roofline";
  double seconds = 5;
};

void run_command(const CaseArguments& input, const RunArguments& arguments);

/// `input.file` is the output folder of a run.
void resume_command(const CaseArguments& input, const RunArguments& arguments);

void check_command(const CaseArguments& input);
void convergence_command(const CaseArguments& input, int levels);

/// With no file, it takes the benchmark in smooth flow.
void roofline_command(const CaseArguments& input, const RooflineArguments& arguments);

/// Returns the picture's path.
std::string plot_command(const PlotArguments& arguments);

void new_command(const std::string& example);
void info_command();

}  // namespace corral
