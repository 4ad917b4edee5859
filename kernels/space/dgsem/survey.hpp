#pragma once
// What the automatic time step needs to know of a step's result.

#include "kernels/space/dgsem/stage.hpp"
#include "kernels/space/survey.hpp"

namespace corral::dgsem {

/// Each dissipation level makes subcells this much stiffer, as the flux then damps the slopes of
/// the narrow end subcells at the full signal speed.
inline constexpr double stiffness_per_level = 0.07;
/// Without a shock, they are this much stiffer. On a gradient of pressure, such as a hydrostatic
/// one, the limiter keeps its steep slopes for small waves, which otherwise grow until it clips
/// them.
inline constexpr double steep_slope_stiffness = 0.14;
/// In subcells the speed of the gas alone counts this many times. With less, a strong contact in
/// hypersonic flow would overdraw the narrow end subcells.
inline constexpr double carrying_stiffness = 1.3;
/// Changes below this fraction of a cell's scales say nothing of stability.
inline constexpr double least_change = 1e-3;

template <class Equation, class Shape>
struct SurveyKernel {
  using State = StateOf<Equation, Lanes>;
  using Primitive = PrimitiveOf<Equation, Lanes>;
  using Direction = Normal<Lanes, Shape::dim>;

  Equation equation;
  Scheme scheme;
  Limits limits;
  SurveyedStep step;
  Array<Survey> surveys;  ///< One per work item.

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    Survey survey = rates(cell);
    if (step.last_stage.data != nullptr) survey.scatter = lane_max(scatter(cell));
    surveys(item) = survey;
  }

  CORRAL_INLINE static Lanes entry(Batched<double> numbers, int cell) {
    return numbers.data == nullptr ? 0 : numbers.get<Vec<Lanes, 1>>(cell, 0)[0];
  }

  /// The largest sum over the directions of wave speed over cell width. A scalar's fastest wave may
  /// lie between the values of two nodes.
  ///
  /// Sound does not travel along all directions at once: its part of that sum is c |sum +-n_d|,
  /// not c sum |n_d|. But subcells and Rusanov's flux damp it as if it did.
  CORRAL_INLINE Survey rates(int cell) const {
    const auto metrics = scheme.geometry.template metrics_of<Shape::dim>(cell);
    const Lanes level = entry(step.end.levels, cell);
    const bool is_upwind =
        scheme.face_flux == FluxKind::hybrid || scheme.face_flux == FluxKind::riemann;
    const Lanes blending = entry(step.end.blending, cell);
    const Lanes upwind = is_upwind ? 1 - max(blending, min(level, 1)) : 0;
    const Lanes stiffness = 1 + max(stiffness_per_level * level,
                                    (scheme.has_slopes ? steep_slope_stiffness : 0) * blending);
    Direction normals[Shape::dim] = {};
    Lanes lengths = 0;
    Lanes excess = 0;
    Primitive other;
    equation.set_primitive(other, step.end.values.get<State>(cell, Shape::nodes - 1));
    Lanes largest = 0;
    Lanes largest_sum = 0;
    for (int node = 0; node < Shape::nodes; ++node) {
      if (node == 0 || metrics.is_curved()) {
        lengths = 0;
        CORRAL_UNROLL
        for (int d = 0; d < Shape::dim; ++d) {
          normals[d] = Direction::along(metrics.normal(node, d));
          lengths += normals[d].length;
        }
        if constexpr (Equation::is_gas && Shape::dim > 1)
          excess = upwind * (lengths - longest_sum(normals));
      }
      Primitive w;
      equation.set_primitive(w, step.end.values.stream<State>(cell, node));
      Lanes sum = 0;
      CORRAL_UNROLL
      for (int d = 0; d < Shape::dim; ++d) {
        sum += equation.wave_speed(w, Equation::is_scalar ? other : w, normals[d]);
      }
      largest_sum = max(metrics.inverse_jacobian(node) * sum, largest_sum);
      if constexpr (Equation::is_gas) {
        sum = max(carrying_stiffness * blending * (sum - lengths * w.sound_speed),
                  stiffness * (sum - excess * w.sound_speed));
      }
      largest = max(metrics.inverse_jacobian(node) * sum, largest);
      other = w;
    }
    // The reference cell is 2 wide.
    return {0.5 * lane_max(largest_sum), 0.5 * lane_max(largest)};
  }

  /// The largest |sum +-n_d|.
  CORRAL_INLINE static Lanes longest_sum(const Direction (&n)[Shape::dim]) {
    Lanes squares = 0;
    CORRAL_UNROLL
    for (int d = 0; d < Shape::dim; ++d) squares += n[d].length * n[d].length;
    const Lanes first = dot(n[0].vector, n[1].vector);
    if constexpr (Shape::dim == 3) {
      const Lanes a = dot(n[0].vector, n[2].vector);
      const Lanes b = dot(n[1].vector, n[2].vector);
      return sqrt(squares + 2 * max(first + abs(a + b), abs(a - b) - first));
    }
    return sqrt(squares + 2 * abs(first));
  }

  /// How far the last stage lay from the straight line between the two ends of the step, over the
  /// length of that line. Both are the largest in the cell, relative to its scales.
  CORRAL_INLINE Lanes scatter(int cell) const {
    State change = State::filled(0);
    State distance = State::filled(0);
    for (int node = 0; node < Shape::nodes; ++node) {
      const State start = step.start.values.stream<State>(cell, node);
      const State whole = step.end.values.get<State>(cell, node) - start;
      const State part = step.last_stage.stream<State>(cell, node) - start;
      CORRAL_UNROLL
      for (int i = 0; i < State::size; ++i) {
        change[i] = max(abs(whole[i]), change[i]);
        distance[i] = max(abs(part[i] - step.last_stage_time * whole[i]), distance[i]);
      }
    }
    const State scales = equation.variation_scales(step.end.means.get<State>(cell, 0), limits);
    Lanes most_change = 0;
    Lanes most_distance = 0;
    CORRAL_UNROLL
    for (int i = 0; i < State::size; ++i) {
      const Lanes inverse = 1 / max(scales[i], tiny);
      most_change = max(inverse * change[i], most_change);
      most_distance = max(inverse * distance[i], most_distance);
    }
    return most_distance / (most_change + least_change);
  }
};

}  // namespace corral::dgsem
