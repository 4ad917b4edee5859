#pragma once

#include <chrono>

#include "src/simulation/simulation.hpp"

namespace corral {

/// Shows the progress of a run: as a bar on a terminal, and otherwise as an occasional line.
class Progress {
 public:
  explicit Progress(const Simulation& simulation);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void update(const Statistics& statistics);

 private:
  void show_iteration(const Statistics& statistics) const;

  const Simulation& simulation_;
  const TimeSettings& settings_;
  double initial_fraction_;  // The fraction that was done before the run was resumed.
  bool is_terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double shown_seconds_ = 0;
  int shown_tenths_ = 0;
};

}  // namespace corral
