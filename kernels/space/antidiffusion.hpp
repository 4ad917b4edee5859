#pragma once
// Between a scheme's transport and the limiter's antidiffusive fluxes, in both directions.

#include "kernels/space/field.hpp"
#include "kernels/space/mean_mesh.hpp"

namespace corral {

/// The LO scheme runs once a step. A stage takes the part `fraction` of it, which makes its LO
/// mean a convex combination of two states in the domain.
template <class State>
struct Antidiffusion {
  MeanMesh mesh;
  Batched<double> start_means;
  Array<State> end_means;
  Array<State> end_transport;
  double fraction;
  FieldView stage;

  CORRAL_INLINE State low_mean(int cell) const {
    const State start = start_means.get<State>(cell, 0);
    const State& end = end_means(cell);
    // Equal states stay equal to the last bit, and a small one is not lost beside a large one.
    return State::from([&](int i) {
      return start[i] == end[i] ? end[i] : (1 - fraction) * start[i] + fraction * end[i];
    });
  }

  /// What the face's first cell gains in going from LO to HO.
  CORRAL_INLINE State flux(int face) const {
    return fraction * end_transport(face) -
           stage.transport.get<State>(mesh.graph.faces(face).first, mesh.first_sides(face));
  }

  /// Writes the limiter's result into the stage. Returns whether the cell's mean was replaced.
  /// `cell` may be padding, which then follows the cell that it copies.
  template <class Result>
  CORRAL_INLINE bool apply(int cell, const Result& limited) const {
    bool is_changed = !contains(limited.domain, stage.means.get<State>(cell, 0));
    const int real = unpadded(cell, static_cast<int>(end_means.extent(0)));
    int side = 0;
    mesh.graph.for_each_link(real, [&](Link link) {
      const int face = link.face();
      if (limited.open(face)) {
        const State moved = fraction * end_transport(face) - limited.applied(face);
        stage.transport.set(cell, side, link.sign() * moved);
        is_changed = true;
      }
      ++side;
    });
    if (is_changed) stage.means.set(cell, 0, limited.means(real));
    return is_changed;
  }
};

}  // namespace corral
