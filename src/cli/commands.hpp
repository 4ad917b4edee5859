#pragma once
// The commands. Each throws InputError, SimulationError or another exception when it fails.

#include <optional>
#include <string>
#include <vector>

namespace corral {

struct CaseArguments {
  std::string file;
  std::vector<std::string> overrides;  ///< KEY=VALUE, from each --set.
};

struct RunArguments {
  std::optional<std::string> folder;
  bool plots = false;
  bool is_quiet = false;
};

struct PlotArguments {
  std::vector<std::string> folders;
  std::string output;  ///< Empty for a default name in the first folder.
  std::string field;
  std::string window;
  std::string slice;
  std::vector<std::string> histories;  ///< The column of each --history.
  std::vector<std::string> surfaces;   ///< The boundary of each --surface.
  bool has_mesh = false;
  bool is_movie = false;
};

struct RooflineArguments {
  std::string folder = "output/roofline";
  double seconds = 5;  ///< The wall time after which stepping stops.
};

struct VerifyArguments {
  std::string folder = "output/verify";
  std::optional<double> nodes;  ///< Of the benchmarks.
};

void run_command(const CaseArguments& input, const RunArguments& arguments);

/// `input.file` is the output folder of a run.
void resume_command(const CaseArguments& input, const RunArguments& arguments);

void check_command(const CaseArguments& input);
/// Runs the case on `levels` successively refined meshes, and prints errors and orders.
void convergence_command(const CaseArguments& input, int levels);

/// With no case file, it measures the built-in smooth-flow benchmark.
void roofline_command(const CaseArguments& input, const RooflineArguments& arguments);

/// Checks the build against exact solutions, and measures its speed.
void verify_command(const VerifyArguments& arguments);

/// Returns the picture's path.
std::string plot_command(const PlotArguments& arguments);

/// For the plotter: writes the boundary faces of a run's mesh, or all faces, as native doubles.
/// First comes the number n of nodes along an edge. Each face then has its boundary's index (-1
/// inside), 1 if it is a wall and else 0, and x and y of its n Lobatto nodes; in 3D, x, y and z of
/// n^2.
void faces_command(const std::string& folder, bool has_inner);

/// For the plotter: evaluates a formula on the columns that come on standard input.
void evaluate_command();

/// Prints a built-in example. With no name, prints Sod's shock tube and the list of examples.
void new_command(const std::string& example);
void info_command();

}  // namespace corral
