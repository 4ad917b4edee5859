#pragma once
// An explicit Runge-Kutta method as a table of weights on a few registers.

#include <optional>
#include <vector>

namespace corral {

/// Register 0 holds the state at the start of the step, and is never written.
inline constexpr int start_register = 0;

/// Stages take turns in registers 1 and 2. Those from here on hold sums that later stages
/// read, mostly of step * du/dt.
inline constexpr int first_rhs_register = 3;

/// registers[target] = sum(weight * registers[source]) + rhs_weight * step * du/dt
struct WeightedSum {
  struct Term {
    int source;
    double weight;
  };

  int target = 0;
  std::vector<Term> terms;
  double rhs_weight = 0;
};

/// One evaluation of du/dt, and what is done with it. Times are fractions of the step.
struct Stage {
  int input = 0;
  double input_time = 0;
  WeightedSum next;  ///< The next stage's state, which is limited.
  double next_time = 0;
  /// A sum for later stages. `next` reads its register before it is written.
  std::optional<WeightedSum> saved;
};

struct StageTable {
  std::vector<Stage> stages;

  int registers() const;
  int result() const { return stages.back().next.target; }

  /// The latest time of any stage, at least 1: the LO scheme must get this far.
  double latest_time() const;
};

/// A Butcher tableau. Row k of `a` has the k entries below the diagonal.
struct Tableau {
  std::vector<std::vector<double>> a;
  std::vector<double> b;
  std::vector<double> diagonal = {};  ///< Empty for an explicit method.
  std::vector<double> embedded = {};  ///< The weights of a method of one order less, if any.
};

/// Where a row of the tableau, apart from its last entry a, is w times the row before it, with 0 <=
/// w <= 1, the stage takes Shu and Osher's form and needs no saved right-hand side:
///   u_next = (1 - w) u^n + w u + a step f(u).
StageTable stage_table_of(const Tableau& tableau);

}  // namespace corral
