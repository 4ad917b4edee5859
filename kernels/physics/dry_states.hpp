#pragma once

#include "kernels/limiter/constraints.hpp"
#include "kernels/physics/choices.hpp"

namespace corral {

/// The admissible set of a system whose first variable h may be zero, as on a dry bed:
///
///   h >= 0  and  |v| <= speed_limit,
///
/// where |v| is `Law::flow_speed`. Without the second constraint a thin layer could take any
/// velocity, and the time step would collapse. PositiveStates has the same members.
template <class Law>
struct DryStates {
  template <class Real>
  using State = Vec<Real, Law::variables>;
  /// The least h, and the largest |v|.
  template <class Real>
  using Floors = Vec<Real, 2>;

  static constexpr bool has_speed_limit = true;
  /// In a cell that is partly dry, points are much faster than the mean that sets the time step.
  static constexpr double point_speed_ratio = 2;

  /// The limit over the fastest signal of the data. The front of a dam break runs at twice that
  /// signal, and the limit must leave it free.
  static constexpr double speed_headroom = 3;
  /// Newton's iterates keep to this part of the limit. For a mean on the limit itself, the scaling
  /// of its traces jumps from all to nothing.
  static constexpr double iterate_speed_fraction = 0.95;
  /// Limiting leaves this part of the safe state's distance to the limit. Around a mean on the
  /// limit itself, the scaling factor would be a ratio of round-off errors.
  static constexpr double spare_speed = 0.1;
  /// Above the round-off of SpeedFunction, whose values are of order 1.
  static constexpr double speed_round_off = 1e-12;
  /// A layer thinner than this part of its neighbour may have a velocity that is mostly round-off.
  static constexpr double thin_layer = 1e-4;

  CORRAL_INLINE static double speed_limit(const Limits& limits) {
    return max(speed_headroom * limits.speed, tiny);
  }

  /// -|v| / (|v| + limit), which is at least -1/2 up to the limit. It is bounded however large |v|
  /// is, which suits the root search.
  struct SpeedFunction {
    double limit;

    template <class Real>
    CORRAL_INLINE Real operator()(const State<Real>& u) const {
      const Real speed = Law::flow_speed(u);
      return negated(speed / (speed + limit));
    }
  };

  using AdmissibleSet = Intersection<NotNegative, Concave<SpeedFunction>>;

  static AdmissibleSet admissible_set(const Limits& limits) {
    return intersection_of(
        NotNegative{limits.is_active[0]},
        Concave<SpeedFunction>{
            limits.is_active[0], -0.5, speed_round_off, {speed_limit(limits)}, spare_speed});
  }

  template <class Real>
  CORRAL_INLINE static MaskOf<Real> is_defined(const Vec<Real, 1>& values) {
    return values[0] >= 0;
  }

  CORRAL_INLINE static Floors<double> floors(const Vec<double, 1>& least, const Limits& limits) {
    return {{least[0], iterate_speed_fraction * speed_limit(limits)}};
  }

  template <class Real>
  CORRAL_INLINE static State<Real> floored(const State<Real>& u, const Floors<Real>& bounds) {
    State<Real> raised = Law::floored(u, leading<1>(bounds));
    const Real slowing = min(bounds[1] / Law::flow_speed(raised), 1);
    for (int i = 1; i < Law::variables; ++i) raised[i] *= slowing;
    return raised;
  }

  /// The factor on the wave speeds of u in the flux between u and another state. It falls from 1 to
  /// 0 as u becomes a thin layer, whose velocity must not set the flux of the deeper state.
  template <class Real>
  CORRAL_INLINE static Real wave_weight(const State<Real>& u, const State<Real>& other) {
    return min(abs(u[0]) / (thin_layer * abs(other[0])), 1);
  }
};

}  // namespace corral
