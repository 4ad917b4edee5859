#pragma once

#include <chrono>

#include "src/simulation/simulation.hpp"

namespace corral {

/// A bar that redraws itself on a terminal, and a plain line now and then anywhere else.
class Progress {
 public:
  Progress(const TimeSettings& settings, const Statistics& start);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void update(const Statistics& statistics);

 private:
  const TimeSettings& settings_;
  double first_part_;  // Done before the run was resumed.
  bool is_terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double shown_seconds_ = 0;
  int shown_tenths_ = 0;
};

}  // namespace corral
