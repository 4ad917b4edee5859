#pragma once
// Boundary conditions. They are imposed weakly: the face flux is taken between the inner trace and
// an exterior state, which one operator gives to every scheme.

#include "kernels/physics/fluxes.hpp"
#include "kernels/portable/array.hpp"

namespace corral {

struct BoundaryFace {
  int cell;
  int side;
  BoundaryKind kind;
};

/// The boundary faces and their data, as kernels see them.
struct Boundary {
  Array<BoundaryFace> faces;
  int points = 1;         ///< Per face.
  Array<double> weights;  ///< Of the points of a face; they sum to 1.
  /// [face][point][variable]: the formulas of the case, at the position of each point and the time
  /// of the stage. They give a conserved state, unless the kind `has_primitive_data`.
  Array<double> states;

  int face_count() const { return static_cast<int>(faces.extent(0)); }

  template <class State>
  CORRAL_INLINE State state(int face, int point) const {
    return State::from([&](int i) { return states((face * points + point) * State::size + i); });
  }

  /// The mean over a face. Summing differences makes it exact for equal states.
  template <class State>
  CORRAL_INLINE State mean_state(int face) const {
    const State first = state<State>(face, 0);
    State mean = first;
    for (int k = 1; k < points; ++k) mean += weights(k) * (state<State>(face, k) - first);
    return mean;
  }
};

/// The point of a scheme that has one flux for a whole face.
inline constexpr int whole_face = -1;

/// The inner state of a scheme that is constant within a cell.
struct SameAsTrace {};

/// The exterior state at a point of a boundary face, whose outward normal is `unit`.
///
/// `inside()` gives the state further inside the cell, which incoming waves take at an open
/// boundary. It is a function because it is costly, and the other conditions do not read it.
template <class Equation, class State, class Inside>
CORRAL_INLINE State exterior_state(const Equation& equation, const Boundary& boundary, int face,
                                   int point, const State& trace,
                                   const Vec<double, Equation::dim>& unit,
                                   [[maybe_unused]] const Inside& inside) {
  constexpr bool has_inside = !std::is_same_v<Inside, SameAsTrace>;
  const BoundaryKind kind = boundary.faces(face).kind;
  if (is_wall(kind)) return equation.wall_state(trace, unit);
  if (kind == BoundaryKind::outflow) {
    if constexpr (has_inside) return equation.outflow_state(trace, inside(), unit);
    return trace;
  }

  const State given =
      point == whole_face ? boundary.mean_state<State>(face) : boundary.state<State>(face, point);
  if constexpr (Equation::is_gas) {
    if (kind == BoundaryKind::far_field) return equation.far_field_state(trace, given, unit);
    if (kind == BoundaryKind::inlet) return equation.inlet_state(trace, given, unit);
    if (kind == BoundaryKind::outlet) {
      State further = trace;
      if constexpr (has_inside) further = inside();
      return equation.outlet_state(trace, further, given[State::size - 1], unit);
    }
  }
  return given;
}

}  // namespace corral
