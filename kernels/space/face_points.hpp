#pragma once
// Fluxes integrated over faces by Gauss's rule, for modal DG and finite volumes.

#include "kernels/portable/launch.hpp"
#include "kernels/space/jacobian.hpp"
#include "kernels/space/neighbours.hpp"

namespace corral {

/// Point k of side s of a cell is its trace s * points + k. In a mixed mesh, a triangle has a
/// fourth side of no weight. The side of a hexahedron has one point.
struct FacePoints {
  int cells = 0;
  int sides = 0;
  int points = 0;           ///< Per side.
  Batched<double> normals;  ///< Per trace: the unit normal, then the weight.
  Batched<double> inverse_volumes;
  Neighbours neighbours;
  FluxKind flux = FluxKind::rusanov;
  Batched<double> levels;  ///< The dissipation level of each cell, if the flux is the hybrid.
  bool has_frozen_levels = false;  ///< A solver has set them.
  bool is_reconstructed = false;   ///< The traces come from the means of other cells.

  CORRAL_INLINE int traces() const { return sides * points; }

  CORRAL_INLINE Lanes inverse_volume(int cell) const {
    return inverse_volumes.get<Vec<Lanes, 1>>(cell, 0)[0];
  }
};

/// One quadrature point of a side, with its two states and the numerical flux.
template <class Equation>
struct FacePoint {
  int side;
  int trace;
  Normal<Lanes, Equation::dim> normal;
  Lanes weight;
  PrimitiveOf<Equation, Lanes> interior;
  PrimitiveOf<Equation, Lanes> exterior;
  StateOf<Equation, Lanes> flux;
};

/// Writes the integral of the numerical flux over each side, and calls visit(FacePoint) at each
/// point.
template <class Equation, class State, class Visit>
CORRAL_INLINE void integrate_faces(const Equation& equation, const FacePoints& faces,
                                   Batched<double> traces, int cell, State* side_fluxes,
                                   const Visit& visit) {
  constexpr int dim = Equation::dim;
  const auto integrate = [&](const auto& flux_of_side) {
    FacePoint<Equation> point;
    for (point.side = 0; point.side < faces.sides; ++point.side) {
      const NeighbourTraces neighbour(faces.neighbours, traces.data, cell, point.side);
      const auto flux_between = flux_of_side(point.side);
      State integral = State::filled(0);
      for (int k = 0; k < faces.points; ++k) {
        point.trace = point.side * faces.points + k;
        const auto stored = faces.normals.stream<Vec<Lanes, dim + 1>>(cell, point.trace);
        point.normal = {leading<dim>(stored), 1};
        point.weight = stored[dim];
        equation.set_primitive(point.interior, traces.stream<State>(cell, point.trace));
        equation.set_primitive(point.exterior, neighbour.at<State>({k}));
        point.flux = flux_between(equation, point.interior, point.exterior, point.normal);
        integral += point.weight * point.flux;
        visit(point);
      }
      side_fluxes[point.side] = integral;
    }
  };
  if (faces.flux == FluxKind::hybrid) {
    return integrate([&](int side) {
      return HybridFlux<Lanes>(faces.neighbours.face_level(faces.levels, cell, side));
    });
  }
  with_face_flux(faces.flux, [&](auto flux) { integrate([&](int /*side*/) { return flux; }); });
}

/// Writes the exterior state at each point of each boundary face.
template <class Equation>
struct ExteriorTraceKernel {
  using State = StateOf<Equation, double>;

  Equation equation;
  FacePoints faces;
  Boundary boundary;
  Batched<double> means;
  Batched<double> traces;

  /// The trace carried to the far side of the cell: trace - sum(w (n . unit) (u - mean)) / |face|,
  /// over all points of the cell's sides. Incoming waves take this value, so that they leave the
  /// cell as they enter it. With the mean in its place, a reconstructed slope would difference them
  /// downwind, which is unstable.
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

  CORRAL_INLINE BoundaryTrace<Equation> trace_at(const BoundaryFace& face, int point) const {
    constexpr int dim = Equation::dim;
    const int own = face.side * faces.points + point;
    const State trace = traces.get<State>(face.cell, own);
    const auto normal = faces.normals.get<Vec<double, dim + 1>>(face.cell, own);
    const auto unit = leading<dim>(normal);
    const State mean = means.get<State>(face.cell, 0);
    const State inside = faces.is_reconstructed && reads_inside(face.kind)
                             ? across_cell(face, unit, trace, mean)
                             : mean;
    return {unit, normal[dim], trace, is_physical<Equation>(inside) ? inside : mean};
  }

  CORRAL_INLINE State exterior(int index, int point) const {
    const BoundaryTrace<Equation> at = trace_at(boundary.faces(index), point);
    return exterior_state(equation, boundary, index, point, at.trace, at.unit,
                          [&] { return at.inside; });
  }

  CORRAL_INLINE void operator()(int item) const {
    const int face = item / faces.points;
    const int point = item % faces.points;
    const auto slot = ExteriorSlot::of(face, faces.cells, faces.sides, faces.points);
    traces.set(slot.cell, slot.first_point + point, exterior(face, point));
    // Contacts and shear that enter through an outflow come from a one-sided reconstruction, and
    // grow unless the flux damps them.
    const BoundaryFace at = boundary.faces(face);
    if (faces.is_reconstructed && faces.levels.data != nullptr &&
        at.kind == BoundaryKind::outflow && point == 0)
      faces.levels(at.cell, 0) = rusanov_level;
  }
};

template <class Equation>
void write_exterior_traces(const char* label, const ExteriorTraceKernel<Equation>& kernel) {
  const int points = kernel.boundary.face_count() * kernel.faces.points;
  if (points > 0) launch(label, points, kernel);
}

}  // namespace corral
