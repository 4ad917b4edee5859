#include "src/io/output_folder.hpp"

#include <unistd.h>

#include <string>
#include <vector>

#include "src/base/errors.hpp"
#include "src/io/vtk_series.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;

bool is_result(const fs::path& file) {
  const std::string name = file.filename().string();
  for (const char* known :
       {"case.toml", "summary.json", "history.csv", "solution.csv", "solution.pvd", "exact.csv",
        "plot.png", "checkpoint.h5", "checkpoint-previous.h5"}) {
    if (name == known) return true;
  }
  return frame_of(name).has_value();
}

std::optional<fs::path> move_results_aside(const fs::path& folder) {
  std::vector<fs::path> results;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (is_result(entry.path())) results.push_back(entry.path());
  }
  if (results.empty()) return std::nullopt;

  fs::path aside;
  int number = 0;
  do {
    aside = folder / ("previous-" + std::to_string(++number));
  } while (fs::exists(fs::symlink_status(aside)));
  fs::create_directory(aside);
  for (const fs::path& file : results) fs::rename(file, aside / file.filename());
  return aside;
}

InputError unusable(const fs::path& folder, const std::system_error& error) {
  return InputError{folder.string() +
                    ": cannot be used as the output folder: " + error.code().message()};
}

}  // namespace

void require_output_folder(const fs::path& folder) {
  try {
    fs::create_directories(folder);
    if (access(folder.c_str(), W_OK) != 0) throw std::system_error(errno, std::generic_category());
  } catch (const std::system_error& error) {
    throw unusable(folder, error);
  }
}

std::optional<fs::path> prepare_output_folder(const fs::path& folder) {
  require_output_folder(folder);
  try {
    return move_results_aside(folder);
  } catch (const std::system_error& error) {
    throw unusable(folder, error);
  }
}

}  // namespace corral
