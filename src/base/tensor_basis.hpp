#pragma once

#include <vector>

#include "src/base/position.hpp"

namespace corral {

/// The Lagrange polynomials of a tensor grid, and their derivatives, at one reference point.
class TensorBasis {
 public:
  TensorBasis(int dim, const std::vector<double>& nodes, Position reference);

  double value(std::size_t node) const {
    const Position factors = at(values_, node);
    return factors.x * factors.y * factors.z;
  }
  Position gradient(std::size_t node) const {
    const Position value = at(values_, node);
    const Position slope = at(slopes_, node);
    return {slope.x * value.y * value.z, value.x * slope.y * value.z, value.x * value.y * slope.z};
  }

  /// Calls visit(value) for the first `nodes`, which are whole rows, in turn.
  template <class Visit>
  void for_each_value(std::size_t nodes, const Visit& visit) const {
    for (std::size_t row = 0; row < nodes / count_; ++row) {
      const double across = values_[1][row % count_] * values_[2][row / count_];
      for (std::size_t i = 0; i < count_; ++i) visit(values_[0][i] * across);
    }
  }

 private:
  using Table = std::array<std::array<double, max_degree + 1>, max_dim>;

  Position at(const Table& table, std::size_t node) const {
    return {table[0][node % count_], table[1][node / count_ % count_],
            table[2][node / count_ / count_]};
  }

  std::size_t count_;
  Table values_ = {{{1}, {1}, {1}}};
  Table slopes_ = {};
};

}  // namespace corral
