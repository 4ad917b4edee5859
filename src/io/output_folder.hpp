#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "src/io/folder_lock.hpp"

namespace corral {

inline constexpr const char* checkpoint_name = "checkpoint.h5";
inline constexpr const char* previous_checkpoint_name = "checkpoint-previous.h5";

/// Makes the folder. Throws InputError if it cannot be written.
void require_output_folder(const std::filesystem::path& folder);

/// The folder of a run, which no other run can use while this lives. Wherever a process is killed,
/// each result is in the folder or in a whole `previous-N` inside it, and summary.json is either
/// missing or true. The user's own files stay. All of it is collective.
class OutputFolder {
 public:
  /// Makes and locks it, and clears away what a killed run has left half written. Throws
  /// InputError.
  explicit OutputFolder(std::filesystem::path path);

  const std::filesystem::path& path() const { return path_; }

  /// For a new run: moves the results, if there are any, to a new previous-N, and returns its name.
  std::string move_results_aside() const;

  /// For a run that goes on: keeps the results, with the newest checkpoint, in a new previous-N
  /// too.
  std::string copy_results_aside() const;

  /// Whether a run has written its last state here.
  bool has_last_state() const;
  /// Removes the summary, the CSV files and the plots of that state.
  void remove_last_state() const;

 private:
  std::filesystem::path path_;
  std::optional<FolderLock> lock_;  // On the first rank.
};

}  // namespace corral
