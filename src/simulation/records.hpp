#pragma once
// history.csv and summary.json

#include <fstream>

#include "src/simulation/simulation.hpp"

namespace corral {

/// A row for each step.
class History {
 public:
  History(std::filesystem::path path, const Case& setup);

  void add(const Statistics& statistics);
  void flush();

 private:
  std::filesystem::path path_;
  std::ofstream stream_;
  int variables_;
  int quantities_;
  bool has_solver_;
};

enum class Status { finished, failed, interrupted };

struct Outcome {
  Status status = Status::finished;
  std::string failure;
  std::vector<ErrorNorms> errors;
};

double ns_per_node_stage(const Simulation& simulation);

void write_summary(const std::filesystem::path& path, const Simulation& simulation,
                   const Outcome& outcome);

}  // namespace corral
