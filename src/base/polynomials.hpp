#pragma once
// Quadrature, interpolation and differentiation on [-1, 1].

#include <vector>

#include "kernels/space/lattice.hpp"
#include "src/base/position.hpp"

namespace corral {

using Matrix = std::vector<std::vector<double>>;

struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The Gauss-Lobatto rule with degree + 1 nodes.
Quadrature lobatto(int degree);

/// The Gauss-Legendre rule.
Quadrature gauss(int points);

/// The ends of that many equal intervals.
std::vector<double> even_nodes(int intervals);

/// Entry (i, k) is l_k(points[i]), where l_k is the Lagrange polynomial of node k.
Matrix interpolation_matrix(const std::vector<double>& nodes, const std::vector<double>& points);

/// Entry (i, k) is l_k'(nodes[i]). The diagonal is minus the sum of the rest of its row, so that
/// the derivative of a constant vanishes.
Matrix derivative_matrix(const std::vector<double>& nodes);

/// From values at the Lobatto nodes to coefficients of the orthonormal Legendre polynomials.
Matrix modal_matrix(int degree);

/// Applies a matrix M along the middle index of an array [outer][k][inner]. Each line u becomes
///   v_i = s u_0 + sum over k of M_ik (u_k - u_0),
/// which is exact for a constant line. The row sum s of M is 1 if `keeps_constants`
/// (interpolation), and otherwise 0 (differentiation).
template <class Value>
void apply_along(const Matrix& matrix, bool keeps_constants, int inner, int outer,
                 const Value* from, Value* to) {
  const int inputs = static_cast<int>(matrix[0].size());
  for (int block = 0; block < outer; ++block, from += inputs * inner) {
    for (const std::vector<double>& entries : matrix) {
      for (const Value* line = from; line < from + inner; ++line) {
        Value sum{};
        for (int k = 1; k < inputs; ++k) sum = sum + entries[k] * (line[k * inner] - line[0]);
        *to++ = keeps_constants ? line[0] + sum : sum;
      }
    }
  }
}

/// Interpolates from the tensor-product grid of `nodes` to that of `points`, one direction at a
/// time.
template <class Value>
class TensorInterpolation {
 public:
  TensorInterpolation(int dim, const std::vector<double>& nodes, const std::vector<double>& points)
      : matrix_(interpolation_matrix(nodes, points)), stages_(dim) {}

  /// The result is valid until the next call.
  const std::vector<Value>& operator()(const Value* values) {
    const int dim = static_cast<int>(stages_.size());
    const int inputs = static_cast<int>(matrix_[0].size());
    const int outputs = static_cast<int>(matrix_.size());
    for (int d = 0; d < dim; ++d) {
      const int inner = tensor_size(outputs, d);
      const int outer = tensor_size(inputs, dim - 1 - d);
      stages_[d].resize(std::size_t{1} * inner * outputs * outer);
      apply_along(matrix_, true, inner, outer, values, stages_[d].data());
      values = stages_[d].data();
    }
    return stages_.back();
  }

 private:
  Matrix matrix_;
  std::vector<std::vector<Value>> stages_;  // After each direction.
};

/// The points of the grid with these nodes along each direction, the first the fastest.
std::vector<Position> tensor_points(const std::vector<double>& nodes, int dim);

/// The weights of a tensor-product rule, the first direction fastest.
std::vector<double> tensor_weights(const Quadrature& rule, int dim);

}  // namespace corral
