#pragma once
// The dissipation level of the hybrid flux in modal DG and finite volumes. It comes from the means
// of a cell and of its neighbours, as shock capturing flattens what lies within a cell.

#include "kernels/physics/shock_level.hpp"
#include "kernels/space/face_points.hpp"

namespace corral {

/// Without a gas's waves to go by, the level rises to Rusanov's as the relative difference of the
/// shock sensor between two cells goes from the first of these to the second.
inline constexpr double smooth_difference = 0.02;
inline constexpr double shock_difference = 0.05;

template <class Equation>
struct LevelKernel {
  static constexpr int dim = Equation::dim;
  using State = StateOf<Equation, Lanes>;

  Equation equation;
  FacePoints faces;
  Limits limits;
  Batched<double> means;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    faces.levels.set(cell, 0, Vec<Lanes, 1>{{level(cell, means.get<State>(cell, 0))}});
  }

  CORRAL_INLINE Lanes level(int cell, const State& mean) const {
    if constexpr (Equation::is_gas) {
      PrimitiveOf<Equation, Lanes> w;
      equation.set_primitive(w, mean);
      SideSums<Lanes, dim> sums(w);
      for (int side = 0; side < faces.sides; ++side) {
        equation.set_primitive(w, mean_beyond(cell, side));
        sums.add(w.u[0], w.velocity, normal(cell, side));
      }
      return sums.level();
    } else {
      const Lanes own = equation.shock_sensor(mean, limits);
      Lanes largest = 0;
      for (int side = 0; side < faces.sides; ++side) {
        const Lanes other = equation.shock_sensor(mean_beyond(cell, side), limits);
        largest = max(abs(other - own) / (abs(other) + abs(own)), largest);
      }
      return rusanov_level * ramp(largest, smooth_difference, shock_difference);
    }
  }

  CORRAL_INLINE State mean_beyond(int cell, int side) const {
    const int* cells = faces.neighbours.at(cell, side, neighbour_cell);
    State mean = State::filled(0);
    CORRAL_UNROLL_LANES
    for (int lane = 0; lane < lanes; ++lane) {
      const double* first = &means(cells[lane], 0);
      CORRAL_UNROLL
      for (long i = 0; i < State::size; ++i) load_lane(mean[i], lane, first + i * batch_width);
    }
    return mean;
  }

  CORRAL_INLINE Normal<Lanes, dim> normal(int cell, int side) const {
    Vec<Lanes, dim> sum = Vec<Lanes, dim>::filled(0);
    for (int k = 0; k < faces.points; ++k) {
      const auto stored = faces.normals.get<Vec<Lanes, dim + 1>>(cell, side * faces.points + k);
      sum += stored[dim] * leading<dim>(stored);
    }
    return Normal<Lanes, dim>::along(sum);
  }
};

/// Does nothing unless the flux is the hybrid, and its levels follow the state.
template <class Equation>
void write_levels(const char* label, const LevelKernel<Equation>& kernel) {
  if (kernel.faces.flux != FluxKind::hybrid || kernel.faces.has_frozen_levels) return;
  launch(label, padded(kernel.faces.cells) / lanes, kernel, cell_grain);
}

}  // namespace corral
