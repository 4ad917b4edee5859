#include "src/base/small_matrix.hpp"

namespace corral {
namespace {

double cofactor(Matrix matrix, int row, int column) {
  matrix.erase(matrix.begin() + row);
  for (std::vector<double>& entries : matrix) entries.erase(entries.begin() + column);
  return ((row + column) % 2 == 0 ? 1 : -1) * determinant(matrix);
}

}  // namespace

double determinant(const Matrix& matrix) {
  double sum = matrix.empty() ? 1 : 0;
  for (int k = 0; k < static_cast<int>(matrix.size()); ++k)
    sum += matrix[0][k] * cofactor(matrix, 0, k);
  return sum;
}

Matrix inverse(const Matrix& matrix) {
  const int size = static_cast<int>(matrix.size());
  Matrix adjugate = matrix;
  for (int i = 0; i < size; ++i) {
    for (int k = 0; k < size; ++k) adjugate[i][k] = cofactor(matrix, k, i);
  }
  return 1 / determinant(matrix) * adjugate;
}

Matrix lower_factor(Matrix matrix) {
  for (std::size_t pivot = 0; pivot < matrix.size(); ++pivot) {
    for (std::size_t k = pivot + 1; k < matrix.size(); ++k) {
      const double factor = matrix[pivot][k] / matrix[pivot][pivot];
      for (std::vector<double>& row : matrix) row[k] -= factor * row[pivot];
    }
  }
  return matrix;
}

Matrix operator*(double factor, Matrix matrix) {
  for (std::vector<double>& row : matrix) {
    for (double& entry : row) entry *= factor;
  }
  return matrix;
}

}  // namespace corral
