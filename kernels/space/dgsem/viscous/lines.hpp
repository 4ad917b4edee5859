#pragma once
// What the two passes of the viscous terms share: derivatives along lines, and the flux at a node.

#include "kernels/space/dgsem/viscous/tables.hpp"

namespace corral::dgsem {

template <class Shape, class Real>
struct ViscousLines {
  static constexpr int dim = Shape::dim;
  static constexpr int n = Shape::line_nodes;
  static constexpr int last = dim - 1;
  using Gas = ViscousGas<dim>;
  using Diffused = typename Gas::template Diffused<Real>;
  using Tensor = typename Gas::template Tensor<Real>;
  using LineValues = Diffused[n];

  /// The last entry of a node holds (v, theta), and the others its derivatives along the directions
  /// before the last.
  using Nodes = Diffused[Shape::nodes][dim];

  const ViscousTables& tables;
  const ViscousArrays<Real>& arrays;

  CORRAL_INLINE Diffused diffused(int cell, int node) const {
    return tables.gas<dim>().diffused(arrays.states.template get<dim + 2>(cell, node));
  }

  /// Finds (v, theta) on a line of the first direction.
  CORRAL_INLINE void load(int cell, int row, Nodes& nodes) const {
    CORRAL_UNROLL
    for (int node = row * n; node < row * n + n; ++node) nodes[node][last] = diffused(cell, node);
  }

  /// D q along a line, for one entry of its nodes. D maps the even part of q to an odd one and the
  /// odd part to an even one, which halves the work. Differences keep it exact for equal values.
  CORRAL_INLINE void differentiate(const Nodes& nodes, Line line, int entry,
                                   LineValues& result) const {
    constexpr int pairs = n / 2;
    constexpr int evens = (n + 1) / 2;
    const FoldedDerivative& folded = *tables.derivative;
    CORRAL_UNROLL
    for (int v = 0; v <= dim; ++v) {
      Real even[evens];
      Real odd[pairs];
      CORRAL_UNROLL
      for (int k = 0; k < evens; ++k) {
        const Real lower = nodes[line.node(k)][entry][v];
        const Real upper = nodes[line.node(n - 1 - k)][entry][v];
        even[k] = k == 0 ? lower + upper : (lower + upper) - even[0];
        if (k < pairs) odd[k] = lower - upper;
      }
      CORRAL_UNROLL
      for (int i = 0; i < evens; ++i) {
        Real sum = folded.of_odd[i][0] * odd[0];
        CORRAL_UNROLL
        for (int k = 1; k < pairs; ++k) sum += folded.of_odd[i][k] * odd[k];
        result[i][v] = result[n - 1 - i][v] = sum;
        CORRAL_UNROLL
        for (int k = 1; k < evens; ++k) {
          if (i == pairs) break;
          result[i][v] += folded.of_even[i][k] * even[k];
          result[n - 1 - i][v] -= folded.of_even[i][k] * even[k];
        }
      }
    }
  }

  /// The flux along each axis at a node, where `weight` is mu / J:
  /// J grad q is the sum over the directions d of n_d dq/dxi_d.
  CORRAL_INLINE Tensor flux(const Vec<Lanes, dim> (&normals)[dim], Real weight,
                            const Diffused (&node)[dim], const Diffused& last_derivative) const {
    Tensor gradient;
    CORRAL_UNROLL
    for (int a = 0; a < dim; ++a) {
      gradient[a] = scaled(normals[last][a], last_derivative);
      CORRAL_UNROLL
      for (int d = 0; d < last; ++d) gradient[a] += scaled(normals[d][a], node[d]);
    }
    return tables.gas<dim>().flux(weight, gradient);
  }

  /// Replaces what a node holds by its G in each direction.
  CORRAL_INLINE void store_fluxes(int cell, int node, const Diffused& last_derivative,
                                  Diffused (&stored)[dim]) const {
    const auto metrics = tables.geometry.template metrics_of<dim>(cell);
    Vec<Lanes, dim> normals[dim];
    load_normals(metrics, node, normals);
    const auto along_axes = flux(normals,
                                 arrays.fading(cell) * metrics.inverse_jacobian(node) *
                                     arrays.viscosity(tables.viscosity, cell, node),
                                 stored, last_derivative);
    const Diffused q = stored[last];
    CORRAL_UNROLL
    for (int d = 0; d < dim; ++d) stored[d] = Gas::with_work(Gas::along(normals[d], along_axes), q);
  }

  CORRAL_INLINE static void load_normals(const Metrics<dim>& metrics, int node,
                                         Vec<Lanes, dim> (&normals)[dim]) {
    CORRAL_UNROLL
    for (int d = 0; d < dim; ++d) normals[d] = metrics.normal(node, d);
  }
};

/// Calls work(direction) for those from First to Last, each as a type.
template <int First, int Last, class Work>
CORRAL_INLINE void for_directions(const Work& work) {
  work(std::integral_constant<int, First>());
  if constexpr (First != Last) for_directions<First + (First < Last ? 1 : -1), Last>(work);
}

}  // namespace corral::dgsem
