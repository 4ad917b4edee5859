#pragma once
// The fastest decay that the viscous terms cause, which limits an explicit step.

#include "kernels/space/dgsem/viscous/tables.hpp"
#include "kernels/space/step_survey.hpp"

namespace corral::dgsem {

/// The most damped mode is a jump at a corner. The eigenvalues of a cell are at most
///
///   (eta - 2/3 (p - 1) / p) / w_0^2  nu  sum over d and e of |n_d . n_e| / J^2,
///
/// where nu is the larger diffusivity, taken with the cell's highest mu and each node's density.
template <int Dim>
struct DiffusionKernel {
  ViscousTables tables;
  Batched<double> states;
  Array<Diffusion> results;  ///< One per work item.
  Batched<double> rates;     ///< Unless null, it receives the rate of each cell.

  CORRAL_PHASE void operator()(int item) const {
    using State = Vec<Lanes, Dim + 2>;
    const int cell = item * lanes;
    const int nodes = states.components / State::size;
    const auto metrics = tables.geometry.metrics_of<Dim>(cell);
    Lanes crowding = 0;
    Lanes most = 0;
    Lanes least_density = largest_double;
    Lanes densities = 0;
    for (int node = 0; node < nodes; ++node) {
      if (node == 0 || metrics.is_curved()) crowding = crowding_at(metrics, node);
      const Lanes density = states.stream<Vec<Lanes, 1>>(cell, node * State::size)[0];
      most = max(crowding / density, most);
      least_density = min(density, least_density);
      densities += density;
    }
    most *= fading_of(least_density, densities / nodes);
    Diffusion found;
    const double p = tables.degree;
    const double lift = tables.operators->inverse_weights[0];
    const Lanes rate = (penalty_factor(Dim) - 2 * (p - 1) / (3 * p)) * lift * lift *
                       tables.gas<Dim>().diffusivity() * highest_viscosity(cell, found) * most;
    if (rates.data != nullptr) rates.set(cell, 0, Vec<Lanes, 1>{{rate}});
    found.rate = lane_max(rate);
    results(item) = found;
  }

  CORRAL_INLINE static Lanes crowding_at(const Metrics<Dim>& metrics, int node) {
    Lanes sum = 0;
    CORRAL_UNROLL
    for (int d = 0; d < Dim; ++d) {
      CORRAL_UNROLL
      for (int e = 0; e <= d; ++e)
        sum += (e < d ? 2 : 1) * abs(dot(metrics.normal(node, d), metrics.normal(node, e)));
    }
    return sum * metrics.inverse_jacobian(node) * metrics.inverse_jacobian(node);
  }

  /// It also notes a temperature at which the formula fails.
  CORRAL_INLINE Lanes highest_viscosity(int cell, Diffusion& found) const {
    const ViscosityLaw& law = tables.viscosity;
    if (law.is_constant()) return law.constant;
    const auto theta = [&](int node) {
      return tables.gas<Dim>().diffused(states.get<Vec<Lanes, Dim + 2>>(cell, node))[Dim];
    };
    Lanes highest = 0;
    Lanes bad_theta = largest_double;
    law.evaluate<Lanes>(states.components / (Dim + 2), theta, [&](int node, Lanes mu) {
      highest = max(usable_viscosity(mu), highest);
      if (const auto is_bad = !is_viscosity(mu); any(is_bad))
        bad_theta = select(is_bad, min(theta(node), bad_theta), bad_theta);
    });
    if (lane_min(bad_theta) < largest_double)
      found.bad_temperature = law.inverse_gas_constant * lane_min(bad_theta);
    return highest;
  }
};

}  // namespace corral::dgsem
