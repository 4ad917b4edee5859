#pragma once
// The two passes of the viscous terms for a GPU, with a thread for each node.

#include "kernels/portable/items.hpp"
#include "kernels/portable/point_teams.hpp"
#include "kernels/space/dgsem/cell_loops.hpp"
#include "kernels/space/dgsem/viscous/term.hpp"
#include "kernels/space/dgsem/viscous/traces.hpp"

namespace corral::dgsem {

/// D q at a node, along one direction. Differences keep it exact for equal values.
template <class Shape, class Table>
CORRAL_INLINE auto derivative_at(const Operators& operators, const Table& all, int node,
                                 int direction) {
  const int i = Shape::index(node, direction);
  const auto own = all[node];
  auto sum = decltype(own)::filled(0);
  CORRAL_ROLLED
  for (int step = 1; step < Shape::line_nodes; ++step) {
    const int j = (i + step) % Shape::line_nodes;
    sum +=
        scaled(0.5 * operators.split[i][j], all[node + (j - i) * Shape::stride(direction)] - own);
  }
  return sum;
}

template <class Shape, class Real>
struct TeamTraceKernel {
  using Whole = ViscousTraceKernel<Shape, Real>;
  using Lines = ViscousLines<Shape, Real>;
  using Diffused = typename Lines::Diffused;
  using Team =
      PointTeam<Shape::nodes, words_in<Diffused> * Shape::nodes, std::is_same_v<Real, Lanes>>;

  Whole whole;
  Items items;

  CORRAL_INLINE void operator()(const Team& team) const {
    const int item = items(team.item());
    const int cell = item * lanes;
    Diffused q[Team::held];
    typename Whole::Densities part;
    for (int k = 0; k < team.count(); ++k) {
      q[k] = Lines{whole.tables, whole.arrays}.diffused(cell, team.point(k));
      whole.include_density(cell, team.point(k), part);
    }
    const auto densities = team.template join<1>(part);
    if (team.leads()) whole.write_fading(cell, densities);
    const auto all = team.share(q);
    if (!team.is_idle()) {
      whole.write_viscosities(team, cell, [&](int k) { return q[k][Shape::dim]; });
      for (int k = 0; k < team.count(); ++k) {
        const int node = team.point(k);
        Diffused derivatives[Shape::dim];
        CORRAL_UNROLL
        for (int d = 0; d < Shape::dim; ++d)
          derivatives[d] = derivative_at<Shape>(*whole.tables.operators, all, node, d);
        whole.write_records(cell, node % Shape::lines, node / Shape::lines, derivatives,
                            derivatives[Lines::last]);
      }
    }
    team.wait();
    whole.write_beyond_boundary(team, item);
  }
};

/// On packs it writes `AddedTerm::values`. On dual numbers it adds the slope of du/dt to `result`.
template <class Shape, class Real>
struct TeamTermKernel {
  using Lines = ViscousLines<Shape, Real>;
  using Diffused = typename Lines::Diffused;
  using Side = ViscousSide<Shape, Real>;
  using Terms = typename Side::Terms;
  using Sides = SideTable<Shape>;
  static constexpr int dim = Shape::dim;
  static constexpr bool is_dual = std::is_same_v<Real, Dual>;
  using Team = PointTeam<Shape::nodes,
                         larger(words_in<Terms>* Sides::entries, words_in<Diffused>* Shape::nodes),
                         !is_dual>;

  ViscousTables tables;
  ViscousArrays<Real> arrays;
  Items items;
  Batched<double> result;

  /// What a thread holds of a node.
  struct Node {
    Diffused along[dim];  ///< dq/dxi, and then G.
    Diffused total;       ///< J du/dt
  };

  CORRAL_INLINE void operator()(const Team& team) const {
    const int cell = items(team.item()) * lanes;
    const Lines lines{tables, arrays};
    const Operators& operators = *tables.operators;
    Node nodes[Team::held];
    start_from_sides(team, cell, nodes);

    Diffused own[Team::held];
    for (int k = 0; k < team.count(); ++k) own[k] = lines.diffused(cell, team.point(k));
    const auto q = team.share(own);
    for (int k = 0; k < team.count(); ++k) {
      Diffused(&along)[dim] = nodes[k].along;
      CORRAL_UNROLL
      for (int d = 0; d < dim; ++d)
        along[d] += derivative_at<Shape>(operators, q, team.point(k), d);
      const Diffused last_derivative = along[Lines::last];
      along[Lines::last] = q[team.point(k)];
      lines.store_fluxes(cell, team.point(k), last_derivative, along);
    }

    CORRAL_UNROLL
    for (int d = 0; d < dim; ++d) {
      for (int k = 0; k < team.count(); ++k) own[k] = nodes[k].along[d];
      const auto fluxes = team.share(own);
      for (int k = 0; k < team.count(); ++k) {
        const int i = Shape::index(team.point(k), d);
        const double lift = operators.inverse_weights[0];
        nodes[k].total += derivative_at<Shape>(operators, fluxes, team.point(k), d) +
                          scaled(i == 0               ? lift
                                 : i == Shape::degree ? -lift
                                                      : 0,
                                 own[k]);
      }
    }

    const auto metrics = tables.geometry.template metrics_of<dim>(cell);
    for (int k = 0; k < team.count() && !team.is_idle(); ++k) {
      const Diffused gain = scaled(metrics.inverse_jacobian(team.point(k)), nodes[k].total);
      if constexpr (is_dual) {
        add_slopes(gain, cell, team.point(k), result);
      } else {
        result.set(cell, team.point(k), headed(0, gain));
      }
    }
  }

  /// Gives the nodes the lifted jumps and G* / w_0, and writes the flux through each side.
  CORRAL_INLINE void start_from_sides(const Team& team, int cell, Node* nodes) const {
    const auto terms = Sides::template of<Terms>(team, [&](int side, int point) {
      const Side face(tables, arrays, cell, side);
      const int node = Shape::side_node(side, point);
      return face.at(point, node, Lines{tables, arrays}.diffused(cell, node), face.beyond(point));
    });
    for (int k = 0; k < team.count(); ++k) {
      Node& node = nodes[k];
      node.total = Diffused::filled(0);
      CORRAL_UNROLL
      for (int d = 0; d < dim; ++d) node.along[d] = Diffused::filled(0);
      Sides::at_node(team.point(k), [&](int direction, int entry) {
        const Terms found = terms[entry];
        node.along[direction] = found.jump;
        node.total += scaled(tables.operators->inverse_weights[0], found.flux);
      });
    }
    if constexpr (!is_dual) {
      // The flux of mass stays 0.
      team.for_each(Shape::sides * Diffused::size, [&](int i) {
        const int side = i % Shape::sides;
        const int word = i / Shape::sides;
        result.set(cell, (Shape::nodes + side) * (dim + 2) + 1 + word,
                   Vec<Lanes, 1>{{-Sides::integral(*tables.operators, terms, word, side)}});
      });
    }
  }
};

}  // namespace corral::dgsem
