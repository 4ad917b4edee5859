#pragma once

#include <vector>

namespace corral {

/// Modified Gram-Schmidt on a few short columns a_j. It makes the orthonormal columns
/// q_i = sum over j <= i of factor(i, j) a_j, and allocates nothing once it has seen their size.
class GramSchmidt {
 public:
  void resize(int rows, int columns);

  /// Of a_j before `run`, and of q_j after it.
  double& entry(int row, int column) { return entries_[column * rows_ + row]; }

  /// A column that keeps less than `tolerance` of its length is left out: its q and factors are 0.
  /// Returns the least part that any column kept.
  double run(double tolerance);

  /// Row by row.
  const std::vector<double>& factors() const { return factors_; }

  /// Turns one more row of the a_j into that of the q_i, in place.
  void transform(double* row) const;

 private:
  int rows_ = 0;
  int columns_ = 0;
  std::vector<double> entries_;
  std::vector<double> factors_;
};

}  // namespace corral
