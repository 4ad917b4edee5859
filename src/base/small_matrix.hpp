#pragma once
// Square matrices of a few rows, by cofactors.

#include "src/base/polynomials.hpp"

namespace corral {

double determinant(const Matrix& matrix);
Matrix inverse(const Matrix& matrix);

/// L of Crout's factors L U, where U has a unit diagonal.
Matrix lower_factor(Matrix matrix);

Matrix operator*(double factor, Matrix matrix);

}  // namespace corral
