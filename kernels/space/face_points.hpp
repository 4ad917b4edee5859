#pragma once
// Fluxes integrated over faces by Gauss's rule, for modal DG and finite volumes.

#include "kernels/space/boundary.hpp"
#include "kernels/space/neighbours.hpp"

namespace corral {

/// Point k of side s of a cell is its trace s * points + k. In a mixed mesh, a triangle has a
/// fourth side of no weight.
struct FacePoints {
  int cells = 0;
  int sides = 0;
  int points = 0;           ///< Per side.
  Batched<double> normals;  ///< Per trace: the unit normal, then the weight.
  Batched<double> inverse_volumes;
  Neighbours neighbours;
  FluxKind flux = FluxKind::rusanov;
  bool is_reconstructed = false;  ///< The traces come from the means of other cells.

  CORRAL_INLINE int traces() const { return sides * points; }

  CORRAL_INLINE Lanes inverse_volume(int cell) const {
    return inverse_volumes.get<Vec<Lanes, 1>>(cell, 0)[0];
  }
};

template <class Equation>
struct FacePoint {
  int side;
  int trace;
  Normal<Lanes, Equation::dim> normal;
  Lanes weight;
  PointOf<Equation, Lanes> here;
  PointOf<Equation, Lanes> beyond;
  StateOf<Equation, Lanes> flux;
};

/// Writes the flux out of each side, and calls visit(FacePoint) on the way.
template <class Equation, class State, class Visit>
CORRAL_INLINE void integrate_faces(const Equation& equation, const FacePoints& faces,
                                   Batched<double> traces, int cell, State* outflow,
                                   const Visit& visit) {
  constexpr int dim = Equation::dim;
  with_face_flux(faces.flux, [&](auto flux_between) {
    FacePoint<Equation> point;
    for (point.side = 0; point.side < faces.sides; ++point.side) {
      const NeighbourTraces neighbour(faces.neighbours, traces.data, cell, point.side);
      State integral = State::filled(0);
      for (int k = 0; k < faces.points; ++k) {
        point.trace = point.side * faces.points + k;
        const auto stored = faces.normals.stream<Vec<Lanes, dim + 1>>(cell, point.trace);
        point.normal = {leading<dim>(stored), 1};
        point.weight = stored[dim];
        equation.fill(point.here, traces.stream<State>(cell, point.trace));
        equation.fill(point.beyond, neighbour.at<State>(k));
        point.flux = flux_between(equation, point.here, point.beyond, point.normal);
        integral += point.weight * point.flux;
        visit(point);
      }
      outflow[point.side] = integral;
    }
  });
}

/// Writes the state beyond each point of each boundary face.
template <class Equation>
struct ExteriorTraceKernel {
  using State = StateOf<Equation, double>;

  Equation equation;
  FacePoints faces;
  Boundary boundary;
  Batched<double> means;
  Batched<double> traces;

  /// The trace, moved by how the far sides of the cell differ from this one. A wave that enters
  /// with this value brings in what it carries on. With the mean, a reconstructed slope would
  /// difference it downwind, which is unstable.
  CORRAL_INLINE State across_cell(const BoundaryFace& face, const Vec<double, Equation::dim>& unit,
                                  const State& trace, const State& mean) const {
    constexpr int dim = Equation::dim;
    State outward = State::filled(0);
    double size = 0;
    for (int k = 0; k < faces.traces(); ++k) {
      const auto normal = faces.normals.get<Vec<double, dim + 1>>(face.cell, k);
      const double weight = normal[dim] * dot(leading<dim>(normal), unit);
      outward += weight * (traces.get<State>(face.cell, k) - mean);
      if (k / faces.points == face.side) size += weight;
    }
    return trace - (1 / size) * outward;
  }

  CORRAL_INLINE State beyond(int index, int point) const {
    constexpr int dim = Equation::dim;
    const BoundaryFace face = boundary.faces(index);
    if (face.kind == BoundaryKind::state) return boundary.state<State>(index, point);
    const int own = face.side * faces.points + point;
    const State trace = traces.get<State>(face.cell, own);
    const auto unit = leading<dim>(faces.normals.get<Vec<double, dim + 1>>(face.cell, own));
    if (face.kind == BoundaryKind::wall) return equation.wall_state(trace, unit);
    const State mean = means.get<State>(face.cell, 0);
    const State inside = faces.is_reconstructed ? across_cell(face, unit, trace, mean) : mean;
    return equation.outflow_state(trace, is_physical<Equation>(inside) ? inside : mean, unit);
  }

  CORRAL_INLINE void operator()(int item) const {
    const int face = item / faces.points;
    const int point = item % faces.points;
    const auto slot = ExteriorSlot::of(face, faces.cells, faces.sides, faces.points);
    traces.set(slot.cell, slot.first_point + point, beyond(face, point));
  }
};

}  // namespace corral
