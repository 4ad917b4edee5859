#pragma once

#include <filesystem>

#include "src/io/snapshot.hpp"

namespace corral {

/// One time of a series.
struct Frame {
  double time;
  int pieces;  ///< One for each rank that wrote it; 0 if its files have been removed.
};

/// Writes solution_NNNNN.vtu files, and solution.pvd, which lists them with their times. Several
/// ranks write a piece each, which solution_NNNNN.pvtu joins. All of it is collective.
class VtkSeries {
 public:
  /// Lagrange cells hold the polynomials. Otherwise linear subcells join the solution points.
  /// It goes on after these frames, and removes those that followed them.
  VtkSeries(std::filesystem::path folder, bool has_lagrange_cells, std::vector<Frame> frames);

  /// Does nothing if the last frame has that time.
  void add(const Snapshot& snapshot);

  const std::vector<Frame>& frames() const { return frames_; }

 private:
  void write_list() const;

  std::filesystem::path folder_;
  bool has_lagrange_cells_;
  std::vector<Frame> frames_;
};

/// The index of the frame that a file of that name belongs to, if it is one of a series.
std::optional<std::size_t> frame_of(const std::string& name);

/// The files of frame `first` and of all later ones. The last frame comes first, and a file before
/// those that it lists, so that removing them in this order leaves a series.
std::vector<std::string> frame_files(const std::filesystem::path& folder, std::size_t first);

}  // namespace corral
