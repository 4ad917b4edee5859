#pragma once

#include <memory>

#include "src/equations/equation.hpp"
#include "src/space/layout.hpp"
#include "src/time/step_result.hpp"
#include "src/time/step_settings.hpp"

namespace corral {

struct SolverSettings {
  StepSettings steps;
  std::vector<BoundaryKind> boundaries;  ///< One for each of the mesh's boundary names.
  bool has_source = false;
};

/// All that lives on the device, behind a header that needs no Kokkos.
class Solver {
 public:
  Solver(const Equation& equation, Layout& layout, const SolverSettings& settings);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /// Sets the state; `start` must follow, once the domain is known.
  void write(const CellFunction& values);
  Extrema start(const Limits& limits);

  /// [boundary face][point][variable]
  void set_boundary(const std::vector<double>& states);
  void set_source(const CellFunction& source);

  /// Allocates what only steps need, unless that has been done. `attempt` needs it.
  void prepare();

  /// Computes a step, which `accept` then makes the state.
  StepResult attempt(double time, double step, const SetForcing& forcing);
  void accept();

  Balance balance() const;
  Balance attempted_balance() const;

  /// Both are valid until the next attempt.
  CellFunction values() const;
  CellFunction attempted_values() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace corral
