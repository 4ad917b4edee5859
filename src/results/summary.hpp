#pragma once
// summary.json

#include "src/parallel/ranks.hpp"
#include "src/simulation/simulation.hpp"

namespace corral {

enum class Ending { end, tolerance, max_steps, wall_limit, signal, failure };

struct Outcome {
  Ending ending = Ending::end;
  std::string failure;
  std::vector<ErrorNorms> errors;
  ranks::Traffic traffic = {};  ///< Of this rank, while it took steps.
  /// The GPU of each rank, among those that it sees, if Corral has placed them.
  std::vector<int> devices;
  bool is_short_of_tolerance = false;  ///< A steady run has used up its iterations.

  bool is_finished() const { return ending <= Ending::max_steps && !is_short_of_tolerance; }
  bool is_interrupted() const { return ending == Ending::wall_limit || ending == Ending::signal; }
};

/// Warnings about the steps so far. Those about the case are in `Case::warnings`.
std::vector<std::string> warnings_of_steps(const Simulation& simulation);

/// The wall time of the steps in nanoseconds, per node and evaluation of du/dt.
double ns_per_node_stage(const Simulation& simulation);

void write_summary(const std::filesystem::path& path, const Simulation& simulation,
                   const Outcome& outcome);

}  // namespace corral
