#include "src/implicit/gmres.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace corral {
namespace {

/// Classical Gram-Schmidt loses orthogonality like the square of a cycle's reduction of the
/// residual, so the true residual is recomputed after this reduction.
constexpr double trusted_reduction = 1e-5;

/// The estimate of the residual is not believed below this fraction of the trusted level.
constexpr double least_estimate_fraction = 0.01;

/// A cycle that leaves more than this fraction of the residual has stagnated.
constexpr double stagnant_cycle_reduction = 0.99;

/// A squared length below this fraction of that before orthogonalisation is round-off.
constexpr double breakdown_tolerance = 1e-14;

/// Minimises |beta e_1 - H y| for a growing Hessenberg matrix H, by Givens rotations.
class LeastResidual {
 public:
  explicit LeastResidual(double beta) : right_{beta} {}

  int size() const { return static_cast<int>(columns_.size()); }
  double residual() const { return std::abs(right_.back()); }

  /// False, and nothing is added, if the column is not finite or adds nothing.
  bool append(std::vector<double> column) {
    for (int i = 0; i < size(); ++i) rotate(rotations_[i], column[i], column[i + 1]);
    const double length = std::hypot(column[size()], column[size() + 1]);
    if (!std::isnormal(length)) return false;
    rotations_.push_back({column[size()] / length, column[size() + 1] / length});
    column[size()] = length;
    right_.push_back(0);
    rotate(rotations_.back(), right_[size()], right_[size() + 1]);
    columns_.push_back(std::move(column));
    return true;
  }

  std::vector<double> solution() const {
    std::vector<double> y(right_.begin(), right_.end() - 1);
    for (int k = size() - 1; k >= 0; --k) {
      y[k] /= columns_[k][k];
      for (int i = 0; i < k; ++i) y[i] -= columns_[k][i] * y[k];
    }
    return y;
  }

  /// beta e_1 - H y
  std::vector<double> rest() const {
    std::vector<double> rest(right_.size());
    rest.back() = right_.back();
    for (int i = size() - 1; i >= 0; --i)
      rotate({rotations_[i].cosine, -rotations_[i].sine}, rest[i], rest[i + 1]);
    return rest;
  }

 private:
  struct Rotation {
    double cosine;
    double sine;
  };

  static void rotate(Rotation by, double& a, double& b) {
    const double first = by.cosine * a + by.sine * b;
    b = by.cosine * b - by.sine * a;
    a = first;
  }

  std::vector<std::vector<double>> columns_;
  std::vector<Rotation> rotations_;
  std::vector<double> right_;
};

}  // namespace

Gmres::Gmres(VectorSpace& space, int restart, bool is_preconditioned)
    : space_(space),
      basis_(space.allocate("corral::gmres::basis", restart + 1)),
      directions_(is_preconditioned ? space.allocate("corral::gmres::directions", restart)
                                    : basis_) {}

/// Classical Gram-Schmidt, with the new length from Pythagoras: one reduction in all. A length that
/// is lost in round-off is given as zero.
std::vector<double> Gmres::orthonormalise(int k) const {
  std::vector<double> column = space_.dots(basis_[0], k + 1, basis_[k]);
  const double rest =
      column[k] - std::inner_product(column.begin(), column.end() - 1, column.begin(), 0.0);
  column[k] = rest <= breakdown_tolerance * column[k] ? 0 : std::sqrt(rest);
  if (!(column[k] > 0)) return column;
  std::vector<double> weights(column.begin(), column.end() - 1);
  for (double& weight : weights) weight /= -column[k];
  space_.add(basis_[0], weights, 1 / column[k], basis_[k]);
  return column;
}

Gmres::Result Gmres::solve(const Operator& matrix, const Operator& preconditioner, Vector right,
                           double tolerance, int max_iterations, Vector solution) {
  const int restart = static_cast<int>(basis_.size()) - 1;
  const double initial = space_.norm(right);
  Result result;
  space_.clear(solution);
  space_.add(right, {1 / initial}, 0, basis_[0]);
  double trusted = trusted_reduction * initial;
  for (double beta = initial;;) {
    const double goal = std::max(tolerance * initial, trusted);
    LeastResidual problem(beta);
    while (problem.residual() > goal && problem.size() < restart &&
           result.iterations < max_iterations) {
      ++result.iterations;
      if (preconditioner) preconditioner(basis_[problem.size()], directions_[problem.size()]);
      matrix(directions_[problem.size()], basis_[problem.size() + 1]);
      if (!problem.append(orthonormalise(problem.size() + 1))) break;
    }
    if (problem.size() == 0) break;

    space_.add(directions_[0], problem.solution(), 1, solution);
    double remaining = std::max(problem.residual(), least_estimate_fraction * trusted);
    result.reduction = remaining / initial;
    if (result.reduction <= tolerance || result.iterations >= max_iterations) break;
    if (remaining <= trusted) {
      matrix(solution, basis_[0]);
      space_.add(right, {1}, -1, basis_[0]);
      trusted = trusted_reduction * space_.norm(basis_[0]);
    } else {
      const std::vector<double> rest = problem.rest();
      space_.add(basis_[1], {rest.begin() + 1, rest.end()}, rest[0], basis_[0]);
    }
    remaining = space_.norm(basis_[0]);
    result.reduction = remaining / initial;
    // A cycle that gains nothing would only be repeated.
    if (!(remaining < stagnant_cycle_reduction * beta) || result.reduction <= tolerance) break;
    beta = remaining;
    space_.add(basis_[0], {}, 1 / beta, basis_[0]);
  }
  return result;
}

}  // namespace corral
