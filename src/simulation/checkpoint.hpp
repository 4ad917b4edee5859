#pragma once
// The format is described in docs/checkpoints.md. All of this is collective.

#include "src/io/vtk_series.hpp"
#include "src/simulation/simulation.hpp"

namespace corral {

/// Writes the checkpoints of a run.
class CheckpointWriter {
 public:
  /// Reads the mesh file now, as it may change or go while the run lasts.
  CheckpointWriter(std::filesystem::path folder, const Case& setup);

  /// Writes checkpoint.h5, and keeps the one before it as checkpoint-previous.h5.
  void write(Simulation& simulation, const std::vector<Frame>& frames) const;

 private:
  std::filesystem::path folder_;
  std::string mesh_file_;
};

/// The newest whole checkpoint of a folder.
class Checkpoint {
 public:
  static bool is_in(const std::filesystem::path& folder);

  /// Throws InputError if all are damaged, or if the newest is of a later format.
  explicit Checkpoint(const std::filesystem::path& folder);

  const std::filesystem::path& path() const { return path_; }

  /// Why a newer one was passed over; empty if none was.
  const std::string& damage() const { return damage_; }

  /// Its case. A Gmsh mesh is first written into the folder.
  Value document() const;

  /// The simulation must be of that case. Returns the frames that had been written.
  std::vector<Frame> restore(Simulation& simulation) const;

  /// Renames a damaged checkpoint, which would otherwise take this one's place as the previous.
  void set_damaged_aside() const;

 private:
  std::filesystem::path path_;
  std::string damage_;
};

}  // namespace corral
