#pragma once
// The metric terms of the cells, and their neighbours.

#include "kernels/physics/fluxes.hpp"
#include "kernels/space/neighbours.hpp"

namespace corral::dgsem {

/// A metric is J, 1 / J, and the vector J grad(xi_d) for each direction d.
CORRAL_INLINE constexpr int metric_size(int dim) { return 2 + dim * dim; }

/// The metrics of the cells of one work item.
template <int Dim>
struct Metrics {
  const double* first;
  long node_stride;  ///< 0 if the cells are affine.

  CORRAL_INLINE bool is_curved() const { return node_stride != 0; }
  CORRAL_INLINE Lanes entry(int node, long index) const {
    Lanes x;
    load(x, first + node * node_stride + index * batch_width);
    return x;
  }
  CORRAL_INLINE Lanes jacobian(int node) const { return entry(node, 0); }
  CORRAL_INLINE Lanes inverse_jacobian(int node) const { return entry(node, 1); }
  CORRAL_INLINE Vec<Lanes, Dim> normal(int node, int direction) const {
    Vec<Lanes, Dim> n;
    CORRAL_UNROLL
    for (int d = 0; d < Dim; ++d) n[d] = entry(node, 2 + direction * Dim + d);
    return n;
  }

  /// dx/dxi_d, from the normals of the other directions.
  CORRAL_INLINE Vec<Lanes, Dim> tangent(int node, [[maybe_unused]] int direction) const {
    if constexpr (Dim == 1) {
      return {{jacobian(node)}};
    } else if constexpr (Dim == 2) {
      const Vec<Lanes, 2> other = normal(node, 1 - direction);
      return (1.0 - 2 * direction) * Vec<Lanes, 2>{{other[1], -other[0]}};
    } else {
      return inverse_jacobian(node) *
             vector_product(normal(node, (direction + 1) % 3), normal(node, (direction + 2) % 3));
    }
  }
};

/// The outward normal of a side at a node, as a size and a direction.
template <int Dim>
struct SideNormal {
  Lanes length;
  Normal<Lanes, Dim> unit;

  CORRAL_INLINE SideNormal(const Metrics<Dim>& metrics, int node, int side)
      : length(norm(metrics.normal(node, side / 2))),
        unit{(side % 2 == 0 ? -1 : 1) / length * metrics.normal(node, side / 2), 1} {}
};

struct Geometry {
  int cells = 0;
  /// Batch b has the metrics from first_metric(b) up to first_metric(b + 1): one if all its cells
  /// are affine, else one for each node.
  Array<int> first_metric;
  Array<double> metrics;  ///< [metric][entry][cell in batch]
  Neighbours neighbours;
  Array<int> batch_ahead;  ///< For each batch, one that will soon be read for the first time.

  /// The first cells of two batches that are worth prefetching while `cell` is worked on.
  CORRAL_INLINE int cell_far_ahead(int cell) const {
    return batch_ahead(cell / batch_width) * batch_width;
  }
  CORRAL_INLINE int cell_of_next_batch(int cell) const {
    return unpadded(cell + batch_width, cells) / batch_width * batch_width;
  }

  template <int Dim>
  CORRAL_INLINE Metrics<Dim> metrics_of(int cell) const {
    constexpr long size = static_cast<long>(metric_size(Dim)) * batch_width;
    const int batch = cell / batch_width;
    const int first = first_metric(batch);
    return {&metrics(first * size + cell % batch_width),
            first_metric(batch + 1) - first > 1 ? size : 0};
  }
};

}  // namespace corral::dgsem
