#pragma once

#include "kernels/limiter/constraints.hpp"
#include "kernels/physics/euler_fluxes.hpp"

namespace corral {

/// The Euler equations of an ideal gas. The state is density, momentum and total energy; the
/// primitive variables are density, velocity and pressure.
template <int Dim>
struct Euler {
  static constexpr int dim = Dim;
  static constexpr int variables = Dim + 2;
  static constexpr int quantities = 2;
  static constexpr bool has_logarithmic_means = true;
  static constexpr bool is_defined_everywhere = false;
  static constexpr bool may_vanish = false;

  template <class Real>
  using State = Vec<Real, variables>;
  template <class Real>
  using Vector = Vec<Real, Dim>;

  template <class Real>
  struct Point {
    State<Real> u;
    Vector<Real> velocity;
    Real pressure;
    Real sound_speed;
    Real beta;  ///< density / pressure
    Real log_density;
    Real log_beta;
  };

  double gamma;
  double inverse_gamma_minus_one;

  static Euler with_gamma(double gamma) { return {gamma, 1 / (gamma - 1)}; }

  template <class Real>
  CORRAL_INLINE static Vector<Real> momentum(const State<Real>& u) {
    Vector<Real> m;
    CORRAL_UNROLL
    for (int d = 0; d < Dim; ++d) m[d] = u[1 + d];
    return m;
  }

  /// Per volume.
  template <class Real>
  CORRAL_INLINE static Real internal_energy(const State<Real>& u) {
    return u[Dim + 1] - 0.5 * dot(momentum(u), momentum(u)) / u[0];
  }

  CORRAL_INLINE State<double> to_conserved(const State<double>& primitive) const {
    const Vector<double> velocity = momentum(primitive);
    const double kinetic = 0.5 * primitive[0] * dot(velocity, velocity);
    return euler_state(primitive[0], primitive[0] * velocity,
                       primitive[Dim + 1] / (gamma - 1) + kinetic);
  }

  CORRAL_INLINE State<double> to_primitive(const State<double>& u) const {
    return euler_state(u[0], Vector<double>::from([&](int d) { return u[1 + d] / u[0]; }),
                       (gamma - 1) * internal_energy(u));
  }

  /// The size against which each variable is measured, given the absolute values of a state.
  template <class Real>
  CORRAL_INLINE static State<Real> scales(const State<Real>& size) {
    const Real momentum_scale = sqrt(2 * size[0]) * sqrt(size[Dim + 1]);
    return euler_state(size[0], Vector<Real>::filled(momentum_scale), size[Dim + 1]);
  }

  /// The size against which a variation near a state is measured.
  template <class Real>
  CORRAL_INLINE static State<Real> sizes(const State<Real>& u, const Limits& /*limits*/) {
    return scales(u);
  }

  /// Density times pressure: what shock capturing looks at.
  template <class Real>
  CORRAL_INLINE Real shock_sensor(const State<Real>& u, const Limits& /*limits*/ = {}) const {
    return (gamma - 1) * (u[0] * u[Dim + 1] - 0.5 * dot(momentum(u), momentum(u)));
  }

  /// Varies across a shock, and not across a contact.
  template <class Real>
  CORRAL_INLINE static Real compression_sensor(const State<Real>& u, const Limits& /*limits*/) {
    return internal_energy(u);
  }

  /// All but the logarithms, with one division.
  template <class Real>
  CORRAL_INLINE void fill(Point<Real>& point, const State<Real>& u) const {
    const Real density_pressure = shock_sensor(u);
    const Real inverse = 1 / (u[0] * density_pressure);
    const Real inverse_density = inverse * density_pressure;
    point.u = u;
    point.velocity = inverse_density * momentum(u);
    point.pressure = density_pressure * inverse_density;
    // The root need not wait for the division.
    point.sound_speed = sqrt(gamma * density_pressure) * inverse_density;
    point.beta = (inverse * u[0]) * (u[0] * u[0]);
  }

  template <class Real>
  CORRAL_INLINE static void add_logarithms(Point<Real>& point) {
    point.log_density = log(point.u[0]);
    point.log_beta = log(point.beta);
  }

  /// Whether the logarithmic mean of every pair can be had from its series.
  template <class Real, int N>
  CORRAL_INLINE static bool are_close(const Point<Real> (&points)[N]) {
    Real least_density = points[0].u[0];
    Real most_density = least_density;
    Real least_beta = points[0].beta;
    Real most_beta = least_beta;
    for (const auto& point : points) {
      least_density = min(point.u[0], least_density);
      most_density = max(point.u[0], most_density);
      least_beta = min(point.beta, least_beta);
      most_beta = max(point.beta, most_beta);
    }
    return all(most_density < series_ratio * least_density &&
               most_beta < series_ratio * least_beta);
  }

  template <class Real>
  CORRAL_INLINE static State<Real> flux(const Point<Real>& point, const Vector<Real>& normal) {
    const Real speed = dot(point.velocity, normal);
    return euler_state(speed * point.u[0], speed * momentum(point.u) + point.pressure * normal,
                       speed * (point.u[Dim + 1] + point.pressure));
  }

  /// The fastest signal in any direction, which sets the time step.
  CORRAL_INLINE static double signal_speed(const Point<double>& point) {
    return norm(point.velocity) + point.sound_speed;
  }

  /// Times the length of the normal. It may fall short of the fastest wave of the Riemann problem,
  /// but it is enough for Rusanov's scheme to keep density and internal energy positive.
  template <class Real>
  CORRAL_INLINE static Real wave_speed(const Point<Real>& left, const Point<Real>& right,
                                       const Normal<Real, Dim>& normal) {
    return max(abs(dot(left.velocity, normal.vector)) + left.sound_speed * normal.length,
               abs(dot(right.velocity, normal.vector)) + right.sound_speed * normal.length);
  }

  template <bool Close, class Real>
  CORRAL_INLINE State<Real> entropy_conservative_flux(const Point<Real>& left,
                                                      const Point<Real>& right,
                                                      const Vector<Real>& normal) const {
    return chandrashekar_flux<Close>(inverse_gamma_minus_one, left, right, normal);
  }

  template <class Real>
  CORRAL_INLINE State<Real> riemann_flux(const Point<Real>& left, const Point<Real>& right,
                                         const Normal<Real, Dim>& normal) const {
    return hllc_flux(*this, left, right, normal);
  }

  /// The mirror image of a state in a wall.
  CORRAL_INLINE static State<double> wall_state(const State<double>& u,
                                                const Vector<double>& unit) {
    return euler_state(u[0], momentum(u) - 2 * dot(momentum(u), unit) * unit, u[Dim + 1]);
  }

  /// The state beyond an open boundary: waves that leave have the value of the trace, and waves
  /// that enter have the value further inside. Each wave changes over gradually, as its speed goes
  /// from zero to minus the speed of sound.
  CORRAL_INLINE State<double> outflow_state(const State<double>& trace, const State<double>& inside,
                                            const Vector<double>& unit) const {
    const State<double> w = to_primitive(trace);
    const State<double> jump = to_primitive(inside) - w;
    const double c = sqrt(gamma * w[Dim + 1] / w[0]);
    const double mach = dot(momentum(w), unit) / c;
    if (mach >= 1) return trace;

    const auto acoustic = [&](double sign) {
      const double pressure = 0.5 * (jump[Dim + 1] + sign * w[0] * c * dot(momentum(jump), unit));
      return euler_state(pressure / (c * c), sign * pressure / (w[0] * c) * unit, pressure);
    };
    const State<double> inward = acoustic(-1);
    const State<double> outward = acoustic(1);
    const State<double> beyond =
        to_conserved(w + clamp(1 - mach, 0, 1) * inward + clamp(-1 - mach, 0, 1) * outward +
                     clamp(-mach, 0, 1) * (jump - inward - outward));
    // Next to a vacuum the linear waves are no guide, and would feed the cell without bound.
    const bool is_moderate = beyond[0] < 100 * max(trace[0], inside[0]) &&
                             beyond[Dim + 1] < 100 * max(trace[Dim + 1], inside[Dim + 1]);
    return is_physical<Euler>(beyond) && is_moderate ? beyond : inside;
  }

  /// The constrained quantities.
  template <class Real>
  CORRAL_INLINE static Vec<Real, quantities> constrained(const State<Real>& u) {
    return {{u[0], internal_energy(u)}};
  }

  /// Whether the fluxes are defined where the constrained quantities have these values.
  template <class Real>
  CORRAL_INLINE static MaskOf<Real> is_defined(const Vec<Real, quantities>& values) {
    return values[0] > 0 && values[1] > 0;
  }

  /// Raises density and internal energy to their floors.
  template <class Real>
  CORRAL_INLINE static State<Real> floored(const State<Real>& u,
                                           const Vec<Real, quantities>& floors) {
    const Real density = max(u[0], floors[0]);
    const Real kinetic = 0.5 * dot(momentum(u), momentum(u)) / density;
    return euler_state(density, momentum(u),
                       max(u[Dim + 1], (1 + 128 * epsilon) * kinetic + floors[1]));
  }

  struct Density {
    template <class Real>
    CORRAL_INLINE static Real of(const State<Real>& u) {
      return u[0];
    }
  };

  /// Internal energy is a difference, so it counts only above the round-off of total energy.
  struct SureInternalEnergy {
    template <class Real>
    CORRAL_INLINE static Real of(const State<Real>& u) {
      return internal_energy(u) - 256 * epsilon * u[Dim + 1];
    }
  };

  /// The specific entropy log(p / density^gamma). It is not concave in the state, but the sets
  /// where it exceeds a value are convex.
  struct Entropy {
    double gamma;

    template <class Real>
    CORRAL_INLINE Real operator()(const State<Real>& u) const {
      return log((gamma - 1) * internal_energy(u)) - gamma * log(u[0]);
    }
  };

  using Set = Domain<Positive<Density>, Positive<SureInternalEnergy>, Concave<Entropy>>;

  /// How far entropy may fall below its minimum. Isentropic values that vary by d have a mean that
  /// is d^2 above them, so their scaling magnifies round-off by 1 / sqrt(d^2 + slack).
  static constexpr double entropy_slack = 4e-12;

  /// Each constraint is defined only where those before it hold, so it brings them along.
  /// An isentropic flow lies on the bound of entropy, which therefore gives way to round-off.
  Set domain(const Limits& limits) const {
    const bool needs_energy = limits.is_active[1] || limits.is_active[2];
    const double noise = 1e-13 + 16 * epsilon * abs(limits.lower[2]);
    return make_domain(
        Positive<Density>{limits.is_active[0] || needs_energy, limits.lower[0]},
        Positive<SureInternalEnergy>{needs_energy, limits.lower[1]},
        Concave<Entropy>{
            limits.is_active[2], limits.lower[2] - entropy_slack - 4 * noise, 3 * noise, {gamma}});
  }

  /// The minimum principle on entropy needs a speed that no wave exceeds.
  CORRAL_INLINE double speed_that_keeps(const Set& domain, const Point<double>& left,
                                        const Point<double>& right,
                                        const Normal<double, Dim>& normal) const {
    if (!domain.rest.rest.first.is_active) return wave_speed(left, right, normal);
    return fastest_wave_bound(gamma, left, right, normal);
  }
};

}  // namespace corral
