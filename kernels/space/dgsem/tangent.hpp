#pragma once
// The exact derivative of DGSEM with first-order subcells along a direction, by dual numbers.

#include "kernels/space/dgsem/jacobian.hpp"
#include "kernels/space/tangent.hpp"

namespace corral::dgsem {

/// Writes the exterior states, and their derivatives.
template <class Equation, class Shape>
struct ExteriorTangentKernel {
  ExteriorKernel<Equation, Shape> exterior;
  Batched<double> tangent;
  Batched<double> scales;

  CORRAL_PHASE void operator()(int item) const {
    exterior(item);
    const int index = item / Shape::lines;
    const int point = item % Shape::lines;
    const BoundaryFace face = exterior.boundary.faces(index);
    const auto slot =
        ExteriorSlot::of(index, exterior.geometry.cells, Shape::line_nodes, Shape::lines);
    tangent.set(slot.cell, slot.first_point + point,
                exterior_tangent(exterior.equation, exterior.boundary, index, point,
                                 exterior.trace_at(face, point, exterior.values),
                                 exterior.trace_at(face, point, tangent),
                                 scales.get<StateOf<Equation, double>>(face.cell, 0)));
  }
};

template <class Equation>
struct TangentKernel {
  static constexpr int dim = Equation::dim;
  using State = StateOf<Equation, Lanes>;
  using Primitive = PrimitiveOf<Equation, Dual>;

  Equation equation;
  Scheme scheme;
  Lattice<dim> lattice;
  FieldView input;
  Batched<double> tangent;
  Batched<double> result;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const auto metrics = scheme.geometry.metrics_of<dim>(cell);
    const FrozenDissipation<dim> frozen(scheme, input, cell);
    Primitive nodes[Operators::capacity];
    State sums[Operators::capacity];  // Of -J du/dt.
    for (int direction = 0; direction < dim; ++direction) {
      for (int number = 0; number < lattice.lines(); ++number) {
        const Line line = lattice.line(direction, number);
        for (int i = 0; i < lattice.line_nodes(); ++i) {
          equation.set_primitive(nodes[i], dual_of(input.values.get<State>(cell, line.node(i)),
                                                   tangent.get<State>(cell, line.node(i))));
          sums[i] = State::filled(0);
          prefetch_node(cell, direction, line.node(i));
        }
        if (any(frozen.blend < 1)) add_volume(metrics, 1 - frozen.blend, line, nodes, sums);
        if (any(frozen.blend > 0)) add_subcells(metrics, frozen, line, nodes, sums);
        for (int side = 2 * direction; side < 2 * direction + 2; ++side) {
          const int end = side % 2 * lattice.degree;
          sums[end] += face_term(cell, side, number, {metrics, line.node(end), side},
                                 frozen.levels[side], nodes[end]);
        }
        for (int i = 0; i < lattice.line_nodes(); ++i) {
          const State term = -metrics.inverse_jacobian(line.node(i)) * sums[i];
          result.set(cell, line.node(i),
                     direction == 0 ? term : term + result.get<State>(cell, line.node(i)));
        }
      }
    }
  }

  /// The first direction fetches the batch that is next read as a neighbour, and the second the one
  /// that follows this.
  CORRAL_INLINE void prefetch_node(int cell, int direction, int node) const {
    constexpr int size = State::size * batch_width;
    if (direction == 0) {
      const int far = scheme.geometry.cell_far_ahead(cell);
      prefetch<size>(&input.values(far, node * State::size));
      prefetch<size>(&tangent(far, node * State::size));
    } else if (direction == 1) {
      input.values.prefetch_next<State::size>(cell, node);
      tangent.prefetch_next<State::size>(cell, node);
    }
    if (direction == dim - 1) result.prefetch_next<State::size>(cell, node);
  }

  CORRAL_INLINE void add_volume(const Metrics<dim>& metrics, Lanes weight, Line line,
                                Primitive* nodes, State* sums) const {
    const bool takes_series = prepare_volume_flux(equation, scheme.volume_flux,
                                                  Span<Primitive>{nodes, lattice.line_nodes()});
    with_general_volume_flux<Equation>(scheme.volume_flux, takes_series, [&](auto flux_between) {
      for (int i = 0; i < lattice.degree; ++i) {
        for (int k = i + 1; k < lattice.line_nodes(); ++k) {
          const auto normal = Normal<Dual, dim>::unmeasured(
              dual_of(0.5 * weight *
                      (metrics.normal(line.node(i), line.direction) +
                       metrics.normal(line.node(k), line.direction))));
          const State flux = slopes_of(flux_between(equation, nodes[i], nodes[k], normal));
          sums[i] += scheme.operators->split[i][k] * flux;
          sums[k] += scheme.operators->split[k][i] * flux;
        }
      }
    });
  }

  CORRAL_INLINE void add_subcells(const Metrics<dim>& metrics, const FrozenDissipation<dim>& frozen,
                                  Line line, const Primitive* nodes, State* sums) const {
    auto normal = Normal<Lanes, dim>::along(metrics.normal(line.start, line.direction));
    for (int i = 0; i < lattice.degree; ++i) {
      if (metrics.is_curved())
        step_normal(*scheme.operators, metrics, lattice.line_nodes(), line, i, normal);
      const State flux = frozen.blend * normal.length *
                         slopes_of(any_face_flux(equation, frozen.subcell_flux,
                                                 Dual(frozen.subcell_level), nodes[i], nodes[i + 1],
                                                 dual_of((1 / normal.length) * normal.vector)));
      sums[i] += scheme.operators->inverse_weights[i] * flux;
      sums[i + 1] -= scheme.operators->inverse_weights[i + 1] * flux;
    }
  }

  CORRAL_INLINE State face_term(int cell, int side, int point, const SideNormal<dim>& normal,
                                Lanes level, const Primitive& interior) const {
    const auto beyond = [&](Batched<double> values) {
      return NeighbourTraces(scheme.geometry.neighbours, values.data, cell, side)
          .at<State>(lattice.side_point(point));
    };
    Primitive exterior;
    equation.set_primitive(exterior, dual_of(beyond(input.values), beyond(tangent)));
    return scheme.operators->inverse_weights[0] * normal.length *
           slopes_of(any_face_flux(equation, scheme.face_flux, Dual(level), interior, exterior,
                                   dual_of(normal.unit.vector)));
  }
};

}  // namespace corral::dgsem
