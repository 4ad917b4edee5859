#include <filesystem>

#include "src/cli/commands.hpp"
#include "src/cli/python.hpp"

namespace corral {

std::string plot_command(const PlotArguments& arguments) {
  const char* name = arguments.folders.size() == 1 ? "plot.png" : "comparison.png";
  std::string picture = arguments.output.empty()
                            ? (std::filesystem::path(arguments.folders[0]) / name).string()
                            : arguments.output;
  std::vector<std::string> words = {picture, arguments.field};
  words.insert(words.end(), arguments.folders.begin(), arguments.folders.end());
  run_python(embedded_plotter(), words);
  return picture;
}

}  // namespace corral
