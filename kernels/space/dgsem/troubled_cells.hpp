#pragma once
// The indicator of the second-order subcells, and the dissipation level of the hybrid flux.
//
// A jump puts a fixed share of a cell's variation into its highest modes, however small the jump
// is. A smooth wave puts far less there, however large it is. So a sensor q is judged by
//
//   roughness = e / (floor + share variance),
//
// where e is the mean square of the highest modes of q, and the variance is that of q over the
// cell.

#include "kernels/physics/shock_level.hpp"
#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/viscous_share.hpp"

namespace corral::dgsem {

/// Blending begins at this roughness, and is complete at 1.
inline constexpr double least_roughness = 0.1;
/// A difference in velocity between opposite corners counts as the roughness 1 at this fraction of
/// the speed of sound. A compression that raises the dissipation level comes with a larger one.
inline constexpr double rough_velocity = 0.3;

/// What the values of a cell ask for.
struct Trouble {
  Lanes blending = 0;  ///< From 0 to 1.
  Lanes level = 0;     ///< From 0 to `rusanov_level`.
};

CORRAL_INLINE Lanes blending_of(Lanes energy, Lanes variance, const Threshold& threshold,
                                Lanes viscous_floor = 0) {
  const Lanes x = ramp(energy / (threshold.floor + threshold.share * variance + viscous_floor),
                       least_roughness, 1);
  return x * x;
}

/// From degree 4 on two modes count as high, as one alone vanishes for some positions of a jump.
template <class Shape>
inline constexpr int high_modes = Shape::degree > 3 ? 2 : 1;

/// The mean square over a cell of the high Legendre modes along each direction.
template <class Shape>
CORRAL_INLINE Lanes high_mode_energy(const Operators& operators, const Lanes (&q)[Shape::nodes]) {
  Lanes sum = 0;
  CORRAL_UNROLL
  for (int direction = 0; direction < Shape::dim; ++direction) {
    CORRAL_UNROLL
    for (int number = 0; number < Shape::lines; ++number) {
      const Line line = Shape::line(direction, number);
      CORRAL_UNROLL
      for (int m = 0; m < high_modes<Shape>; ++m) {
        const double* row = operators.to_modes[Shape::degree - m];
        Lanes mode = row[0] * q[line.start];
        CORRAL_UNROLL
        for (int i = 1; i < Shape::line_nodes; ++i) mode += row[i] * q[line.node(i)];
        sum += Shape::line_weight(operators, number) * mode * mode;
      }
    }
  }
  return (1.0 / (1 << Shape::dim)) * sum;
}

/// The mean over the reference cell of value(node).
template <class Shape, class Value>
CORRAL_INLINE Lanes nodal_mean(const Operators& operators, const Value& value) {
  Lanes sum = 0;
  CORRAL_UNROLL
  for (int node = 0; node < Shape::nodes; ++node)
    sum += Shape::node_weight(operators, node) * value(node);
  return (1.0 / (1 << Shape::dim)) * sum;
}

template <class Shape, class Value>
CORRAL_INLINE Lanes variance(const Operators& operators, const Value& value) {
  const Lanes mean = nodal_mean<Shape>(operators, value);
  return nodal_mean<Shape>(operators,
                           [&](int node) { return (value(node) - mean) * (value(node) - mean); });
}

template <class Shape, class Primitive, class State>
CORRAL_INLINE SideSums<Lanes, Shape::dim> sum_sides(const Operators& operators,
                                                    const Metrics<Shape::dim>& metrics,
                                                    const Primitive& mean, const State* values) {
  using Vector = Vec<Lanes, Shape::dim>;
  SideSums<Lanes, Shape::dim> sums(mean);
  CORRAL_ROLLED_ON_GPU
  for (int side = 0; side < Shape::sides; ++side) {
    Lanes density = 0;
    Vector velocity = Vector::filled(0);
    Vector normal = Vector::filled(0);
    CORRAL_UNROLL
    for (int k = 0; k < Shape::lines; ++k) {
      const int node = Shape::side_node(side, k);
      const State& u = values[node];
      const double weight = (2.0 / (1 << Shape::dim)) * Shape::line_weight(operators, k);
      density += weight * u[0];
      velocity += weight / u[0] * Vector::from([&](int d) { return u[1 + d]; });
      normal += (side % 2 == 0 ? -weight : weight) * metrics.normal(node, side / 2);
    }
    sums.add(density, velocity, Normal<Lanes, Shape::dim>::along(normal));
  }
  return sums;
}

/// The largest |v_a - v_b|^2 between opposite corners.
template <class Shape, class State>
CORRAL_INLINE Lanes corner_difference(const State* values) {
  const auto velocity = [&](int node) {
    return (1 / values[node][0]) *
           Vec<Lanes, Shape::dim>::from([&](int d) { return values[node][1 + d]; });
  };
  Lanes largest = 0;
  CORRAL_UNROLL
  for (int diagonal = 0; diagonal < Shape::diagonals; ++diagonal) {
    const int node = Shape::corner(diagonal);
    const auto difference = velocity(node) - velocity(Shape::nodes - 1 - node);
    largest = max(dot(difference, difference), largest);
  }
  return largest;
}

/// A gas has two sensors, both relative to the cell's mean state. Pressure shows shocks, but counts
/// only as far as the cell is compressed or expanded, which a vortex is not. The change of entropy,
/// d rho / rho - dp / (gamma p), shows contacts.
template <class Shape, class Equation, class State, class Share>
CORRAL_INLINE Trouble gas_trouble(const Equation& equation, const Operators& operators,
                                  const Metrics<Shape::dim>& metrics, const State& mean_state,
                                  const Share& share_of, const State (&values)[Shape::nodes]) {
  using Primitive = PrimitiveOf<Equation, Lanes>;
  Primitive mean;
  equation.set_primitive(mean, mean_state);
  const Lanes inverse_density = 1 / mean.u[0];
  const Lanes inverse_pressure = (equation.gamma - 1) / mean.pressure;
  Lanes pressure[Shape::nodes];
  Lanes entropy[Shape::nodes];
  Lanes least_density = mean.u[0];
  CORRAL_UNROLL
  for (int node = 0; node < Shape::nodes; ++node) {
    pressure[node] = inverse_pressure * equation.compression_sensor(values[node], {});
    entropy[node] = inverse_density * values[node][0] - (1 / equation.gamma) * pressure[node];
    least_density = min(values[node][0], least_density);
  }
  const Lanes of_pressure = high_mode_energy<Shape>(operators, pressure);
  // A ripple that is small beside the dense gas can still empty the light gas.
  const Lanes contrast = mean.u[0] / least_density;
  const Lanes of_entropy = contrast * contrast * high_mode_energy<Shape>(operators, entropy);
  // Streams that collide in the middle of a cell leave its odd modes at 0, so velocity counts too.
  const Lanes roughest = max(max((1 / operators.thresholds.pressure.floor) * of_pressure,
                                 (1 / operators.thresholds.contact.floor) * of_entropy),
                             (1 / (rough_velocity * rough_velocity * equation.gamma)) * mean.u[0] *
                                 corner_difference<Shape>(values) / mean.pressure);
  if (!any(roughest > least_roughness)) return {};

  const auto sums = sum_sides<Shape>(operators, metrics, mean, values);
  const Lanes compression = sums.compression();
  Lanes level = sums.level() * ramp(roughest, least_roughness, 1);
  const Lanes spread = variance<Shape>(operators, [&](int node) { return pressure[node]; });
  const Lanes entropy_spread = variance<Shape>(operators, [&](int node) { return entropy[node]; });
  const ViscousShare viscous = share_of(mean.u);
  if (any(viscous.floor > 0))
    level *= ramp(compression * compression / (viscous.floor + tiny), least_roughness, 1);
  const Lanes shock = blending_of(
      min(of_pressure, operators.thresholds.dilatation_gain * compression * compression), spread,
      operators.thresholds.pressure, viscous.floor);
  const Lanes contact =
      blending_of(of_entropy, entropy_spread + spread, operators.thresholds.contact, viscous.floor);
  return {max(max(shock, contact), min(level, 1)), level * viscous.of_level(compression)};
}

/// Any other equation has its one shock sensor, and its flux follows the blending.
template <class Shape, class Equation, class State>
CORRAL_INLINE Trouble sensor_trouble(const Equation& equation, const Operators& operators,
                                     const Limits& limits, const State (&values)[Shape::nodes]) {
  Lanes q[Shape::nodes];
  CORRAL_UNROLL_ON_GPU
  for (int node = 0; node < Shape::nodes; ++node)
    q[node] = equation.shock_sensor(values[node], limits);
  const Lanes inverse = 1 / nodal_mean<Shape>(operators, [&](int node) { return q[node]; });
  for (Lanes& x : q) x *= inverse;
  const Lanes energy = high_mode_energy<Shape>(operators, q);
  if (!any(energy > least_roughness * operators.thresholds.sensor.floor)) return {};
  const Lanes blending =
      blending_of(energy, variance<Shape>(operators, [&](int node) { return q[node]; }),
                  operators.thresholds.sensor);
  return {blending, rusanov_level * blending};
}

/// `share_of(mean)` gives the ViscousShare, which a smooth cell does not need.
template <class Shape, class Equation, class State, class Share>
CORRAL_PHASE Trouble find_trouble(const Equation equation, const Operators& operators,
                                  const Limits& limits, const Metrics<Shape::dim> metrics,
                                  const State& mean, [[maybe_unused]] const Share& share_of,
                                  const State (&values)[Shape::nodes]) {
  if constexpr (Equation::is_gas) {
    return gas_trouble<Shape>(equation, operators, metrics, mean, share_of, values);
  } else {
    return sensor_trouble<Shape>(equation, operators, limits, values);
  }
}

/// Up to degree 2 the highest mode is a slope or a curvature, which smooth flow has too. A cell is
/// then blended only as far as the shock sensor also jumps at its faces.
template <class Shape, class Equation>
CORRAL_PHASE Lanes trouble_from_jumps(const Equation equation, const Operators& operators,
                                      const Limits& limits, const Geometry& geometry,
                                      Batched<double> values, int cell) {
  using State = StateOf<Equation, Lanes>;
  Lanes q[Shape::nodes];
  CORRAL_UNROLL_ON_GPU
  for (int node = 0; node < Shape::nodes; ++node) {
    q[node] = equation.shock_sensor(values.get<State>(cell, node), limits);
  }
  Lanes jump = 0;
  CORRAL_UNROLL_ON_GPU
  for (int side = 0; side < Shape::sides; ++side) {
    const NeighbourTraces traces(geometry.neighbours, values.data, cell, side);
    CORRAL_UNROLL
    for (int k = 0; k < Shape::lines; ++k) {
      const Lanes exterior = equation.shock_sensor(traces.at<State>(Shape::side_point(k)), limits);
      jump = max(abs(exterior - q[Shape::side_node(side, k)]), jump);
    }
  }
  const Lanes inverse = 1 / nodal_mean<Shape>(operators, [&](int node) { return q[node]; });
  Lanes least = q[0];
  for (const Lanes value : q) least = min(value, least);
  const Lanes relative_jump = Equation::is_gas ? jump / least : inverse * jump;
  return blending_of(relative_jump * relative_jump,
                     variance<Shape>(operators, [&](int node) { return inverse * q[node]; }),
                     operators.thresholds.jump);
}

}  // namespace corral::dgsem
