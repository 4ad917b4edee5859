#pragma once

#include <memory>

#include "kernels/space/boundary_point.hpp"
#include "kernels/space/step_survey.hpp"
#include "src/monitor/plan.hpp"
#include "src/space/equation.hpp"
#include "src/space/layout.hpp"
#include "src/space/source_settings.hpp"
#include "src/space/viscous_settings.hpp"
#include "src/time/steady_control.hpp"
#include "src/time/step_result.hpp"
#include "src/time/step_settings.hpp"

namespace corral {

struct SolverSettings {
  StepSettings steps;
  std::vector<BoundaryKind> boundaries;  ///< One for each of the mesh's boundary names.
  SourceSettings source;
  std::vector<int> vectors = {};  ///< Where each vector begins among the conserved variables.
  std::optional<ViscousSettings> viscous = {};
};

/// An array on the device, with `width` numbers for each cell.
struct CellArray {
  using Reader = std::function<double(int cell, int i)>;

  std::string name;
  int width;
  std::function<Reader()> reader;  ///< Valid until the next attempt.
  std::function<void(const Reader&)> write;
};

/// Owns all data on the device and advances it in time, behind a header that needs no Kokkos.
class Solver {
 public:
  Solver(const Equation& equation, Layout& layout, const SolverSettings& settings);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /// Sets the state; `start` must follow, once the admissible set is known.
  void write(const CellFunction& values);
  Extrema start(const Limits& limits);

  /// The typical sizes of the variables, by which the limiter measures. `start` sets them.
  Variables scales() const;
  void set_scales(const Variables& scales);

  /// Sets the prescribed conserved states, indexed [boundary face][point][variable].
  void set_boundary(const std::vector<double>& states);
  /// Names the points whose states `update_boundary` evaluates, and their programs.
  void set_boundary_formulas(const std::vector<BoundaryPoint>& points,
                             const std::vector<formula::Program>& programs);
  BoundaryReport update_boundary(double time);

  /// Sets a source that never changes.
  void set_source(const CellFunction& source);

  // These need a source with a program. See FormulaSource.
  void set_source_time(SourceTime time);
  std::pair<double, double> source_range(double u, double time);
  /// Of the last attempt, or else of the state, whose source is then evaluated too.
  SourceRates source_rates(bool of_attempt, double time, const Limits& limits);
  std::optional<BadSource> take_source_fault();

  void set_monitors(const Layout& layout, const MonitorPlan& plan);
  /// Of the state, which that step has led to.
  MonitorSums measure(double time, double step) const;
  SurfaceValues along_surface(int surface) const;

  /// Allocates what only steps need, unless that has been done. `attempt` needs it.
  void prepare();

  /// Computes a step, which `accept` then makes the state.
  StepResult attempt(double time, double step, const SetForcing& forcing);
  void accept();

  /// The step sizes in the history of an Adams method, the newest first.
  std::vector<double> past_steps() const;
  void set_past_steps(const std::vector<double>& steps);

  /// Null unless the method is steady.
  SteadyControl* steady_control() const;
  bool keeps_total(int variable) const;

  /// The state and the right-hand sides of that history: the device data that a checkpoint stores.
  std::vector<CellArray> stored_arrays();

  Balance balance() const;
  Balance attempted_balance() const;

  /// Of the last attempt, or else of the state.
  Diffusion diffusion(bool of_attempt) const;

  Survey survey() const;
  Survey attempted_survey(const Limits& limits) const;

  /// Both are valid until the next attempt.
  CellFunction values() const;
  CellFunction attempted_values() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace corral
