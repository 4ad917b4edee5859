#pragma once
// An implicit method as a table of weights on a few stored right-hand sides. Times are fractions of
// the step.

#include "src/base/polynomials.hpp"
#include "src/time/stage_table.hpp"

namespace corral {

/// The equations for the stage's nodes x_i in time, with f = du/dt and stored right-hand sides f_l:
///   x_i = u^n + step (sum_l known_l f_l + sum_j coupling_ij f(x_j)).
/// The last node is the stage's result, which is limited.
struct ImplicitStage {
  std::vector<WeightedSum::Term> known;
  Matrix coupling;  ///< Empty if there is nothing to solve.
  std::vector<double> times;
  std::optional<int> saved = {};  ///< Where du/dt of the result is stored.
};

struct ImplicitStageTable {
  std::optional<int> start_rhs;  ///< Where du/dt at the start of the step is stored.
  std::vector<ImplicitStage> stages;
  /// The error of a step is about step sum_l error_l f_l. Empty if there is no estimate.
  std::vector<WeightedSum::Term> error = {};

  int stored_rhs_count() const;

  /// The most nodes in time that a stage couples.
  int nodes() const;

  /// The latest time of any stage, at least 1: the LO scheme must get this far.
  double latest_time() const;
};

/// The tableau must be diagonally implicit.
ImplicitStageTable implicit_stage_table_of(const Tableau& tableau);

/// DG in time on Lobatto nodes, which is Lobatto IIIC. With graph viscosity between its nodes it is
/// of first order, and keeps the bounds that the space scheme keeps.
ImplicitStage time_dg_stage(int degree, bool has_viscosity);

/// The least coefficient of graph viscosity that makes DGSEM of this degree monotone, over the wave
/// speed: twice the largest D_kl / w_l off the diagonal.
double least_graph_viscosity(int degree);

}  // namespace corral
