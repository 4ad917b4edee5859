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
#include "kernels/space/dgsem/cell_loops.hpp"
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

/// A thread's part of the mean square over a cell of the high Legendre modes along each direction,
/// of the values q(node).
template <class Shape, class Team, class Sensor>
CORRAL_INLINE Lanes high_mode_energy(const Team& team, const Operators& operators,
                                     const Sensor& q) {
  Lanes sum = 0;
  CORRAL_UNROLL
  for (int direction = 0; direction < Shape::dim; ++direction) {
    for_each_line<Shape>(team, direction, [&](int number) CORRAL_FUSED {
      const Line line = Shape::line(direction, number);
      CORRAL_UNROLL
      for (int m = 0; m < high_modes<Shape>; ++m) {
        const double* row = operators.to_modes[Shape::degree - m];
        Lanes mode = row[0] * q(line.start);
        CORRAL_UNROLL
        for (int i = 1; i < Shape::line_nodes; ++i) mode += row[i] * q(line.node(i));
        sum += Shape::line_weight(operators, number) * mode * mode;
      }
    });
  }
  return (1.0 / (1 << Shape::dim)) * sum;
}

/// The mean over the reference cell of value(k), where k is a thread's own index of a node.
template <class Shape, class Team, class Value>
CORRAL_INLINE Lanes nodal_mean(const Team& team, const Operators& operators, const Value& value) {
  Lanes sum = 0;
  CORRAL_UNROLL
  for (int k = 0, count = team.count(); k < count; ++k)
    sum += Shape::node_weight(operators, team.point(k)) * value(k);
  return (1.0 / (1 << Shape::dim)) * team.sum(sum);
}

template <class Shape, class Team, class Value>
CORRAL_INLINE Lanes variance(const Team& team, const Operators& operators, const Value& value) {
  const Lanes mean = nodal_mean<Shape>(team, operators, value);
  return nodal_mean<Shape>(team, operators,
                           [&](int k) { return (value(k) - mean) * (value(k) - mean); });
}

template <class Shape, class Team, class Primitive, class State>
CORRAL_INLINE SideSums<Lanes, Shape::dim> sum_sides(const Team& team, const Operators& operators,
                                                    const Metrics<Shape::dim>& metrics,
                                                    const Primitive& mean, const State* values) {
  using Vector = Vec<Lanes, Shape::dim>;
  struct Means {
    Lanes density;
    Vector velocity;
    Vector normal;
  };
  SideSums<Lanes, Shape::dim> sums(mean);
  CORRAL_ROLLED_ON_GPU
  for (int side = 0; side < Shape::sides; ++side) {
    Means part = {0, Vector::filled(0), Vector::filled(0)};
    for_each_on_side<Shape>(team, side, [&](int point, int k) CORRAL_FUSED {
      const State& u = values[k];
      const double weight = (2.0 / (1 << Shape::dim)) * Shape::line_weight(operators, point);
      part.density += weight * u[0];
      part.velocity += weight / u[0] * Vector::from([&](int d) { return u[1 + d]; });
      part.normal += (side % 2 == 0 ? -weight : weight) * metrics.normal(team.point(k), side / 2);
    });
    const Means all = team.sum(part);
    sums.add(all.density, all.velocity, Normal<Lanes, Shape::dim>::along(all.normal));
  }
  return sums;
}

/// A thread's part of the largest |v_a - v_b|^2 between opposite corners.
template <class Shape, class Team, class State>
CORRAL_INLINE Lanes corner_difference(const Team& team, const State* values) {
  const auto all = team.share(values);
  const auto velocity = [&](int node) {
    const State& u = all[node];
    return (1 / u[0]) * Vec<Lanes, Shape::dim>::from([&](int d) { return u[1 + d]; });
  };
  Lanes largest = 0;
  team.for_each(Shape::diagonals, [&](int diagonal) CORRAL_FUSED {
    const int node = Shape::corner(diagonal);
    const auto difference = velocity(node) - velocity(Shape::nodes - 1 - node);
    largest = max(dot(difference, difference), largest);
  });
  return largest;
}

/// A gas has two sensors, both relative to the cell's mean state. Pressure shows shocks, but counts
/// only as far as the cell is compressed or expanded, which a vortex is not. The change of entropy,
/// d rho / rho - dp / (gamma p), shows contacts.
template <class Shape, class Team, class Equation, class State, class Share>
CORRAL_INLINE Trouble gas_trouble(const Team& team, const Equation& equation,
                                  const Operators& operators, const Metrics<Shape::dim>& metrics,
                                  const State& mean_state, const Share& share_of,
                                  const State* values) {
  struct Sensors {
    Lanes pressure;
    Lanes entropy;
  };
  struct Findings {
    Sensors energies;
    Lanes least_density;
    Lanes negated_difference;
  };
  PrimitiveOf<Equation, Lanes> mean;
  equation.set_primitive(mean, mean_state);
  const Lanes inverse_density = 1 / mean.u[0];
  const Lanes inverse_pressure = (equation.gamma - 1) / mean.pressure;
  Sensors own[Team::held];
  Lanes least_density = mean.u[0];
  CORRAL_UNROLL
  for (int k = 0, count = team.count(); k < count; ++k) {
    own[k].pressure = inverse_pressure * equation.compression_sensor(values[k], {});
    own[k].entropy = inverse_density * values[k][0] - (1 / equation.gamma) * own[k].pressure;
    least_density = min(values[k][0], least_density);
  }
  const Lanes difference = corner_difference<Shape>(team, values);
  const auto all = team.share(own);
  const Findings found = team.template join<2>(Findings{
      {high_mode_energy<Shape>(team, operators, [&](int node) { return all[node].pressure; }),
       high_mode_energy<Shape>(team, operators, [&](int node) { return all[node].entropy; })},
      least_density,
      negated(difference)});
  const Lanes of_pressure = found.energies.pressure;
  // A ripple that is small beside the dense gas can still empty the light gas.
  const Lanes contrast = mean.u[0] / found.least_density;
  const Lanes of_entropy = contrast * contrast * found.energies.entropy;
  // Streams that collide in the middle of a cell leave its odd modes at 0, so velocity counts too.
  const Lanes roughest = max(max((1 / operators.thresholds.pressure.floor) * of_pressure,
                                 (1 / operators.thresholds.contact.floor) * of_entropy),
                             (1 / (rough_velocity * rough_velocity * equation.gamma)) * mean.u[0] *
                                 -found.negated_difference / mean.pressure);
  if (!team.any(roughest > least_roughness)) return {};

  const auto sums = sum_sides<Shape>(team, operators, metrics, mean, values);
  const Lanes compression = sums.compression();
  Lanes level = sums.level() * ramp(roughest, least_roughness, 1);
  const Lanes spread = variance<Shape>(team, operators, [&](int k) { return own[k].pressure; });
  const Lanes entropy_spread =
      variance<Shape>(team, operators, [&](int k) { return own[k].entropy; });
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
template <class Shape, class Team, class Equation, class State>
CORRAL_INLINE Trouble sensor_trouble(const Team& team, const Equation& equation,
                                     const Operators& operators, const Limits& limits,
                                     const State* values) {
  Lanes q[Team::held];
  for (int k = 0; k < team.count(); ++k) q[k] = equation.shock_sensor(values[k], limits);
  const auto own = [&](int k) { return q[k]; };
  const Lanes inverse = 1 / nodal_mean<Shape>(team, operators, own);
  for (int k = 0; k < team.count(); ++k) q[k] *= inverse;
  const auto all = team.share(q);
  const Lanes energy =
      team.sum(high_mode_energy<Shape>(team, operators, [&](int node) { return all[node]; }));
  if (!team.any(energy > least_roughness * operators.thresholds.sensor.floor)) return {};
  const Lanes blending =
      blending_of(energy, variance<Shape>(team, operators, own), operators.thresholds.sensor);
  return {blending, rusanov_level * blending};
}

/// `share_of(mean)` gives the ViscousShare, which a smooth cell does not need.
template <class Shape, class Team, class Equation, class State, class Share>
CORRAL_PHASE Trouble find_trouble(const Team& team, const Equation equation,
                                  const Operators& operators, const Limits& limits,
                                  const Metrics<Shape::dim> metrics, const State& mean,
                                  [[maybe_unused]] const Share& share_of, const State* values) {
  if constexpr (Equation::is_gas) {
    return gas_trouble<Shape>(team, equation, operators, metrics, mean, share_of, values);
  } else {
    return sensor_trouble<Shape>(team, equation, operators, limits, values);
  }
}

/// Up to degree 2 the highest mode is a slope or a curvature, which smooth flow has too. A cell is
/// then blended only as far as the shock sensor also jumps at its faces.
template <class Shape, class Team, class Equation>
CORRAL_PHASE Lanes trouble_from_jumps(const Team& team, const Equation equation,
                                      const Operators& operators, const Limits& limits,
                                      const Geometry& geometry, Batched<double> values, int cell) {
  using State = StateOf<Equation, Lanes>;
  Lanes q[Team::held];
  for (int k = 0; k < team.count(); ++k)
    q[k] = equation.shock_sensor(values.get<State>(cell, team.point(k)), limits);
  Lanes jump = 0;
  CORRAL_ROLLED_ON_GPU
  for (int side = 0; side < Shape::sides; ++side) {
    const NeighbourTraces traces(geometry.neighbours, values.data, cell, side);
    for_each_on_side<Shape>(team, side, [&](int point, int k) CORRAL_FUSED {
      const State trace = traces.at<State>(Shape::side_point(point));
      jump = max(abs(equation.shock_sensor(trace, limits) - q[k]), jump);
    });
  }
  jump = team.greatest(jump);
  const Lanes inverse = 1 / nodal_mean<Shape>(team, operators, [&](int k) { return q[k]; });
  Lanes least = q[0];
  for (int k = 0; k < team.count(); ++k) least = min(q[k], least);
  least = team.least(least);
  const Lanes relative_jump = Equation::is_gas ? jump / least : inverse * jump;
  return blending_of(relative_jump * relative_jump,
                     variance<Shape>(team, operators, [&](int k) { return inverse * q[k]; }),
                     operators.thresholds.jump);
}

}  // namespace corral::dgsem
