#pragma once

#include "src/time/implicit_stage_table.hpp"

namespace corral {

inline constexpr int max_adams_order = 4;
inline constexpr int max_time_degree = 3;

/// For an Adams method, the tables are those of the Runge-Kutta method that starts it.
struct TimeMethod {
  StageTable table;                  ///< Empty for an implicit method.
  ImplicitStageTable implicit = {};  ///< Empty for an explicit method.
  int adams_order = 0;               ///< 0 for a one-step method.
  /// The step of a LO scheme that is not subcycled. With no coupling, it is forward Euler.
  ImplicitStage low_order = {};
  bool is_steady = false;  ///< Its tables are those of backward Euler, in pseudo-time.

  bool is_implicit() const { return !implicit.stages.empty(); }

  /// How many right-hand sides an Adams method keeps, that of the present step included.
  int history() const { return adams_order > 0 && is_implicit() ? adams_order - 1 : adams_order; }

  /// How many registers a step needs. Those of an implicit method hold only right-hand sides.
  int registers() const {
    return (is_implicit() ? implicit.stored_rhs_count() : table.registers()) + history();
  }
};

}  // namespace corral
