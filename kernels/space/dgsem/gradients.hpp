#pragma once
// The gradient of each cell's polynomial at its nodes, for monitors.

#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

template <int Dim>
struct GradientKernel {
  const Operators* operators;
  Geometry geometry;
  int degree;
  int variables;
  Batched<double> values;
  Batched<double> gradients;  ///< [node][variable][axis]

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const int n = degree + 1;
    const auto metrics = geometry.metrics_of<Dim>(cell);
    const auto value = [&](int node, int v) {
      return values.get<Vec<Lanes, 1>>(cell, node * variables + v)[0];
    };
    for (int node = 0; node < tensor_size(n, Dim); ++node) {
      int indices[Dim];
      for (int d = 0; d < Dim; ++d) indices[d] = index_along(d, node, n);
      for (int v = 0; v < variables; ++v) {
        auto sum = Vec<Lanes, Dim>::filled(0);
        CORRAL_UNROLL
        for (int d = 0; d < Dim; ++d) {
          const int i = indices[d];
          Lanes derivative = 0;
          for (int k = 0; k < n; ++k) {
            derivative += operators->split[i][k] *
                          (value(node + (k - i) * tensor_size(n, d), v) - value(node, v));
          }
          sum += derivative * metrics.normal(node, d);
        }
        gradients.set(cell, node * variables + v, 0.5 * metrics.inverse_jacobian(node) * sum);
      }
    }
  }
};

}  // namespace corral::dgsem
