#pragma once
// Square matrices of a few rows, by cofactors.

#include "src/base/polynomials.hpp"

namespace corral {

double determinant(const Matrix& matrix);
Matrix inverse(const Matrix& matrix);
Matrix operator*(double factor, Matrix matrix);

}  // namespace corral
