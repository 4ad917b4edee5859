#pragma once

#include <functional>
#include <numeric>

#include "kernels/implicit/stage_equation.hpp"
#include "kernels/means/predictor.hpp"
#include "kernels/portable/reduction.hpp"
#include "src/base/polynomials.hpp"
#include "src/implicit/settings.hpp"
#include "src/implicit/vectors.hpp"
#include "src/space/scheme.hpp"

namespace corral {

/// du/dt of some unknowns.
struct RightHandSide {
  Unknowns unknowns;
  /// At a node in time. `rhs` may be the iterate's direction, and the side fluxes may be null.
  std::function<void(const Iterate& at, int node, Batched<double> rhs, Batched<double> side_fluxes)>
      evaluate;
  /// At `jacobian.at`. It may overwrite `scratch`.
  std::function<void(int node, const Jacobian& jacobian, Batched<double> scratch)> linearise;
  /// The derivative along the iterate's direction. If it is empty, a difference quotient stands in.
  std::function<void(const Iterate& at, int node, Batched<double> result)> differentiate = {};
  /// The frozen coefficients on which it depends, if any.
  Batched<double> blending = {};
  Batched<double> levels = {};
};

/// The equation of stage_equation.hpp, for the nodes in time that are solved together. Residuals
/// and directions are in units of each cell's scales.
class StageSystem {
 public:
  StageSystem(RightHandSide function, int nodes, bool is_steady);

  const RightHandSide& function() const { return function_; }
  const Unknowns& unknowns() const { return function_.unknowns; }
  int nodes() const { return nodes_; }
  std::int64_t size() const { return size_; }  ///< The unknowns on all ranks.
  VectorSpace& space() { return space_; }
  implicit::NodeArrays split(Vector vector) const;

  Vector x() const { return x_; }
  Batched<double> base() const { return base_.view(); }
  /// The step and the shift of each cell, which start as 1 and 0.
  Batched<double> steps() const { return steps_.view(); }
  const Matrix& weights() const { return weights_; }
  /// The length of time that the solve covers implicitly: the sum of the last row of W.
  double span() const { return std::reduce(weights_.back().begin(), weights_.back().end()); }
  const LowOrderPrediction& prediction() const { return prediction_; }
  void set(const Matrix& weights, const LowOrderPrediction& prediction);

  /// Node `node` of x, with its floors.
  Iterate iterate(int node) const {
    return {split(x_)[node], prediction_.floors, prediction_.scales};
  }

  /// Evaluates f at x. The products below are for that x.
  void linearise();

  /// Needs `linearise`.
  void residual(Vector result) const;

  /// The Jacobian of the residual, times a direction.
  void multiply(Vector direction, Vector result);

  /// The root mean square of the unknowns of one node, in units of the scales.
  double scaled_norm(Batched<double> values, Vector scratch);

  /// The largest absolute entry.
  double largest(Vector direction) const;

  /// The step of a difference quotient along a direction.
  double step_along(Vector direction) const;

 private:
  implicit::EquationKernel<max_time_nodes> kernel(Vector rhs, Vector unknowns, Vector result) const;
  const double* unit_step(Vector direction) const;
  void declare_cost_per_unknown(Cost cost) const;

  RightHandSide function_;
  int nodes_;
  std::int64_t size_;
  int items_;
  VectorSpace space_;
  Vector x_;
  Vector rhs_;
  BatchedArray<double> steps_;
  BatchedArray<double> base_;
  Matrix weights_;
  LowOrderPrediction prediction_;
  OrderedReduction<implicit::UnitStep> least_;
};

implicit::NodeMatrix<max_time_nodes> to_node_matrix(const Matrix& matrix);

}  // namespace corral
