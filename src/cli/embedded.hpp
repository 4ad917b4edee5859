#pragma once
// Files that the build puts into the program, so that it works from any folder.

#include <string_view>
#include <vector>

namespace corral {

struct EmbeddedFile {
  std::string_view name;  ///< Without folder or extension.
  std::string_view text;
};

const std::vector<EmbeddedFile>& embedded_examples();
const std::vector<EmbeddedFile>& embedded_benchmark();

/// The Python modules of the plotter, each after those that it imports.
const std::vector<EmbeddedFile>& embedded_plotter();
const std::vector<EmbeddedFile>& embedded_roofline_plotter();

}  // namespace corral
