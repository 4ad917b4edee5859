#pragma once

#include "kernels/limiter/graph.hpp"
#include "src/implicit/stage_system.hpp"

namespace corral {

/// A space scheme as Newton's method sees it: its blending coefficients and dissipation levels are
/// the solver's to set, and the iterate does not change them.
class FrozenScheme {
 public:
  /// Adds what a request needs beyond the iterate and its arrays.
  using Complete = std::function<void(Evaluation& request)>;

  /// It keeps a reference to the limits.
  FrozenScheme(SpaceScheme& scheme, const CellGraph& graph, const Limits& limits,
               Complete complete);

  RightHandSide right_hand_side() const;

  /// du/dt at an iterate, and the flux out of each side unless that is null.
  void evaluate(const Iterate& at, int node, Batched<double> rhs,
                Batched<double> side_fluxes) const;
  /// The same for an admissible field.
  void evaluate(const Field& field, const Field& rhs) const;

  /// Its coefficients are the frozen ones. Its integrated flux is free for the caller's use.
  const Field& work() const { return work_; }

  /// Returns the coefficients that a state asks for, which are valid until the next call.
  const Field& asked_by(const Field& state, bool is_steady) const;

 private:
  Evaluation request(const Iterate& at, int node, Batched<double> rhs,
                     Batched<double> side_fluxes) const;

  SpaceScheme& scheme_;
  const Limits& limits_;
  Complete complete_;
  Field work_;
  Field asked_;
  BatchedArray<double> tangent_;
};

}  // namespace corral
