#pragma once
// The modal smoothness indicator of Hennemann, Rueda-Ramirez, Hindenlang and Gassner (2021).

#include "kernels/physics/fluxes.hpp"
#include "kernels/space/dgsem/cell_loops.hpp"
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

/// Transforms along one direction. A thread gets the modes that are numbered like its nodes.
template <class Shape, class Team>
CORRAL_INLINE void to_modes(const Team& team, const Operators& operators, int direction,
                            const Lanes* from, Lanes* to) {
  const auto all = team.share(from);
  const int stride = Shape::stride(direction);
  const auto mode = [&](int start, int m) CORRAL_FUSED {
    Lanes sum = operators.to_modes[m][0] * all[start];
    CORRAL_UNROLL
    for (int i = 1; i < Shape::line_nodes; ++i)
      sum += operators.to_modes[m][i] * all[start + i * stride];
    return sum;
  };
  if constexpr (Team::is_alone) {
    CORRAL_UNROLL
    for (int line = 0; line < Shape::lines; ++line) {
      const int start = Shape::line(direction, line).start;
      CORRAL_UNROLL
      for (int m = 0; m < Shape::line_nodes; ++m) to[start + m * stride] = mode(start, m);
    }
  } else {
    for (int k = 0; k < team.count(); ++k) {
      const int m = Shape::index(team.point(k), direction);
      to[k] = mode(team.point(k) - m * stride, m);
    }
  }
}

/// The larger of the fractions of energy in the highest and in the second highest modes, of the
/// nodal values in the first buffer. It overwrites both buffers. At degree 2 the second mode is the
/// slope, which says nothing of smoothness, and is left out.
template <class Shape, class Team>
CORRAL_PHASE Lanes high_energy(const Team& team, const Operators& operators,
                               Lanes (&buffers)[2][Team::held]) {
  struct Energies {
    Lanes highest;
    Lanes second;
    Lanes rest;
  };
  CORRAL_UNROLL
  for (int d = 0; d < Shape::dim; ++d)
    to_modes<Shape>(team, operators, d, buffers[d % 2], buffers[1 - d % 2]);

  Energies part = {0, 0, 0};
  for_each_node<Shape>(team, [&](int line, int i, int k) CORRAL_FUSED {
    const SidePoint across = Shape::side_point(line);
    const int order = larger(i, larger(across.column, across.row));
    const Lanes mode = buffers[Shape::dim % 2][k];
    // An `if` for each would make a GPU choose between addresses, and so keep the sums in memory.
    const bool is_highest = order == Shape::degree;
    const bool is_second = Shape::degree > 2 && order == Shape::degree - 1;
    part = {is_highest ? part.highest + mode * mode : Lanes(part.highest),
            is_second ? part.second + mode * mode : Lanes(part.second),
            is_highest || is_second ? Lanes(part.rest) : part.rest + mode * mode};
  });
  const Energies all = team.sum(part);
  return max(all.highest / (all.highest + all.second + all.rest),
             all.second / (all.second + all.rest));
}

/// The blending coefficient that a cell's own values ask for. The shock sensor sees shocks and
/// contacts, and the compression sensor shocks alone.
template <class Shape, class Team, class Equation, class State>
CORRAL_PHASE Lanes blending(const Team& team, const Equation equation, const Operators& operators,
                            const Limits& limits, const State* values) {
  Lanes buffers[2][Team::held];
  for (int k = 0; k < team.count(); ++k) buffers[0][k] = equation.shock_sensor(values[k], limits);
  const Lanes energy = high_energy<Shape>(team, operators, buffers);
  if (!team.any(blending_ramp(operators, energy) > 0)) return 0;
  for (int k = 0; k < team.count(); ++k)
    buffers[0][k] = equation.compression_sensor(values[k], limits);
  const Lanes compression = compression_gain * high_energy<Shape>(team, operators, buffers);
  return blending_ramp(operators, max(min(compression, energy), contact_fraction * energy));
}

/// At degree 1 the only mode is the slope, so a cell is blended only if the sensor also jumps at
/// its faces.
template <class Shape, class Team, class Equation>
CORRAL_PHASE Lanes blending_from_jumps(const Team& team, const Equation equation,
                                       const Operators& operators, const Limits& limits,
                                       const Geometry& geometry, Batched<double> values, int cell) {
  using State = StateOf<Equation, Lanes>;
  Lanes largest = 0;
  CORRAL_ROLLED_ON_GPU
  for (int side = 0; side < Shape::sides; ++side) {
    const NeighbourTraces traces(geometry.neighbours, values.data, cell, side);
    for_each_on_side<Shape>(team, side, [&](int point, int k) CORRAL_FUSED {
      const Lanes interior = equation.shock_sensor(values.get<State>(cell, team.point(k)), limits);
      const Lanes exterior =
          equation.shock_sensor(traces.at<State>(Shape::side_point(point)), limits);
      largest = max(abs(exterior - interior) / (exterior + interior), largest);
    });
  }
  largest = team.greatest(largest);
  return blending_ramp(operators, largest * largest);
}

}  // namespace corral::dgsem
