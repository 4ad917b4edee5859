#pragma once
// The first pass of the viscous terms: each cell writes the records of its sides, and those beyond
// its boundary faces.

#include "kernels/portable/one_thread.hpp"
#include "kernels/space/dgsem/viscous/boundary.hpp"
#include "kernels/space/dgsem/viscous/lines.hpp"

namespace corral::dgsem {

template <class Shape, class Real>
struct ViscousTraceKernel {
  using Lines = ViscousLines<Shape, Real>;
  static constexpr int dim = Shape::dim;
  static constexpr int n = Shape::line_nodes;
  static constexpr int last = Lines::last;

  ViscousTables tables;
  ViscousArrays<Real> arrays;
  Boundary boundary = {};
  Array<double> loads = {};  ///< See `ViscousBoundary::loads`.

  /// On one thread, which goes through the lines of a cell.
  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const Lines lines{tables, arrays};
    typename Lines::Nodes nodes;
    Densities densities;
    CORRAL_ROLLED
    for (int row = 0; row < Shape::lines; ++row) {
      lines.load(cell, row, nodes);
      CORRAL_UNROLL
      for (int node = row * n; node < row * n + n; ++node) include_density(cell, node, densities);
    }
    write_fading(cell, densities);
    write_viscosities(OneThread<Shape::nodes>{}, cell,
                      [&](int node) CORRAL_FUSED { return nodes[node][last][dim]; });
    for_directions<0, last>([&](auto along) CORRAL_FUSED {
      constexpr int direction = decltype(along)::value;
      CORRAL_ROLLED
      for (int row = 0; row < Shape::lines; ++row) {
        const Line line = Shape::line(direction, row);
        typename Lines::LineValues derivatives;
        lines.differentiate(nodes, line, last, derivatives);
        CORRAL_UNROLL
        for (int i = 0; i < n; ++i) {
          if constexpr (direction < last) {
            nodes[line.node(i)][direction] = derivatives[i];
          } else {
            prefetch_node(cell, row * n + i);
            write_records(cell, row, i, nodes[line.node(i)], derivatives[i]);
          }
        }
      }
    });
    write_beyond_boundary(OneThread<Shape::nodes>{}, item);
  }

  /// Of the next batch. It is spread over the arithmetic, as a core drops a burst.
  CORRAL_INLINE void prefetch_node(int cell, int node) const {
    arrays.states.template prefetch_next<dim + 2>(cell, node);
    const auto metrics = tables.geometry.template metrics_of<dim>(cell);
    if (metrics.is_curved())
      prefetch<metric_size(dim) * batch_width>(metrics.first +
                                               (Shape::nodes + node) * metrics.node_stride);
  }

  struct Densities {
    Lanes sum = 0;
    Lanes least = largest_double;
  };

  CORRAL_INLINE void include_density(int cell, int node, Densities& found) const {
    const Lanes density =
        arrays.states.values.template get<Vec<Lanes, 1>>(cell, node * (dim + 2))[0];
    found = {found.sum + density, min(density, found.least)};
  }

  CORRAL_INLINE void write_fading(int cell, const Densities& all) const {
    arrays.fadings.set(cell, 0,
                       Vec<Lanes, 1>{{fading_of(all.least, 1.0 / Shape::nodes * all.sum)}});
  }

  /// For a viscosity that is a formula. theta(k) is that of a node that the thread holds.
  template <class Team, class Theta>
  CORRAL_INLINE void write_viscosities(const Team& team, int cell, const Theta& theta) const {
    if (tables.viscosity.is_constant()) return;
    tables.viscosity.template evaluate<Real>(team.count(), theta, [&](int k, Real mu) CORRAL_FUSED {
      arrays.viscosities.write(Vec<Real, 1>{{usable_viscosity(mu)}},
                               [&](Batched<double> to, const auto& v)
                                   CORRAL_FUSED { to.set(cell, team.point(k), v); });
    });
  }

  /// Needs the item's own records.
  template <class Team>
  CORRAL_INLINE void write_beyond_boundary(const Team& team, int item) const {
    if (boundary.faces.extent(0) == 0) return;
    const int first = tables.first_face(item);
    team.for_each((tables.first_face(item + 1) - first) * Shape::lines, [&](int i) {
      ViscousBoundary<dim, Real>{tables, arrays, boundary, loads}.write(
          tables.faces(first + i / Shape::lines), i % Shape::lines);
    });
  }

  /// Of node i on a line of the last direction, for each side that it lies on.
  CORRAL_INLINE void write_records(int cell, int row, int i,
                                   const typename Lines::Diffused (&stored)[dim],
                                   const typename Lines::Diffused& derivative) const {
    const int indices[max_dim] = {dim == 1 ? i : row % n, dim == 2 ? i : row / n, i};
    const auto is_on_side = [&](int d) CORRAL_FUSED {
      return indices[d] == 0 || indices[d] == Shape::degree;
    };
    if (!is_on_side(0) && !is_on_side(1 % dim) && !is_on_side(last)) return;
    const int node = Shape::line(last, row).node(i);
    const auto metrics = tables.geometry.template metrics_of<dim>(cell);
    Vec<Lanes, dim> normals[dim];
    Lines::load_normals(metrics, node, normals);
    const Real weight =
        metrics.inverse_jacobian(node) * arrays.viscosity(tables.viscosity, cell, node);
    const auto flux = Lines{tables, arrays}.flux(normals, weight, stored, derivative);
    CORRAL_UNROLL
    for (int d = 0; d < dim; ++d) {
      if (!is_on_side(d)) continue;
      const int side = 2 * d + (indices[d] == 0 ? 0 : 1);
      const int point = d == last ? row : (dim == 2 ? i : indices[1 - d % 2] + n * i);
      const auto outward = (side % 2 == 0 ? -1.0 : 1.0) * normals[d];
      arrays.traces.write(headed(weight, Lines::Gas::along(outward, flux)),
                          [&](Batched<double> to, const auto& record) CORRAL_FUSED {
                            to.set_all(cell, &record, 1, side * Shape::lines + point);
                          });
    }
  }
};

}  // namespace corral::dgsem
