#pragma once

#include <functional>

#include "src/implicit/vectors.hpp"

namespace corral {

/// Restarted flexible GMRES (Saad, 1993). It keeps the preconditioned vectors, so the
/// preconditioner need not be linear.
class Gmres {
 public:
  using Operator = std::function<void(Vector from, Vector to)>;

  struct Result {
    int iterations = 0;
    double reduction = 1;  ///< Of the residual's norm.
  };

  Gmres(VectorSpace& space, int restart, bool is_preconditioned);

  /// Solves matrix(solution) = right, from zero. The preconditioner is empty unless
  /// `is_preconditioned`.
  Result solve(const Operator& matrix, const Operator& preconditioner, Vector right,
               double tolerance, int max_iterations, Vector solution);

  /// A vector that the caller may use between solves.
  Vector scratch() const { return basis_[0]; }

 private:
  /// Makes basis vector k orthonormal to those before it, and returns its coefficients.
  std::vector<double> orthonormalise(int k) const;

  const VectorSpace& space_;
  std::vector<Vector> basis_;
  std::vector<Vector> directions_;  // The basis, preconditioned.
};

}  // namespace corral
