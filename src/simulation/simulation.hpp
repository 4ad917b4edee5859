#pragma once

#include "src/simulation/error_norms.hpp"
#include "src/simulation/forcing.hpp"
#include "src/simulation/meshing.hpp"
#include "src/simulation/solver.hpp"

namespace corral {

struct Statistics {
  double time = 0;
  std::int64_t steps = 0;
  std::int64_t retried_steps = 0;
  std::int64_t stages = 0;
  std::int64_t residual_evaluations = 0;
  double step_seconds = 0;
  double last_step_size = 0;
  StepResult last_step;  ///< Before the first, the extrema of the initial state.
  Extrema extrema;       ///< Over all stages.
  LimiterCounts counts;
  // These include the attempts that were taken again.
  SolverCounts solver;
  SolverCounts last_step_solver;
  SolverCounts low_order_solver;
  Balance balance;
  /// The largest change of a total that boundaries and sources do not explain, relative.
  double conservation_defect = 0;
};

/// All on the host that later steps depend on.
struct Standing {
  Statistics statistics;
  DataRange::Seen data;
  Variables expected_total = {};
  Variables largest_size = {};
  double step_limit = HUGE_VAL;
  std::vector<double> past_steps;  ///< Those whose rates an Adams method keeps.
};

/// A case in progress. On several ranks, all that computes is collective.
class Simulation {
 public:
  /// Makes the mesh and the initial state. Throws InputError.
  explicit Simulation(Case setup);

  /// Its imported mesh has been released.
  const Case& setup() const { return setup_; }
  const MeshForecast& forecast() const { return forecast_; }
  const Mesh& mesh() const { return mesh_; }
  const Statistics& statistics() const { return statistics_; }
  const ExactSolution& exact() const { return exact_; }
  std::int64_t nodes() const { return nodes_; }
  bool is_done() const;

  /// Valid until the next step.
  Snapshot snapshot() const;

  /// Empty without an exact solution.
  std::vector<ErrorNorms> errors() const;

  /// The size of the next step, unless a target cuts it short.
  double next_step() const;

  /// Takes one step, which ends at `target` if it would come close or pass it. After a
  /// SimulationError the state is the last good one.
  void step_toward(double target);

  Standing standing() const;

  /// The stored arrays must then be written too.
  void restore(const Standing& standing);
  std::vector<CellArray> stored_arrays() { return solver_.stored_arrays(); }

 private:
  bool attempt(double step, double end);
  void record(double step, double end, const StepResult& result, const Balance& balance);

  Case setup_;
  MeshForecast forecast_;
  Mesh mesh_;
  std::unique_ptr<Layout> layout_;
  std::int64_t nodes_;
  Solver solver_;
  DataRange range_;
  Forcing forcing_;
  ExactSolution exact_;
  Statistics statistics_;
  Variables expected_total_ = {};
  Variables largest_size_ = {};
  double step_limit_ = HUGE_VAL;
};

}  // namespace corral
