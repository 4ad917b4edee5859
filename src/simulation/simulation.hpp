#pragma once

#include "src/monitor/monitors.hpp"
#include "src/setup/meshing.hpp"
#include "src/simulation/boundary_data.hpp"
#include "src/simulation/error_norms.hpp"
#include "src/simulation/restart_state.hpp"
#include "src/simulation/solver.hpp"
#include "src/simulation/source_data.hpp"
#include "src/simulation/step_control.hpp"

namespace corral {

/// A case in progress. On several ranks, all that computes is collective.
class Simulation {
 public:
  /// Makes the mesh and the initial state. Throws InputError. If it `will_be_restored`, the run
  /// that the case starts from is not read, and need not exist any more.
  explicit Simulation(Case setup, bool will_be_restored = false);

  /// Its imported mesh has been released.
  const Case& setup() const { return setup_; }
  const MeshForecast& forecast() const { return forecast_; }
  const Mesh& mesh() const { return mesh_; }
  const Statistics& statistics() const { return statistics_; }
  const ExactSolution& exact() const { return exact_; }
  const Monitors& monitors() const { return monitors_; }
  const Readings& readings() const { return readings_; }
  std::int64_t nodes() const { return nodes_; }
  bool is_done() const;
  /// Whether a steady run has reached its tolerance.
  bool has_converged() const;
  /// The time that formulas see, which is 0 in a steady run.
  double physical_time() const { return setup_.time.method.is_steady ? 0 : statistics_.time; }

  /// Valid until the next step.
  Snapshot snapshot() const;

  /// The rows of `Monitors::surface_rows` for the present state.
  std::vector<std::vector<double>> surface(int index) const;

  /// Empty without an exact solution.
  std::vector<ErrorNorms> errors() const;

  /// The size of a step from the present state, unless a target or a limit cuts it short.
  double usual_step() const;

  /// Takes one step, which ends at `target` if it would come close or pass it. After a
  /// SimulationError the state is the last good one.
  void step_toward(double target);

  RestartState restart_state() const;

  /// The caller must then fill the `stored_arrays` too.
  void restore(const RestartState& state);
  std::vector<CellArray> stored_arrays() { return solver_.stored_arrays(); }

 private:
  void set_initial_state();
  void start();

  /// Tries one step. Returns false if it must be retried with a smaller one.
  bool attempt(double step, double end);
  bool is_stable(double step, double diffusion);
  /// The rate of diffusion in the last attempt.
  double attempted_diffusion() const;
  void iterate();
  void count_work(const StepResult& result);
  [[noreturn]] void fail(const StepResult& result, double step) const;
  void record(double step, double end, const StepResult& result, const Balance& balance);

  Case setup_;
  MeshForecast forecast_;
  Mesh mesh_;
  std::unique_ptr<Layout> layout_;
  std::int64_t nodes_;
  Solver solver_;
  DataRange range_;
  BoundaryData boundary_;
  SourceData source_;
  Monitors monitors_;
  Readings readings_;
  ExactSolution exact_;
  StepControl control_;
  Statistics statistics_;
  Variables expected_total_ = {};
  Variables largest_size_ = {};
};

}  // namespace corral
