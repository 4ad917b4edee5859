#include "src/io/output_folder.hpp"

#include <unistd.h>

#include <vector>

#include "src/base/errors.hpp"
#include "src/case/as_run.hpp"
#include "src/io/output_file.hpp"
#include "src/io/vtk_series.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;

enum class Kind { last_state, spare, series };

struct Result {
  std::string name;
  Kind kind;
};

/// A file comes before all that it lists or speaks of, so this is the order in which to remove
/// them.
const std::vector<Result> named_results = {{"summary.json", Kind::last_state},
                                           {"plot.png", Kind::last_state},
                                           {"comparison.png", Kind::last_state},
                                           {"solution.csv", Kind::last_state},
                                           {"exact.csv", Kind::last_state},
                                           {std::string(checkpoint_name) + ".damaged", Kind::spare},
                                           {previous_checkpoint_name, Kind::spare},
                                           {checkpoint_name, Kind::series},
                                           {"solution.pvd", Kind::series},
                                           {"history.csv", Kind::series}};

/// Where a previous-N is put together.
constexpr const char* unfinished_name = "previous.partial";

std::vector<Result> results_in(const fs::path& folder) {
  std::vector<Result> all = named_results;
  for (std::string& name : frame_files(folder, 0)) all.push_back({std::move(name), Kind::series});
  all.push_back({"case.toml", Kind::series});
  all.push_back({mesh_copy_name, Kind::series});
  const auto is_missing = [&](const Result& result) { return !fs::exists(folder / result.name); };
  all.erase(std::remove_if(all.begin(), all.end(), is_missing), all.end());
  return all;
}

/// NAME.partial or NAME.NUMBER.partial, for the name of a result.
bool is_half_written(const fs::path& file) {
  if (file.extension() != ".partial" || !fs::is_regular_file(file)) return false;
  fs::path name = file.stem();
  if (name.extension().string().find_first_not_of(".0123456789") == std::string::npos)
    name = name.stem();
  const auto is_named = [&](const Result& result) { return result.name == name; };
  return name == "case.toml" || name == mesh_copy_name || frame_of(name.string()) ||
         std::any_of(named_results.begin(), named_results.end(), is_named);
}

void clear_away_unfinished_work(const fs::path& folder) {
  if (const fs::path unfinished = folder / unfinished_name; fs::is_directory(unfinished)) {
    for (const Result& result : results_in(unfinished)) {
      if (!fs::exists(folder / result.name))
        fs::rename(unfinished / result.name, folder / result.name);
    }
    fs::remove_all(unfinished);
  }
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (is_half_written(entry.path())) files.push_back(entry.path());
  }
  for (const fs::path& file : files) fs::remove(file);
}

/// Results are replaced by renaming and never rewritten, so a second link keeps them at no cost.
/// Only the history grows in place.
void keep_in(const fs::path& aside, const fs::path& file, bool stays) {
  const fs::path kept = aside / file.filename();
  // A run that goes on has just had its mesh written beside it.
  if (file.filename() == "case.toml")
    return write_file(kept, naming_mesh_copy(read_bytes(file), stays));
  if (!stays || file.filename() != "history.csv") {
    std::error_code has_no_links;
    fs::create_hard_link(file, kept, has_no_links);
    if (!has_no_links) return;
  }
  if (!stays) return fs::rename(file, kept);
  fs::copy_file(file, kept);
  make_durable(kept);
}

/// An archive of Corral 0.1.0 names the copy of the mesh in the folder above it.
void give_archives_their_mesh(const fs::path& folder) {
  if (!fs::exists(folder / mesh_copy_name)) return;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const fs::path file = entry.path() / "case.toml";
    if (entry.path().filename().string().rfind("previous-", 0) != 0 || !fs::exists(file)) continue;
    const std::string text = read_bytes(file);
    if (naming_mesh_copy(text) == text) continue;
    if (!fs::exists(entry.path() / mesh_copy_name))
      keep_in(entry.path(), folder / mesh_copy_name, true);
    write_file(file, naming_mesh_copy(text));
  }
}

std::string set_aside(const fs::path& folder, bool stays) {
  const std::vector<Result> results = results_in(folder);
  if (results.empty()) return {};
  const fs::path unfinished = folder / unfinished_name;
  fs::create_directory(unfinished);
  for (const Result& result : results) {
    if (!stays || result.kind != Kind::spare) keep_in(unfinished, folder / result.name, stays);
  }
  make_durable(unfinished);

  std::string name;
  for (int number = 1; name.empty() || fs::exists(fs::symlink_status(folder / name)); ++number)
    name = "previous-" + std::to_string(number);
  fs::rename(unfinished, folder / name);
  make_durable(folder);
  for (const Result& result : results) {
    if (!stays) fs::remove(folder / result.name);
  }
  return name;
}

void explain_failure(const fs::path& folder, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::system_error& error) {
    throw InputError(folder.string() +
                     ": cannot be used as the output folder: " + error.code().message());
  }
}

std::string set_aside_on_root(const fs::path& folder, bool stays) {
  std::string name;
  ranks::on_root([&] { explain_failure(folder, [&] { name = set_aside(folder, stays); }); });
  return ranks::broadcast(name);
}

}  // namespace

void require_output_folder(const fs::path& folder) {
  explain_failure(folder, [&] {
    fs::create_directories(folder);
    if (access(folder.c_str(), W_OK) != 0) throw std::system_error(errno, std::generic_category());
  });
}

OutputFolder::OutputFolder(fs::path path) : path_(std::move(path)) {
  ranks::on_root([&] {
    require_output_folder(path_);
    explain_failure(path_, [&] {
      lock_.emplace(path_);
      clear_away_unfinished_work(path_);
      give_archives_their_mesh(path_);
    });
  });
}

std::string OutputFolder::move_results_aside() const { return set_aside_on_root(path_, false); }
std::string OutputFolder::copy_results_aside() const { return set_aside_on_root(path_, true); }

bool OutputFolder::has_last_state() const {
  std::error_code ignored;
  return ranks::of_root(fs::exists(path_ / "summary.json", ignored) ||
                        fs::exists(path_ / "solution.csv", ignored));
}

void OutputFolder::remove_last_state() const {
  ranks::on_root([&] {
    for (const auto& [name, kind] : named_results) {
      if (kind == Kind::last_state) fs::remove(path_ / name);
    }
    make_durable(path_);
  });
}

}  // namespace corral
