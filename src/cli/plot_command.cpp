#include <filesystem>

#include "src/cli/commands.hpp"
#include "src/cli/python.hpp"

namespace corral {
namespace {

/// These names are among the results of src/io/output_folder.cpp.
std::string default_picture_name(const PlotArguments& arguments) {
  const bool compares = arguments.folders.size() > 1;
  const std::string prefix = compares ? "comparison-" : "";
  if (arguments.is_movie) return prefix + "movie.gif";
  if (!arguments.histories.empty()) return prefix + "history.png";
  if (!arguments.surfaces.empty()) return prefix + "surface.png";
  return compares ? "comparison.png" : "plot.png";
}

/// The path of the running program, which the plotter calls for formulas and meshes.
std::string own_program() {
  std::error_code error;
  const std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
  return error ? "corral" : path.string();
}

}  // namespace

std::string plot_command(const PlotArguments& arguments) {
  std::string picture = arguments.output;
  if (picture.empty())
    picture = std::filesystem::path(arguments.folders[0]) / default_picture_name(arguments);
  std::vector<std::string> words = {"program=" + own_program(), "output=" + picture,
                                    "field=" + arguments.field, "window=" + arguments.window,
                                    "slice=" + arguments.slice};
  for (const std::string& folder : arguments.folders) words.push_back("folder=" + folder);
  for (const std::string& column : arguments.histories) words.push_back("history=" + column);
  for (const std::string& name : arguments.surfaces) words.push_back("surface=" + name);
  if (arguments.has_mesh) words.emplace_back("mesh=true");
  if (arguments.is_movie) words.emplace_back("movie=true");
  run_python(embedded_plotter(), words);
  return picture;
}

}  // namespace corral
