#pragma once
// The cost of the viscous terms in one cell. An instruction of a formula counts as one flop.

#include "kernels/portable/cost.hpp"
#include "kernels/space/dgsem/viscous/tables.hpp"

namespace corral::dgsem {

template <class Shape>
struct ViscousFlops {
  static constexpr double dim = Shape::dim;
  static constexpr double width = dim + 1;
  static constexpr int pairs = Shape::line_nodes / 2;
  static constexpr int evens = Shape::line_nodes - pairs;
  static constexpr double points = Shape::sides * Shape::lines;
  static constexpr double records = points * (dim + 2);

  static constexpr double diffused = 3 * dim + 4;
  /// Along all lines of a cell.
  static constexpr double derivatives =
      dim * Shape::lines * width * (evens - 1 + pairs * (6 * evens - 3));
  static constexpr double along = width * (2 * dim - 1);
  /// From the derivatives at a node to the flux along each axis.
  static constexpr double flux = 1 + dim * along + (dim - 1) + 6 * dim + dim * (dim - 1);
};

template <class Shape>
Cost viscous_trace_cost(const ViscousTables& tables) {
  using F = ViscousFlops<Shape>;
  const double on_sides = Shape::nodes - tensor_size(Shape::degree - 1, Shape::dim);
  const double metrics =
      static_cast<double>(tables.geometry.metrics.size()) / padded(tables.geometry.cells);
  const Cost formula{2.0 + tables.viscosity.program.length, 8};
  return Cost{Shape::nodes * (F::diffused + 1) + F::derivatives + on_sides * F::flux +
                  F::points * (F::dim + F::along),
              8 * (Shape::nodes * (F::dim + 2) + F::records + metrics)} +
         (tables.viscosity.is_constant() ? 0 : Shape::nodes) * formula;
}

/// Without the bytes that the stage reads anyway.
template <class Shape>
Cost viscous_term_cost(const ViscousTables& tables) {
  using F = ViscousFlops<Shape>;
  const double face = F::diffused + 15 * F::width + 9 * F::dim + 3;
  const double node =
      F::diffused + 1 + F::flux + F::dim * (F::along + 2 * F::dim) + (F::dim + 1) * F::width;
  return {Shape::nodes * node + 2 * F::derivatives + F::points * face + Shape::sides * (F::dim + 2),
          8 * (F::records + (tables.viscosity.is_constant() ? 0 : Shape::nodes)) +
              Shape::sides * neighbour_bytes};
}

/// Each node of a line, moved along each variable, changes the flux and du/dt at all its nodes.
template <class Shape>
Cost viscous_jacobian_cost(bool is_single) {
  using F = ViscousFlops<Shape>;
  constexpr double entries =
      F::dim * Shape::nodes * Shape::line_nodes * (F::dim + 2) * (F::dim + 2);
  return {entries * (2 * Shape::line_nodes + 6), entries * (is_single ? 8 : 16)};
}

/// Without the normals of curved cells.
template <class Shape>
Cost diffusion_cost(const ViscousTables& tables) {
  const Cost formula{ViscousFlops<Shape>::diffused + 2 + tables.viscosity.program.length,
                     8.0 * (Shape::dim + 1)};
  return Shape::nodes * (Cost{2, 8} + (tables.viscosity.is_constant() ? 0 : 1) * formula);
}

}  // namespace corral::dgsem
