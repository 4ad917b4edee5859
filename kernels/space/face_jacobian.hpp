#pragma once
// The derivatives of the face fluxes of modal DG and finite volumes.

#include "kernels/space/face_points.hpp"

namespace corral {

template <class Equation>
struct FaceJacobianKernel {
  static constexpr int dim = Equation::dim;
  using State = StateOf<Equation, Lanes>;

  Equation equation;
  FacePoints faces;
  Batched<double> traces;
  Jacobian jacobian;

  CORRAL_PHASE void operator()(int item) const {
    if (jacobian.stale_lanes(item) == 0) return;
    const int cell = item * lanes;
    for (int state = 0; state < jacobian.states; ++state) {
      jacobian.scatter(jacobian.inverse_masses, cell, jacobian.states, state,
                       faces.inverse_volume(cell));
    }
    for (int side = 0; side < faces.sides; ++side) {
      const NeighbourTraces neighbour(faces.neighbours, traces.data, cell, side);
      const Lanes level = faces.flux == FluxKind::hybrid
                              ? faces.neighbours.face_level(faces.levels, cell, side)
                              : 0;
      for (int k = 0; k < faces.points; ++k) {
        const int trace = side * faces.points + k;
        const auto normal = faces.normals.get<Vec<Lanes, dim + 1>>(cell, trace);
        const State beyond = neighbour.at<State>({k});
        jacobian.set_face(cell, trace, traces.get<State>(cell, trace), [&](const State& u) {
          return normal[dim] * flux_between_states(equation, faces.flux, level,
                                                   jacobian.at.floored<Equation>(cell, u), beyond,
                                                   leading<dim>(normal));
        });
      }
    }
  }
};

template <class Equation>
void differentiate_faces(const ExteriorTraceKernel<Equation>& exterior, const Jacobian& jacobian) {
  const FacePoints& faces = exterior.faces;
  launch("corral::jacobian::faces", padded(faces.cells) / lanes,
         FaceJacobianKernel<Equation>{exterior.equation, faces, exterior.traces, jacobian},
         cell_grain);
  launch("corral::jacobian::boundary", exterior.boundary.face_count() * faces.points,
         BoundaryJacobianKernel<Equation, ExteriorTraceKernel<Equation>>{exterior, faces.flux,
                                                                         faces.levels, jacobian});
}

}  // namespace corral
