#pragma once

#include <deque>

#include "src/time/program.hpp"

namespace corral {

inline constexpr int max_adams_order = 4;

struct TimeMethod {
  Program program;      ///< A Runge-Kutta method; for Adams-Bashforth, the one that starts it.
  int adams_order = 0;  ///< 0 for a Runge-Kutta method.

  int registers() const { return program.registers() + adams_order; }
};

/// The weights b of u + step * sum(b du/dt), for rates at these times. Times are in steps from the
/// start of the step, which is the first.
std::vector<double> adams_weights(const std::vector<double>& times);

/// Gives the program of each step. That of Adams-Bashforth depends on the steps before it, whose
/// rates it keeps in the registers after those of the Runge-Kutta method.
class Planner {
 public:
  explicit Planner(TimeMethod method) : method_(std::move(method)), program_(method_.program) {}

  const Program& plan(double step);

  /// The step that was last planned has been taken.
  void accept();

 private:
  /// A register that holds step * du/dt at the start of a step.
  struct Rate {
    int source;
    double step;
  };

  TimeMethod method_;
  Program program_;
  Rate pending_ = {-1, 0};
  std::deque<Rate> history_;  // The newest first.
};

}  // namespace corral
