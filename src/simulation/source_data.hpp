#pragma once

#include "kernels/space/step_survey.hpp"
#include "src/setup/data_range.hpp"
#include "src/space/layout.hpp"

namespace corral {

class Solver;

/// The host's side of a source. It sets one that never changes; kernels evaluate any other. All of
/// it is collective, and a value that is not finite throws InputError.
class SourceData {
 public:
  SourceData(const Case& setup, Layout& layout, Solver& solver, DataRange& range);

  bool depends_on_time() const { return inputs_.has(formula::time_input); }

  /// Whether the source points out of a scalar's bounds anywhere, at the lower and at the upper
  /// one.
  std::array<bool, 2> crosses_bounds() const;

  bool depends_on_state() const { return inputs_.has_state() || setup_.source.gravity; }

  /// Sets the time of a stage, and widens a scalar's bounds for a step of that size.
  void update(double time, double step);

  /// Checks the source of the state, and returns its rates there.
  SourceRates start();
  /// The same for the stages and the end of the last attempt.
  SourceRates check_attempt(double end);

  void accept(const StepResult& result);

 private:
  void fill(int cell, CellValues& values);
  void check();
  [[noreturn]] void reject(int variable, double value, Position point, double time) const;

  const Case& setup_;
  Layout& layout_;
  Solver& solver_;
  DataRange& range_;
  std::vector<Formula> formulas_;
  formula::InputSet inputs_;
  bool is_in_kernels_;
  // The range of a scalar's source.
  double least_ = 0;
  double most_ = 0;
};

}  // namespace corral
