#pragma once
// Quadrature, interpolation and differentiation on [-1, 1].

#include <vector>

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

/// Entry (i, k) is the Lagrange polynomial of node k at point i.
Matrix interpolation_matrix(const std::vector<double>& nodes, const std::vector<double>& points);

/// Entry (i, k) is the derivative of the Lagrange polynomial of node k at node i.
Matrix derivative_matrix(const std::vector<double>& nodes);

/// From values at the Lobatto nodes to coefficients of the orthonormal Legendre polynomials.
Matrix modal_matrix(int degree);

/// Applies a matrix along one direction of a tensor of values, the first direction fastest.
/// `rows` is the tensor's extent in the other direction. It works on differences from the first
/// value of each line, so `keeps_constants` says whether the matrix's rows sum to 1 or to 0.
template <class Value>
void apply_along(int direction, const Matrix& matrix, bool keeps_constants, int rows,
                 const Value* from, Value* to) {
  const int outputs = static_cast<int>(matrix.size());
  const int inputs = static_cast<int>(matrix[0].size());
  const int step = direction == 0 ? 1 : rows;
  for (int i = 0; i < outputs; ++i) {
    const double* entries = matrix[i].data();
    for (int row = 0; row < rows; ++row) {
      const Value* line = from + (direction == 0 ? row * inputs : row);
      Value sum{};
      for (int k = 1; k < inputs; ++k) sum = sum + entries[k] * (line[k * step] - line[0]);
      to[direction == 0 ? row * outputs + i : i * rows + row] =
          keeps_constants ? line[0] + sum : sum;
    }
  }
}

/// Interpolates values on a tensor grid to another one.
template <class Value>
class TensorInterpolation {
 public:
  TensorInterpolation(int dim, const std::vector<double>& nodes, const std::vector<double>& points)
      : dim_(dim),
        matrix_(interpolation_matrix(nodes, points)),
        halfway_(dim == 1 ? points.size() : points.size() * nodes.size()),
        result_(points.size() * points.size()) {}

  /// The result is valid until the next call.
  const std::vector<Value>& operator()(const Value* values) {
    const int inputs = static_cast<int>(matrix_[0].size());
    apply_along(0, matrix_, true, dim_ == 1 ? 1 : inputs, values, halfway_.data());
    if (dim_ == 1) return halfway_;
    apply_along(1, matrix_, true, static_cast<int>(matrix_.size()), halfway_.data(),
                result_.data());
    return result_;
  }

 private:
  int dim_;
  Matrix matrix_;
  std::vector<Value> halfway_;
  std::vector<Value> result_;
};

/// The weights of a tensor-product rule, the first direction fastest.
std::vector<double> tensor_weights(const Quadrature& rule, int dim);

}  // namespace corral
