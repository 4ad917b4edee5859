#pragma once
// The first pass of the viscous terms: each cell writes the records of its sides.

#include "kernels/portable/items.hpp"
#include "kernels/portable/launch.hpp"
#include "kernels/space/dgsem/viscous/lines.hpp"

namespace corral::dgsem {

/// Writes mu at the nodes, for a viscosity that is a formula.
template <int Dim, class Real>
struct ViscosityKernel {
  ViscousTables tables;
  ViscousArrays<Real> arrays;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    tables.viscosity.template evaluate<Real>(
        arrays.viscosities.values.components,
        [&](int node) CORRAL_FUSED {
          return tables.gas<Dim>().diffused(
              arrays.states.template stream<Dim + 2>(cell, node))[Dim];
        },
        [&](int node, Real mu) CORRAL_FUSED {
          arrays.viscosities.write(Vec<Real, 1>{{usable_viscosity(mu)}},
                                   [&](Batched<double> to, const auto& v)
                                       CORRAL_FUSED { to.set(cell, node, v); });
        });
  }
};

template <class Shape, class Real>
struct ViscousTraceKernel {
  using Lines = ViscousLines<Shape, Real>;
  static constexpr int dim = Shape::dim;
  static constexpr int n = Shape::line_nodes;
  static constexpr int last = Lines::last;

  struct Scratch {
    typename Lines::Nodes nodes;
    Lanes densities[Shape::lines][2];  ///< The least on each line, and their sum.
    /// An odd length gives the cells of a warp different banks.
    Lanes padding[1 + sizeof(nodes) / sizeof(Lanes) % 2];
  };
  using Team = ThreadTeam<Scratch, team_items<Scratch>(warp_size), Shape::lines>;

  ViscousTables tables;
  ViscousArrays<Real> arrays;
  Items items;

  CORRAL_PHASE void operator()(int item) const {
    if (!tables.viscosity.is_constant()) ViscosityKernel<dim, Real>{tables, arrays}(items(item));
    Scratch scratch;
    run(LoneThread<Scratch, Shape::lines>{item, scratch});
  }

  CORRAL_INLINE void operator()(const Team& team) const { run(team); }

  template <class Threads>
  CORRAL_INLINE void run(const Threads& threads) const {
    const Lines lines{tables, arrays};
    for_directions<0, last>([&](auto along) CORRAL_FUSED {
      constexpr int direction = decltype(along)::value;
      threads.for_each_row([&](int item, int row, Scratch& scratch) CORRAL_FUSED {
        const int cell = items(item) * lanes;
        const Line line = Shape::line(direction, row);
        typename Lines::LineValues derivatives;
        if constexpr (direction == 0) {
          lines.load(cell, row, scratch.nodes);
          survey_densities(cell, line, scratch.densities[row]);
        }
        lines.differentiate(scratch.nodes, line, last, derivatives);
        CORRAL_UNROLL
        for (int i = 0; i < n; ++i) {
          if constexpr (direction < last) {
            scratch.nodes[line.node(i)][direction] = derivatives[i];
          } else {
            write_records(cell, row, i, scratch.nodes[line.node(i)], derivatives[i]);
          }
        }
      });
    });
    threads.for_each_row(
        [&](int item, int /*row*/, const Scratch& scratch) CORRAL_FUSED {
          Lanes least = scratch.densities[0][0];
          Lanes sum = scratch.densities[0][1];
          for (int row = 1; row < Shape::lines; ++row) {
            least = min(scratch.densities[row][0], least);
            sum += scratch.densities[row][1];
          }
          arrays.fadings.set(items(item) * lanes, 0,
                             Vec<Lanes, 1>{{fading_of(least, 1.0 / Shape::nodes * sum)}});
        },
        1);
  }

  CORRAL_INLINE void survey_densities(int cell, Line line, Lanes (&found)[2]) const {
    CORRAL_UNROLL
    for (int i = 0; i < n; ++i) {
      const Lanes density =
          arrays.states.values.template get<Vec<Lanes, 1>>(cell, line.node(i) * (dim + 2))[0];
      found[0] = i == 0 ? density : min(density, found[0]);
      found[1] = i == 0 ? density : density + found[1];
    }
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
