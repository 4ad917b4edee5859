#include "src/base/polynomials.hpp"

#include <cmath>

namespace corral {
namespace {

/// Newton's method converges quadratically from the guesses below, so this fixed count reaches the
/// round-off of a long double with a wide margin.
constexpr int newton_iterations = 20;

/// P_degree(x), by the recurrence (n + 1) P_(n+1) = (2 n + 1) x P_n - n P_(n-1).
long double legendre(int degree, long double x) {
  long double previous = 0;
  long double value = 1;
  for (int n = 0; n < degree; ++n) {
    const long double next = ((2 * n + 1) * x * value - n * previous) / (n + 1);
    previous = value;
    value = next;
  }
  return value;
}

/// The product of x - nodes[m] over all m but the two that are left out.
long double node_product(const std::vector<double>& nodes, long double x, std::size_t left_out,
                         std::size_t also_left_out) {
  long double product = 1;
  for (std::size_t m = 0; m < nodes.size(); ++m) {
    if (m != left_out && m != also_left_out) product *= x - nodes[m];
  }
  return product;
}

}  // namespace

Quadrature lobatto(int degree) {
  Quadrature rule{std::vector<double>(degree + 1), std::vector<double>(degree + 1)};
  for (int i = 0; 2 * i <= degree; ++i) {
    // The nodes are the roots of x P_p - P_(p-1), whose derivative is (p + 1) P_p. Newton's method
    // starts from the Chebyshev-Lobatto points. The weights are 2 / (p (p + 1) P_p(x)^2).
    long double x = 2 * i == degree ? 0 : -std::cos(M_PI * i / degree);
    for (int iteration = 0; iteration < newton_iterations; ++iteration) {
      const long double value = legendre(degree, x);
      x -= (x * value - legendre(degree - 1, x)) / ((degree + 1) * value);
    }
    const long double value = legendre(degree, x);
    rule.nodes[degree - i] = static_cast<double>(-x);
    rule.nodes[i] = static_cast<double>(x);
    rule.weights[i] = static_cast<double>(2 / (value * value * degree * (degree + 1)));
    rule.weights[degree - i] = rule.weights[i];
  }
  return rule;
}

Quadrature gauss(int points) {
  Quadrature rule{std::vector<double>(points), std::vector<double>(points)};
  for (int i = 0; 2 * i < points; ++i) {
    // The nodes are the roots of P_n, and the weights are 2 / ((1 - x^2) P_n'(x)^2).
    long double x = 2 * i + 1 == points ? 0 : -std::cos(M_PI * (i + 0.75) / (points + 0.5));
    const auto slope = [&] {
      return points * (legendre(points - 1, x) - x * legendre(points, x)) / (1 - x * x);
    };
    for (int iteration = 0; iteration < newton_iterations; ++iteration)
      x -= legendre(points, x) / slope();
    rule.nodes[points - 1 - i] = static_cast<double>(-x);
    rule.nodes[i] = static_cast<double>(x);
    rule.weights[i] = static_cast<double>(2 / ((1 - x * x) * slope() * slope()));
    rule.weights[points - 1 - i] = rule.weights[i];
  }
  return rule;
}

Matrix interpolation_matrix(const std::vector<double>& nodes, const std::vector<double>& points) {
  Matrix matrix(points.size(), std::vector<double>(nodes.size()));
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      matrix[i][k] = static_cast<double>(node_product(nodes, points[i], k, k) /
                                         node_product(nodes, nodes[k], k, k));
    }
  }
  return matrix;
}

Matrix derivative_matrix(const std::vector<double>& nodes) {
  Matrix matrix(nodes.size(), std::vector<double>(nodes.size()));
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      if (k == i) continue;
      matrix[i][k] = static_cast<double>(node_product(nodes, nodes[i], k, i) /
                                         node_product(nodes, nodes[k], k, k));
      matrix[i][i] -= matrix[i][k];
    }
  }
  return matrix;
}

Matrix modal_matrix(int degree) {
  const Quadrature rule = lobatto(degree);
  Matrix matrix(degree + 1, std::vector<double>(degree + 1));
  for (int m = 0; m <= degree; ++m) {
    // Under Lobatto quadrature the P_m stay orthogonal, but the squared norm of the last, P_p, is 2
    // / p instead of 2 / (2 p + 1).
    const double squared_norm = 2.0 / (2 * m + 1);
    const double discrete_norm = m < degree ? squared_norm : 2.0 / degree;
    for (int i = 0; i <= degree; ++i) {
      matrix[m][i] = rule.weights[i] * static_cast<double>(legendre(m, rule.nodes[i])) *
                     std::sqrt(squared_norm) / discrete_norm;
    }
  }
  return matrix;
}

std::vector<double> even_nodes(int intervals) {
  std::vector<double> nodes;
  for (int i = 0; i <= intervals; ++i) nodes.push_back(2.0 * i / intervals - 1);
  return nodes;
}

std::vector<Position> tensor_points(const std::vector<double>& nodes, int dim) {
  const int n = static_cast<int>(nodes.size());
  std::vector<Position> points(tensor_size(n, dim));
  for (int k = 0; k < static_cast<int>(points.size()); ++k) {
    for (int d = 0; d < dim; ++d) points[k][d] = nodes[index_along(d, k, n)];
  }
  return points;
}

std::vector<double> tensor_weights(const Quadrature& rule, int dim) {
  std::vector<double> weights;
  for (const Position factors : tensor_points(rule.weights, dim)) {
    weights.push_back(1);
    for (int d = 0; d < dim; ++d) weights.back() *= factors[d];
  }
  return weights;
}

}  // namespace corral
