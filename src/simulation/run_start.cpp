#include "src/simulation/run_start.hpp"

#include <fmt/format.h>

#include <set>

#include "src/base/errors.hpp"
#include "src/io/output_file.hpp"
#include "src/parallel/ranks.hpp"
#include "src/simulation/history.hpp"

namespace corral {
namespace {

namespace fs = std::filesystem;

/// It is read now, as it may change or go while the run lasts.
std::string read_mesh_bytes(const Case& setup) {
  std::string bytes;
  if (!setup.mesh.file.empty()) ranks::on_root([&] { bytes = read_bytes(setup.mesh.file); });
  return bytes;
}

/// Whether the files are of the frames from `first` on, with no gap. Others are not the run's own.
bool follow_on(std::size_t first, const std::vector<std::string>& files) {
  std::set<std::size_t> indices;
  for (const std::string& file : files) indices.insert(*frame_of(file));
  return *indices.rbegin() + 1 == first + indices.size();
}

}  // namespace

RunStart begin_run(const Simulation& simulation, const OutputFolder& folder) {
  RunStart start;
  start.mesh_bytes = read_mesh_bytes(simulation.setup());
  start.archive = folder.move_results_aside();
  return start;
}

RunStart resume_run(Simulation& simulation, const OutputFolder& folder,
                    const Checkpoint& checkpoint) {
  const Case& setup = simulation.setup();
  RunStart start{read_mesh_bytes(setup),
                 true,
                 beside_mesh_copy(checkpoint.case_text(), setup.mesh.file) !=
                     beside_mesh_copy(setup.as_run, setup.mesh.file),
                 checkpoint.restore(simulation),
                 {}};
  const Statistics& statistics = simulation.statistics();
  if (statistics.time > setup.time.end) {
    throw InputError(fmt::format("{}: time.end: is {}, but the checkpoint is already at t = {}",
                                 checkpoint.path().string(), setup.time.end, statistics.time));
  }

  const bool has_last_state = folder.has_last_state();
  bool loses_results = false;
  ranks::on_root([&] {
    const fs::path earlier = folder.path() / "case.toml";
    const bool is_same = fs::exists(earlier) && is_same_run(setup.as_run, read_bytes(earlier));
    const bool has_rows = has_later_rows(folder.path() / "history.csv", statistics.steps);
    const std::vector<std::string> later = frame_files(folder.path(), start.frames.size());
    const bool has_frames = !later.empty();
    const bool repeats_them =
        is_same &&
        (!has_frames || (setup.output.writes_vtu && follow_on(start.frames.size(), later)));
    // A last state is written again only by a run that has no step left to take.
    loses_results = has_last_state ? !repeats_them || has_rows || !simulation.is_done()
                                   : !repeats_them && (has_rows || has_frames);
  });
  if (ranks::of_root(loses_results)) start.archive = folder.copy_results_aside();
  folder.remove_last_state(!start.archive.empty() || !has_last_state);
  checkpoint.set_damaged_aside();
  return start;
}

}  // namespace corral
