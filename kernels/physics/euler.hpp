#pragma once

#include "kernels/limiter/constraints.hpp"
#include "kernels/physics/euler_boundaries.hpp"
#include "kernels/physics/euler_hybrid_flux.hpp"
#include "kernels/physics/euler_slopes.hpp"
#include "kernels/portable/span.hpp"

namespace corral {

/// The Euler equations of an ideal gas, under the contract of equation_contract.hpp:
///
///   u = (rho, rho v, E),   f(u) . n = (v . n) (rho, rho v, E + p) + (0, p n, 0),
///   p = (gamma - 1) (E - rho |v|^2 / 2).
///
/// The variables of case files are rho, v and p.
template <int Dim>
struct Euler {
  static constexpr int dim = Dim;
  static constexpr int variables = Dim + 2;
  static constexpr int quantities = 2;
  static constexpr bool has_logarithmic_means = true;
  static constexpr bool is_scalar = false;
  static constexpr bool is_gas = true;

  template <class Real>
  using State = Vec<Real, variables>;
  template <class Real>
  using Vector = Vec<Real, Dim>;
  template <class Real>
  using Floors = Vec<Real, quantities>;

  template <class Real>
  struct Primitive {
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

  /// rho e = E - |rho v|^2 / (2 rho), per unit volume.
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

  /// Momentum is measured against sqrt(2 rho E), which bounds it and does not vanish at rest.
  template <class Real>
  CORRAL_INLINE static State<Real> scales(const State<Real>& size) {
    const Real momentum_scale = sqrt(2 * size[0]) * sqrt(size[Dim + 1]);
    return euler_state(size[0], Vector<Real>::filled(momentum_scale), size[Dim + 1]);
  }

  template <class Real>
  CORRAL_INLINE static State<Real> variation_scales(const State<Real>& u,
                                                    const Limits& /*limits*/) {
    return scales(u);
  }

  /// rho p, as in Hennemann et al. (2021). It needs no division.
  template <class Real>
  CORRAL_INLINE Real shock_sensor(const State<Real>& u, const Limits& /*limits*/ = {}) const {
    return (gamma - 1) * (u[0] * u[Dim + 1] - 0.5 * dot(momentum(u), momentum(u)));
  }

  /// rho e, which is proportional to pressure.
  template <class Real>
  CORRAL_INLINE static Real compression_sensor(const State<Real>& u, const Limits& /*limits*/) {
    return internal_energy(u);
  }

  /// Sets all but the logarithms, with a single division.
  template <class Real>
  CORRAL_INLINE void set_primitive(Primitive<Real>& w, const State<Real>& u) const {
    const Real density_pressure = shock_sensor(u);
    const Real inverse = 1 / (u[0] * density_pressure);
    const Real inverse_density = inverse * density_pressure;
    w.u = u;
    w.velocity = inverse_density * momentum(u);
    w.pressure = density_pressure * inverse_density;
    // c = sqrt(gamma rho p) / rho, so that the root need not wait for the division.
    w.sound_speed = sqrt(gamma * density_pressure) * inverse_density;
    w.beta = (inverse * u[0]) * (u[0] * u[0]);
  }

  template <class Real>
  CORRAL_INLINE static void add_logarithms(Primitive<Real>& w) {
    w.log_density = log(w.u[0]);
    w.log_beta = log(w.beta);
  }

  /// Whether the logarithmic mean of every pair can be had from its series.
  template <class Real>
  CORRAL_INLINE static bool are_close(Span<Primitive<Real>> states) {
    Real least_density = states[0].u[0];
    Real most_density = least_density;
    Real least_beta = states[0].beta;
    Real most_beta = least_beta;
    for (const auto& w : states) {
      least_density = min(w.u[0], least_density);
      most_density = max(w.u[0], most_density);
      least_beta = min(w.beta, least_beta);
      most_beta = max(w.beta, most_beta);
    }
    return all(most_density < series_ratio * least_density &&
               most_beta < series_ratio * least_beta);
  }

  template <class Real>
  CORRAL_INLINE static State<Real> flux(const Primitive<Real>& w, const Vector<Real>& normal) {
    const Real speed = dot(w.velocity, normal);
    return euler_state(speed * w.u[0], speed * momentum(w.u) + w.pressure * normal,
                       speed * (w.u[Dim + 1] + w.pressure));
  }

  /// |v| + c
  CORRAL_INLINE static double signal_speed(const Primitive<double>& w) {
    return norm(w.velocity) + w.sound_speed;
  }

  /// max(|v . n| + c |n|) over both states. It may fall short of the fastest wave of the Riemann
  /// problem, but it is enough for Rusanov's scheme to keep density and internal energy positive.
  template <class Real>
  CORRAL_INLINE static Real wave_speed(const Primitive<Real>& left, const Primitive<Real>& right,
                                       const Normal<Real, Dim>& normal) {
    return max(abs(dot(left.velocity, normal.vector)) + left.sound_speed * normal.length,
               abs(dot(right.velocity, normal.vector)) + right.sound_speed * normal.length);
  }

  template <bool Close, class Real>
  CORRAL_INLINE State<Real> entropy_conservative_flux(const Primitive<Real>& left,
                                                      const Primitive<Real>& right,
                                                      const Vector<Real>& normal) const {
    return chandrashekar_flux<Close>(inverse_gamma_minus_one, left, right, normal);
  }

  template <class Real>
  CORRAL_INLINE State<Real> riemann_flux(const Primitive<Real>& left, const Primitive<Real>& right,
                                         const Normal<Real, Dim>& normal) const {
    return hllc_flux(*this, left, right, normal);
  }

  template <bool Close, class Real>
  CORRAL_INLINE State<Real> ranocha_flux(const Primitive<Real>& left, const Primitive<Real>& right,
                                         const Vector<Real>& normal) const {
    return corral::ranocha_flux<Close>(inverse_gamma_minus_one, left, right, normal);
  }

  template <bool MeanWork, class Real>
  CORRAL_INLINE State<Real> shima_flux(const Primitive<Real>& left, const Primitive<Real>& right,
                                       const Vector<Real>& normal) const {
    return corral::shima_flux<MeanWork>(inverse_gamma_minus_one, left, right, normal);
  }

  template <class Real>
  CORRAL_INLINE static State<Real> hybrid_flux(const Primitive<Real>& left,
                                               const Primitive<Real>& right,
                                               const Vector<Real>& unit, Real level,
                                               bool is_raised) {
    return RiemannFan<Primitive<Real>, Real, Dim>{left, right, unit}.hybrid(level, is_raised);
  }

  template <class Real>
  CORRAL_INLINE void reconstruct(const NodeSpacing& spacing, const Vector<Real>& unit, Real level,
                                 const Primitive<Real>& below, const Primitive<Real>& node,
                                 const Primitive<Real>& above, Primitive<Real> (&faces)[2],
                                 Real layers = 0) const {
    reconstruct_gas(gamma, spacing, unit, level, layers, below, node, above, faces);
  }

  /// Reverses the normal momentum.
  CORRAL_INLINE static State<double> wall_state(const State<double>& u,
                                                const Vector<double>& unit) {
    return euler_state(u[0], momentum(u) - 2 * dot(momentum(u), unit) * unit, u[Dim + 1]);
  }

  /// Next to a vacuum the linearised waves are no guide, and would feed the cell without bound. A
  /// density or energy this many times the inner one marks that case.
  static constexpr double max_outflow_gain = 100;

  /// Splits the difference from the trace to the inner state into linearised characteristic waves,
  /// and adds those that enter. The weight of a wave goes linearly from 0 to 1 as its normal speed
  /// goes from 0 to -c, so the result is continuous in the Mach number.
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
    const bool is_moderate =
        beyond[0] < max_outflow_gain * max(trace[0], inside[0]) &&
        beyond[Dim + 1] < max_outflow_gain * max(trace[Dim + 1], inside[Dim + 1]);
    return is_physical<Euler>(beyond) && is_moderate ? beyond : inside;
  }

  CORRAL_PHASE State<double> far_field_state(const State<double>& trace, const State<double>& far,
                                             const Vector<double>& unit) const {
    if (is_zero(trace - far)) return far;
    const State<double> u = to_conserved(
        GasBoundary<Dim>{gamma, unit}.far_field(to_primitive(trace), to_primitive(far)));
    return is_physical<Euler>(u) ? u : far;
  }

  CORRAL_PHASE State<double> inlet_state(const State<double>& trace, const State<double>& total,
                                         const Vector<double>& unit) const {
    const double length = norm(momentum(total));
    const Vector<double> direction = length > 0 ? (1 / length) * momentum(total) : -1 * unit;
    const State<double> u = to_conserved(GasBoundary<Dim>{gamma, unit}.reservoir(
        to_primitive(trace), total[0], total[Dim + 1], direction, inflow_onset));
    return is_physical<Euler>(u) ? u : trace;
  }

  /// Gas that flows back has the entropy of the gas inside.
  CORRAL_PHASE State<double> outlet_state(const State<double>& trace, const State<double>& inside,
                                          double pressure, const Vector<double>& unit) const {
    const double density = inside[0] * ::pow(pressure / to_primitive(inside)[Dim + 1], 1 / gamma);
    const State<double> u = to_conserved(GasBoundary<Dim>{gamma, unit}.reservoir(
        to_primitive(trace), density, pressure, -1 * unit, backflow_onset));
    return is_physical<Euler>(u) ? u : trace;
  }

  template <class Real>
  CORRAL_INLINE static Vec<Real, quantities> constrained(const State<Real>& u) {
    return {{u[0], internal_energy(u)}};
  }

  template <class Real>
  CORRAL_INLINE static MaskOf<Real> is_defined(const Vec<Real, quantities>& values) {
    return values[0] > 0 && values[1] > 0;
  }

  CORRAL_INLINE static Floors<double> floors(const Vec<double, quantities>& least,
                                             const Limits& /*limits*/) {
    return least;
  }

  /// Internal energy is a difference, whose round-off is this much of the total energy at most,
  /// even after the few operations that a flux makes on it.
  static constexpr double energy_round_off = 256 * epsilon;

  /// Raises density and internal energy to their floors, and the latter above its round-off.
  template <class Real>
  CORRAL_INLINE static State<Real> floored(const State<Real>& u, const Floors<Real>& least) {
    const Real density = max(u[0], least[0]);
    const Real kinetic = 0.5 * dot(momentum(u), momentum(u)) / density;
    return euler_state(density, momentum(u),
                       max(u[Dim + 1], (1 + energy_round_off / 2) * kinetic + least[1]));
  }

  struct Density {
    template <class Real>
    CORRAL_INLINE static Real of(const State<Real>& u) {
      return u[0];
    }
  };

  struct InternalEnergyAboveRoundOff {
    template <class Real>
    CORRAL_INLINE static Real of(const State<Real>& u) {
      return internal_energy(u) - energy_round_off * u[Dim + 1];
    }
  };

  /// The specific entropy s = log(p / rho^gamma). It is not concave in u, but the sets s >= s_min
  /// are convex.
  struct Entropy {
    double gamma;

    template <class Real>
    CORRAL_INLINE Real operator()(const State<Real>& u) const {
      return log((gamma - 1) * internal_energy(u)) - gamma * log(u[0]);
    }
  };

  using AdmissibleSet =
      Intersection<Positive<Density>, Positive<InternalEnergyAboveRoundOff>, Concave<Entropy>>;

  /// How far entropy may fall below its minimum. Isentropic values that vary by d have a mean that
  /// is d^2 above them, so their scaling magnifies round-off by 1 / sqrt(d^2 + slack).
  static constexpr double entropy_slack = 4e-12;

  /// The round-off of s near a value: an absolute part from the logarithms' arguments, and a
  /// relative one from their sum.
  static double entropy_round_off(double s) {
    constexpr double absolute_part = 1e-13;
    constexpr double relative_part = 16 * epsilon;
    return absolute_part + relative_part * abs(s);
  }

  /// Each constraint is defined only where those before it hold, so it activates them too. An
  /// isentropic flow lies on the bound of entropy, so limiting aims one round-off below the bound,
  /// and accepts three more.
  AdmissibleSet admissible_set(const Limits& limits) const {
    const bool needs_energy = limits.is_active[1] || limits.is_active[minimum_entropy_constraint];
    const double round_off = entropy_round_off(limits.lower[2]);
    return intersection_of(Positive<Density>{limits.is_active[0] || needs_energy, limits.lower[0]},
                           Positive<InternalEnergyAboveRoundOff>{needs_energy, limits.lower[1]},
                           Concave<Entropy>{limits.is_active[minimum_entropy_constraint],
                                            limits.lower[2] - entropy_slack - 4 * round_off,
                                            3 * round_off,
                                            {gamma}});
  }

  /// Positivity needs only `wave_speed`. The minimum principle on entropy, the third constraint,
  /// needs a speed that no wave exceeds.
  CORRAL_INLINE double guaranteed_max_wave_speed(const AdmissibleSet& admissible,
                                                 const Primitive<double>& left,
                                                 const Primitive<double>& right,
                                                 const Normal<double, Dim>& normal) const {
    if (!admissible.rest.rest.first.is_active) return wave_speed(left, right, normal);
    return fastest_wave_bound(gamma, left, right, normal);
  }
};

}  // namespace corral
