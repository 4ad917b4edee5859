#pragma once

#include "kernels/physics/fluxes.hpp"
#include "kernels/portable/array.hpp"

namespace corral {

struct BoundaryFace {
  int cell;
  int side;
  BoundaryKind kind;
};

/// The boundary conditions, as kernels see them.
struct Boundary {
  Array<BoundaryFace> faces;
  int points = 1;         ///< Per face.
  Array<double> weights;  ///< Of the points of a face; they sum to 1.
  Array<double> states;   ///< [face][point][variable], read on faces of the kind `state`.

  int face_count() const { return static_cast<int>(faces.extent(0)); }

  template <class State>
  CORRAL_INLINE State state(int face, int point) const {
    return State::from([&](int i) { return states((face * points + point) * State::size + i); });
  }

  template <class State>
  CORRAL_INLINE State mean_state(int face) const {
    const State first = state<State>(face, 0);
    State mean = first;
    for (int k = 1; k < points; ++k) mean += weights(k) * (state<State>(face, k) - first);
    return mean;
  }
};

}  // namespace corral
