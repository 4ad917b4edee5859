#include <cmath>

#include "src/base/polynomials.hpp"
#include "tests/support/catch.hpp"

namespace corral::test {

TEST_CASE("Lobatto's rule is exact to degree 2 p - 1", "[polynomials]") {
  const int degree = GENERATE(range(1, 15));
  const Quadrature rule = lobatto(degree);
  for (int power = 0; power < 2 * degree; ++power) {
    double sum = 0;
    for (int i = 0; i <= degree; ++i) sum += rule.weights[i] * std::pow(rule.nodes[i], power);
    CHECK(std::abs(sum - (power % 2 == 0 ? 2.0 / (power + 1) : 0)) < 1e-15);
  }
}

TEST_CASE("The derivative matrix sums by parts", "[polynomials]") {
  const int degree = GENERATE(range(1, 8));
  const Quadrature rule = lobatto(degree);
  const Matrix d = derivative_matrix(rule.nodes);
  for (int i = 0; i <= degree; ++i) {
    for (int k = 0; k <= degree; ++k) {
      const double boundary = i == k && i % degree == 0 ? rule.nodes[i] : 0;
      CHECK(std::abs(rule.weights[i] * d[i][k] + rule.weights[k] * d[k][i] - boundary) < 1e-14);
    }
  }
}

TEST_CASE("The modes of x^p hold its whole norm", "[polynomials]") {
  const int degree = GENERATE(range(1, 8));
  const Quadrature rule = lobatto(degree);
  double energy = 0;
  for (const std::vector<double>& row : modal_matrix(degree)) {
    double mode = 0;
    for (int i = 0; i <= degree; ++i) mode += row[i] * std::pow(rule.nodes[i], degree);
    energy += mode * mode;
  }
  CHECK(std::abs(energy - 2.0 / (2 * degree + 1)) < 1e-14);
}

}  // namespace corral::test
