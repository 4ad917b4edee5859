#pragma once
// summary.json

#include "src/parallel/ranks.hpp"
#include "src/simulation/simulation.hpp"

namespace corral {

enum class Status { finished, failed, interrupted };

struct Outcome {
  Status status = Status::finished;
  std::string failure;
  std::vector<ErrorNorms> errors;
  ranks::Traffic traffic = {};  ///< Of this rank, while it took steps.
};

double ns_per_node_stage(const Simulation& simulation);

void write_summary(const std::filesystem::path& path, const Simulation& simulation,
                   const Outcome& outcome);

}  // namespace corral
