#pragma once
// The modal smoothness indicator of Hennemann, Rueda-Ramirez, Hindenlang and Gassner (2021).

#include "kernels/physics/fluxes.hpp"
#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

/// The ramp rises over this last fraction of the threshold, which is where their sigmoid rises.
inline constexpr double ramp_width = 0.6;
inline constexpr double ramp_start = 2.0 / 3;  ///< (1 - ramp_width) / ramp_width
/// At a weak shock, the energy of the high modes of density times pressure is (1 + 1 / gamma)^2 =
/// 2.9 times that of pressure, for gamma = 1.4. This factor puts the two sensors on one scale.
inline constexpr double compression_gain = 3;
/// A contact does not steepen again once it is smeared, so only this fraction of its energy counts.
inline constexpr double contact_fraction = 0.1;
/// A cell takes at least this fraction of the coefficient of each neighbour, as in their paper.
inline constexpr double neighbour_fraction = 0.5;

/// The blending coefficient for a fraction of energy in the high modes. It is a cubic that follows
/// the rise of their sigmoid, but is continuous, and exactly zero in smooth flow.
CORRAL_INLINE Lanes blending_ramp(const Operators& operators, Lanes energy) {
  const Lanes ramp =
      clamp(energy * (1 / (ramp_width * operators.energy_threshold)) - ramp_start, 0, 1);
  return operators.max_blending * ramp * ramp * ramp;
}

template <class Shape>
CORRAL_INLINE void to_modes(const Operators& operators, int direction, const Lanes* from,
                            Lanes* to) {
  const int stride = Shape::stride(direction);
  CORRAL_UNROLL
  for (int line = 0; line < Shape::lines; ++line) {
    const int start = Shape::line(direction, line).start;
    CORRAL_UNROLL
    for (int m = 0; m < Shape::line_nodes; ++m) {
      Lanes sum = operators.to_modes[m][0] * from[start];
      CORRAL_UNROLL
      for (int i = 1; i < Shape::line_nodes; ++i) {
        sum += operators.to_modes[m][i] * from[start + i * stride];
      }
      to[start + m * stride] = sum;
    }
  }
}

/// The larger of the fractions of energy in the highest and in the second highest modes, of the
/// nodal values in the first buffer. It overwrites both buffers. At degree 2 the second mode is the
/// slope, which says nothing of smoothness, and is left out.
template <class Shape>
CORRAL_PHASE Lanes high_energy(const Operators& operators, Lanes (&buffers)[2][Shape::nodes]) {
  CORRAL_UNROLL
  for (int d = 0; d < Shape::dim; ++d)
    to_modes<Shape>(operators, d, buffers[d % 2], buffers[1 - d % 2]);
  const Lanes* modes = buffers[Shape::dim % 2];

  Lanes highest = 0;
  Lanes second = 0;
  Lanes rest = 0;
  CORRAL_UNROLL
  for (int j = 0; j < Shape::lines; ++j) {
    const auto [column, row] = Shape::side_point(j);
    const int across = column > row ? column : row;
    CORRAL_UNROLL
    for (int i = 0; i < Shape::line_nodes; ++i) {
      const int order = i > across ? i : across;
      const Lanes mode = modes[j * Shape::line_nodes + i];
      if (order == Shape::degree) {
        highest += mode * mode;
      } else if (Shape::degree > 2 && order == Shape::degree - 1) {
        second += mode * mode;
      } else {
        rest += mode * mode;
      }
    }
  }
  return max(highest / (highest + second + rest), second / (second + rest));
}

/// The blending coefficient that a cell's own values ask for. The shock sensor sees shocks and
/// contacts, and the compression sensor shocks alone.
template <class Shape, class Equation, class State>
CORRAL_PHASE Lanes blending(const Equation equation, const Operators& operators,
                            const Limits& limits, const State (&values)[Shape::nodes]) {
  Lanes buffers[2][Shape::nodes];
  CORRAL_UNROLL_ON_GPU
  for (int node = 0; node < Shape::nodes; ++node) {
    buffers[0][node] = equation.shock_sensor(values[node], limits);
  }
  const Lanes energy = high_energy<Shape>(operators, buffers);
  if (!any(blending_ramp(operators, energy) > 0)) return 0;
  CORRAL_UNROLL_ON_GPU
  for (int node = 0; node < Shape::nodes; ++node) {
    buffers[0][node] = equation.compression_sensor(values[node], limits);
  }
  const Lanes compression = compression_gain * high_energy<Shape>(operators, buffers);
  return blending_ramp(operators, max(min(compression, energy), contact_fraction * energy));
}

/// At degree 1 the only mode is the slope, so a cell is blended only if the sensor also jumps at
/// its faces.
template <class Shape, class Equation>
CORRAL_PHASE Lanes blending_from_jumps(const Equation equation, const Operators& operators,
                                       const Limits& limits, const Geometry& geometry,
                                       Batched<double> values, int cell) {
  using State = StateOf<Equation, Lanes>;
  Lanes largest = 0;
  for (int side = 0; side < Shape::sides; ++side) {
    const NeighbourTraces traces(geometry.neighbours, values.data, cell, side);
    for (int k = 0; k < Shape::lines; ++k) {
      const Lanes interior =
          equation.shock_sensor(values.get<State>(cell, Shape::side_node(side, k)), limits);
      const Lanes exterior = equation.shock_sensor(traces.at<State>(Shape::side_point(k)), limits);
      largest = max(abs(exterior - interior) / (exterior + interior), largest);
    }
  }
  return blending_ramp(operators, largest * largest);
}

}  // namespace corral::dgsem
