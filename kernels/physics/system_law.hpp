#pragma once

#include "kernels/limiter/constraints.hpp"
#include "kernels/physics/fluxes.hpp"
#include "kernels/physics/optional.hpp"

namespace corral {

/// Makes an equation of a `System` of corral/equation.hpp.
///
/// Where the first variable may vanish, keeping it from going negative is not enough: a film of it
/// could carry any speed. So the domain also holds the flow to `speed_limit`.
template <class Law>
struct SystemLaw {
  static constexpr int dim = Law::dim;
  static constexpr int variables = Law::variables;

  template <class Real>
  using State = Vec<Real, variables>;
  template <class Real>
  using Vector = Vec<Real, dim>;

  static constexpr int quantities = decltype(Law::positive(State<double>()))::size;
  static constexpr bool has_logarithmic_means = false;
  static constexpr bool is_defined_everywhere = false;
  static constexpr bool may_vanish = provides<member::FlowSpeed, Law>;
  static_assert(provides<member::Floored, Law>,
                "`floored` must take a floor for each positive quantity");
  static_assert(quantities <= (may_vanish ? 1 : 2),
                "a system has one or two positive quantities, and one if it has dry states");

  template <class Real>
  struct Point {
    State<Real> u;
  };

  Law law;

  CORRAL_INLINE State<double> to_conserved(const State<double>& w) const {
    return law.to_conserved(w);
  }
  CORRAL_INLINE State<double> to_primitive(const State<double>& u) const {
    return law.to_primitive(u);
  }

  template <class Real>
  CORRAL_INLINE static void fill(Point<Real>& point, const State<Real>& u) {
    point.u = u;
  }

  template <class Real>
  CORRAL_INLINE State<Real> flux(const Point<Real>& point, const Vector<Real>& normal) const {
    return law.flux(point.u, normal);
  }

  template <class Real>
  CORRAL_INLINE Real fastest(const State<Real>& u, const Vector<Real>& unit) const {
    const Vec<Real, 2> speeds = law.wave_speeds(u, unit);
    return max(-speeds[0], speeds[1]);
  }

  /// Along the axes, and along the direction in which the waves drift.
  CORRAL_INLINE double signal_speed(const Point<double>& point) const {
    Vector<double> drift;
    double spread = 0;
    for (int axis = 0; axis < dim; ++axis) {
      const Vec<double, 2> speeds = law.wave_speeds(point.u, Vector<double>::along(axis));
      drift[axis] = 0.5 * (speeds[0] + speeds[1]);
      spread = max(0.5 * (speeds[1] - speeds[0]), spread);
    }
    return norm(drift) + spread;
  }

  /// 1, but falls to 0 for a film beside a state ten thousand times as deep. The film's velocity
  /// may be a ratio of round-off errors, and must not set the flux of that state.
  template <class Real>
  CORRAL_INLINE static Real presence(const State<Real>& u, const State<Real>& other) {
    constexpr double thin = 1e-4;
    return may_vanish ? min(abs(u[0]) / (thin * abs(other[0])), 1) : Real(1);
  }

  /// The fastest wave of each state, times the length of the normal.
  template <class Real>
  CORRAL_INLINE Vec<Real, 2> speeds_at(const Point<Real>& left, const Point<Real>& right,
                                       const Normal<Real, dim>& normal) const {
    // A side that a triangle lacks has no length.
    const Vector<Real> unit = (1 / max(normal.length, smallest_double)) * normal.vector;
    return {{normal.length * fastest(left.u, unit), normal.length * fastest(right.u, unit)}};
  }

  template <class Real>
  CORRAL_INLINE Real wave_speed(const Point<Real>& left, const Point<Real>& right,
                                const Normal<Real, dim>& normal) const {
    const Vec<Real, 2> speeds = speeds_at(left, right, normal);
    return max(presence(left.u, right.u) * speeds[0], presence(right.u, left.u) * speeds[1]);
  }

  /// A variable counts with what the fastest wave makes of its flux, so that one that is zero at
  /// rest has a size too.
  template <class Real>
  CORRAL_INLINE State<Real> scales(const State<Real>& u) const {
    State<Real> size = absolute(u);
    for (int axis = 0; axis < dim; ++axis) {
      const auto unit = Vector<Real>::along(axis);
      size += (1 / (dim * max(fastest(u, unit), 1e-100))) * absolute(law.flux(u, unit));
    }
    return size;
  }

  template <class Real>
  CORRAL_INLINE State<Real> sizes(const State<Real>& u, const Limits& /*limits*/) const {
    return scales(u);
  }

  /// Never zero, as its relative jumps are taken.
  template <class Real>
  CORRAL_INLINE Real shock_sensor(const State<Real>& u, const Limits& /*limits*/) const {
    if constexpr (provides<member::ShockSensor, Law>) {
      return law.shock_sensor(u) + 1e-100;
    } else {
      return constrained(u)[0] * constrained(u)[quantities - 1] + 1e-100;
    }
  }

  template <class Real>
  CORRAL_INLINE Real compression_sensor(const State<Real>& u, const Limits& limits) const {
    return shock_sensor(u, limits);
  }

  /// The central flux, unless the law has its own.
  template <bool Close, class Real>
  CORRAL_INLINE State<Real> entropy_conservative_flux(const Point<Real>& left,
                                                      const Point<Real>& right,
                                                      const Vector<Real>& normal) const {
    if constexpr (provides<member::VolumeFlux, Law>) {
      return law.volume_flux(left.u, right.u, normal);
    } else {
      return 0.5 * (flux(left, normal) + flux(right, normal));
    }
  }

  /// The flux of Harten, Lax and van Leer (1983), with Davis's wave speeds.
  template <class Real>
  CORRAL_INLINE State<Real> riemann_flux(const Point<Real>& left, const Point<Real>& right,
                                         const Normal<Real, dim>& normal) const {
    const Vector<Real> unit = (1 / max(normal.length, smallest_double)) * normal.vector;
    const Vec<Real, 2> of_left = presence(left.u, right.u) * law.wave_speeds(left.u, unit);
    const Vec<Real, 2> of_right = presence(right.u, left.u) * law.wave_speeds(right.u, unit);
    const Real low = min(min(of_left[0], of_right[0]), -1e-100);
    const Real high = max(max(of_left[1], of_right[1]), 1e-100);
    return (normal.length / (high - low)) *
           (high * (flux(left, unit) - low * left.u) - low * (flux(right, unit) - high * right.u));
  }

  CORRAL_INLINE State<double> wall_state(const State<double>& u, const Vector<double>& unit) const {
    return law.wall_state(u, unit);
  }

  /// The trace if all waves leave, and the state further inside once half of them enter.
  CORRAL_INLINE State<double> outflow_state(const State<double>& trace, const State<double>& inside,
                                            const Vector<double>& unit) const {
    const Vec<double, 2> speeds = law.wave_speeds(trace, unit);
    const double entering = clamp(-2 * speeds[0] / (speeds[1] - speeds[0]), 0, 1);
    return (1 - entering) * trace + entering * inside;
  }

  template <class Real>
  CORRAL_INLINE static Vec<Real, quantities> constrained(const State<Real>& u) {
    return Law::positive(u);
  }

  template <class Real>
  CORRAL_INLINE static MaskOf<Real> is_defined(const Vec<Real, quantities>& values) {
    return may_vanish ? values[0] >= 0 : values[0] > 0 && values[quantities - 1] > 0;
  }

  /// With dry states, the second floor is a limit of speed.
  template <class Real, int N>
  CORRAL_INLINE static State<Real> floored(const State<Real>& u, const Vec<Real, N>& floors) {
    State<Real> raised = Law::floored(u, leading<quantities>(floors));
    if constexpr (may_vanish) {
      const Real slowing = min(floors[1] / Law::flow_speed(raised), 1);
      for (int i = 1; i < variables; ++i) raised[i] *= slowing;
    }
    return raised;
  }

  /// The front of a dam break runs at twice the fastest signal behind it.
  CORRAL_INLINE static double speed_limit(const Limits& limits) {
    return max(3 * limits.speed, 1e-100);
  }

  template <int Index>
  struct Quantity {
    template <class Real>
    CORRAL_INLINE static Real of(const State<Real>& u) {
      return Law::positive(u)[Index];
    }
  };

  /// Falls from 0 to -1 as the speed grows, which suits a root search, and is -1/2 at the limit.
  struct Slowness {
    double limit;

    template <class Real>
    CORRAL_INLINE Real operator()(const State<Real>& u) const {
      const Real speed = Law::flow_speed(u);
      return -speed / (speed + limit);
    }
  };

  /// Limiting leaves this share of the safe state's distance to the limit of speed. Around a mean
  /// on the limit itself, the scaling of a cell would be a ratio of round-off errors.
  static constexpr double spare_slowness = 0.1;

  using Wet = std::conditional_t<quantities == 1, Domain<Positive<Quantity<0>>>,
                                 Domain<Positive<Quantity<0>>, Positive<Quantity<1>>>>;
  using Set = std::conditional_t<may_vanish, Domain<NotNegative, Concave<Slowness>>, Wet>;

  static Set domain(const Limits& limits) {
    if constexpr (may_vanish) {
      return make_domain(
          NotNegative{limits.is_active[0]},
          Concave<Slowness>{
              limits.is_active[0], -0.5, 1e-12, {speed_limit(limits)}, spare_slowness});
    } else if constexpr (quantities == 1) {
      return make_domain(Positive<Quantity<0>>{limits.is_active[0], limits.lower[0]});
    } else {
      return make_domain(
          Positive<Quantity<0>>{limits.is_active[0] || limits.is_active[1], limits.lower[0]},
          Positive<Quantity<1>>{limits.is_active[1], limits.lower[1]});
    }
  }

  /// A film that moves away at the very speed of the fastest wave must still leave more than
  /// round-off to the dry cell behind it.
  CORRAL_INLINE double speed_that_keeps(const Set& /*domain*/, const Point<double>& left,
                                        const Point<double>& right,
                                        const Normal<double, dim>& normal) const {
    const Vec<double, 2> speeds = speeds_at(left, right, normal);
    return (1 + 1e-8) * max(speeds[0], speeds[1]);
  }
};

}  // namespace corral
