#pragma once
// The viscosity between all nodes of a line, which makes DGSEM a LO scheme. It keeps cell means.

#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

/// Adds d / J sum_k w_k / 2 |n_ik| (u_k - u_i) to du_i/dt, along every line.
template <int Dim>
struct GraphViscosityKernel {
  Operators operators;
  Geometry geometry;
  int degree;
  int variables;
  double coefficient;
  Batched<double> values;
  Batched<double> rates;

  CORRAL_PHASE void operator()(int item) const {
    using Value = Vec<Lanes, 1>;
    const int cell = item * lanes;
    const int n = degree + 1;
    const auto metrics = geometry.metrics_of<Dim>(cell);
    for (int direction = 0; direction < Dim; ++direction) {
      const int stride = direction == 0 ? 1 : n;
      Lanes size = norm(metrics.normal(0, direction));
      for (int node = 0; node < (Dim == 1 ? n : n * n); ++node) {
        const int start = node - node / stride % n * stride;
        Lanes weights[Operators::capacity];
        for (int k = 0; k < n; ++k) {
          if (metrics.is_curved()) {
            size = 0.5 * norm(metrics.normal(node, direction) +
                              metrics.normal(start + k * stride, direction));
          }
          weights[k] =
              0.5 * coefficient * operators.weights[k] * size * metrics.inverse_jacobian(node);
        }
        for (int i = 0; i < variables; ++i) {
          const Value own = values.get<Value>(cell, node * variables + i);
          Value rate = rates.get<Value>(cell, node * variables + i);
          for (int k = 0; k < n; ++k) {
            rate +=
                weights[k] * (values.get<Value>(cell, (start + k * stride) * variables + i) - own);
          }
          rates.set(cell, node * variables + i, rate);
        }
      }
    }
  }
};

}  // namespace corral::dgsem
