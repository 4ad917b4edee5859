#pragma once
// Polynomials in physical space on one cell, in 1D or 2D. Positions are offsets from the cell's
// first node.

#include "kernels/physics/choices.hpp"
#include "src/base/gram_schmidt.hpp"
#include "src/mesh/gauss_map.hpp"

namespace corral {

/// The cell means of x^2, x y and y^2, with x and y measured from the centroid.
struct SecondMoments {
  double xx = 0;
  double xy = 0;
  double yy = 0;
};

SecondMoments second_moments_of(const Interior& cell);

/// Linear coordinates in which the second moments of a cell are the identity matrix. Their
/// monomials are well conditioned however thin and slanted the cell is.
struct LocalFrame {
  LocalFrame() = default;
  LocalFrame(int dim, const SecondMoments& moments);

  /// The local coordinates of an offset from the centroid.
  Position operator()(Position step) const {
    return {dot(gradients[0], step), dot(gradients[1], step)};
  }
  SecondMoments operator()(const SecondMoments& moments) const;

  std::array<Position, 2> gradients;
};

/// 1, x, y, x^2, x y and so on.
using Monomials = std::array<double, modes_below(2, max_modal_degree + 1)>;

Monomials monomials(int dim, int degree, Position point);

/// The basis phi_m with sum_q w_q phi_m(x_q) phi_n(x_q) / volume = delta_mn, for the cell's
/// quadrature points x_q and weights w_q.
class CellBasis {
 public:
  CellBasis(int dim, int degree) : dim_(dim), degree_(degree) {}

  void build(const Interior& cell);

  int modes() const { return modes_below(dim_, degree_ + 1); }
  const LocalFrame& frame() const { return frame_; }
  Position local(Position offset) const { return frame_(offset - centroid_); }

  /// The lower triangular matrix, row by row, that takes the local monomials to the basis.
  const std::vector<double>& factors() const { return gram_schmidt_.factors(); }

  /// The value of each function of the basis.
  Monomials at(Position offset) const;

 private:
  int dim_;
  int degree_;
  Position centroid_;
  LocalFrame frame_;
  GramSchmidt gram_schmidt_;
};

}  // namespace corral
