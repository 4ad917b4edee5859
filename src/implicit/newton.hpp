#pragma once

#include <optional>

#include "src/implicit/gmres.hpp"
#include "src/implicit/preconditioner.hpp"
#include "src/implicit/pseudo_time.hpp"
#include "src/means/predictor.hpp"

namespace corral {

/// All that it refers to must outlive the solver.
struct NewtonInput {
  NewtonSettings settings;
  const Mesh& mesh;
  CellGraph graph;
  const LowOrderPredictor& predictor;
};

/// When GMRES stops.
struct LinearGoal {
  double tolerance;
  int iterations;
};

/// Newton's method over matrix-free GMRES. An update is cut short at each state where it is too
/// large to trust. A line search would stall, as a shock that moves raises the residual on its way.
class Newton {
 public:
  Newton(const RightHandSide& function, int nodes, const NewtonInput& input,
         bool is_steady = false);

  StageSystem& system() { return system_; }

  /// Finds the residual at x, and returns its root mean square.
  double evaluate();

  /// One iteration, from the x that was last evaluated. If it `tries_whole`, it takes the uncut
  /// update where that does better.
  NewtonStep step(LinearGoal goal, bool tries_whole, SolverCounts& counts);
  /// Takes x back to where it was before that.
  void undo();
  /// For each cell, the least part of the last update that a state took.
  Batched<double> parts() const { return parts_.view(); }

  struct Goal {
    double tolerance;  ///< Relative to the first residual, or to 1 if that is less.
    double round_off;  ///< Of the residual.
    double courant;    ///< The CFL number of the implicit part of the step.
  };

  struct Result {
    bool has_converged = false;
    double residual = 0;
    double reduction = 1;
  };

  /// Is called after an iteration that was cut and gained little. It may add dissipation to the
  /// equation, and returns whether it did.
  using Policy = std::function<bool()>;

  /// Iterates on the system's x. If it does not converge, x is the iterate of least residual.
  Result solve(const Goal& goal, SolverCounts& counts, const Policy& policy = {});

  /// The root mean square of G'^-1 values, with G' at x and no pseudo-time. There must be one node.
  double filtered_norm(Batched<double> values, SolverCounts& counts);

  /// The last update was minus this, in units of the scales.
  Vector direction() const { return direction_; }

 private:
  Gmres::Result find_direction(LinearGoal goal, SolverCounts& counts);
  NewtonStep move(bool is_cut);

  NewtonInput input_;
  StageSystem system_;
  Gmres gmres_;
  double norm_ = 0;  // Of the residual.
  Vector residual_;
  Vector direction_;
  Vector best_;  // The iterate of a solve with the least residual.
  BatchedArray<double> parts_;
  BatchedArray<double> node_parts_;
  OrderedReduction<implicit::Least> least_;
  std::optional<Preconditioner> preconditioner_;
};

}  // namespace corral
