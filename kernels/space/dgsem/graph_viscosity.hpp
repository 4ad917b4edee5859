#pragma once
// The viscosity between all nodes of a line, which makes DGSEM a LO scheme. It keeps cell means.

#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

/// Adds d / J sum_k w_k / 2 |n_ik| (u_k - u_i) to du_i/dt, along every line.
template <int Dim>
struct GraphViscosityKernel {
  const Operators* operators;
  Geometry geometry;
  int degree;
  int variables;
  double coefficient;
  Batched<double> values;
  Batched<double> rhs;

  CORRAL_PHASE void operator()(int item) const {
    const Lattice<Dim> lattice{degree};
    for (int direction = 0; direction < Dim; ++direction) {
      for (int number = 0; number < lattice.lines(); ++number)
        add_along(item * lanes, lattice.line(direction, number));
    }
  }

  CORRAL_INLINE void add_along(int cell, Line line) const {
    using Value = Vec<Lanes, 1>;
    constexpr int capacity = Operators::capacity;
    const int n = degree + 1;
    const auto metrics = geometry.metrics_of<Dim>(cell);
    Lanes sizes[capacity][capacity];  // 2 |n_ik|, for k < i.
    for (int i = 1; i < n; ++i) {
      for (int k = 0; k < i; ++k) {
        sizes[i][k] = i == 1 || metrics.is_curved()
                          ? norm(metrics.normal(line.node(i), line.direction) +
                                 metrics.normal(line.node(k), line.direction))
                          : sizes[1][0];
      }
    }
    for (int variable = 0; variable < variables; ++variable) {
      Lanes u[capacity];
      Lanes sums[capacity];
      for (int i = 0; i < n; ++i) {
        u[i] = values.get<Value>(cell, line.node(i) * variables + variable)[0];
        Lanes sum = 0;
        for (int k = 0; k < i; ++k) {
          const Lanes flux = sizes[i][k] * (u[k] - u[i]);
          sum += operators->weights[k] * flux;
          sums[k] -= operators->weights[i] * flux;
        }
        sums[i] = sum;
      }
      for (int i = 0; i < n; ++i) {
        const int node = line.node(i);
        const Value gain = {{0.25 * coefficient * metrics.inverse_jacobian(node) * sums[i]}};
        const int at = node * variables + variable;
        rhs.set(cell, at, rhs.get<Value>(cell, at) + gain);
      }
    }
  }
};

}  // namespace corral::dgsem
