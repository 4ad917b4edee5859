#pragma once
// The reconstruction of a gas within a subcell, wave by wave.

#include "kernels/physics/euler_fluxes.hpp"
#include "kernels/physics/shock_level.hpp"
#include "kernels/physics/subcell_slopes.hpp"

namespace corral {

/// How steep the waves of a gas are made. tests/runs/test_shock_capturing.cpp holds these numbers
/// to the errors and overshoots of shock tubes.
struct GasSlopes {
  /// A little steeper than MC, as the middle subcells are wider than their share of the cell.
  SlopeRule sound = {1.45, 0.9, 0.35, 1.2};
  /// A contact never steepens by itself, so this is steeper than superbee.
  SlopeRule contact = {1.65, 0.95, 1, 1.8};
  /// Viscosity gives it a thickness, which that would undo.
  SlopeRule layer = {1.4, 0.9, 0, 1};
  /// Steepened shear would only seed instabilities.
  SlopeRule shear = {1.4, 0.9, 0.5, 1};

  /// A slow shock sheds a sound wave for each cell that it crosses, the weaker the wider the shock
  /// is. So from the dissipation level 1 to 2, increments lose these fractions of themselves, and
  /// the bound from behind loses these in the middle and in the end subcells.
  double sound_loss = 0.33;
  double contact_loss = 0.67;
  double middle_bound_loss = 0.55;
  double end_bound_loss = 0.8;

  /// In hypersonic flow pressure is a small difference of energies, and steep slopes magnify its
  /// round-off until a symmetric flow is no longer so. Between these Mach numbers sound loses its
  /// slopes, and the contact this fraction of its own.
  double fast_mach = 4;
  double hypersonic_mach = 8;
  double hypersonic_contact_loss = 0.5;
};

/// A squared change of the tangential velocity below this part of the whole is round-off, and has
/// no direction.
inline constexpr double least_shear = 1e-16;

/// Splits the differences to the two neighbours into the waves along `unit`, linearised at the
/// node:
///
///   sound  dp -+ rho c dv_n,   contact  d rho - dp / c^2,   shear  dv_t.
///
/// Each is limited alone. Density and pressure on a face are then held between those of its two
/// nodes, and so are positive. As `layers` goes from 0 to 1, the contact is no longer steepened.
template <class Primitive, class Real, int Dim>
CORRAL_INLINE void reconstruct_gas(double gamma, const NodeSpacing& spacing,
                                   const Vec<Real, Dim>& unit, Real level, Real layers,
                                   const Primitive& below, const Primitive& node,
                                   const Primitive& above, Primitive (&faces)[2]) {
  using Vector = Vec<Real, Dim>;
  const Real impedance = node.u[0] * node.sound_speed;
  const Real half_admittance = 0.5 / impedance;
  const Real inverse_c2 = 4 * (node.u[0] * half_admittance) * (node.u[0] * half_admittance);
  const Vector dv[2] = {node.velocity - below.velocity, above.velocity - node.velocity};
  const Real dp[2] = {node.pressure - below.pressure, above.pressure - node.pressure};
  const Real push[2] = {impedance * dot(dv[0], unit), impedance * dot(dv[1], unit)};

  constexpr GasSlopes slopes;
  const Real slowness = max(level - 1, 0);
  const bool is_end = spacing.one_sided[0] == 0 || spacing.one_sided[1] == 0;
  const Real caution = 1 - (is_end ? slopes.end_bound_loss : slopes.middle_bound_loss) * slowness;
  const Real hypersonic =
      ramp(dot(node.velocity, node.velocity) * inverse_c2, slopes.fast_mach * slopes.fast_mach,
           slopes.hypersonic_mach * slopes.hypersonic_mach);
  const auto sound = [&](Real lower, Real upper) {
    return (1 - hypersonic) * (1 - slopes.sound_loss * slowness) *
           limited_increments(slopes.sound, spacing, lower, upper, caution);
  };
  const auto backward = sound(dp[0] - push[0], dp[1] - push[1]);
  const auto forward = sound(dp[0] + push[0], dp[1] + push[1]);
  const auto entropy = [&](const SlopeRule& rule) CORRAL_FUSED {
    return limited_increments(rule, spacing, node.u[0] - below.u[0] - inverse_c2 * dp[0],
                              above.u[0] - node.u[0] - inverse_c2 * dp[1],
                              is_end ? caution : Real(1));
  };
  auto contact = entropy(slopes.contact);
  if (any(layers > 0)) contact += layers * (entropy(slopes.layer) - contact);
  contact = (1 - slopes.hypersonic_contact_loss * hypersonic) *
            (1 - slopes.contact_loss * slowness) * contact;
  Vector tangent = Vector::filled(0);
  Vec<Real, 2> shear = Vec<Real, 2>::filled(0);
  if constexpr (Dim == 2) {
    tangent = {{-unit[1], unit[0]}};
    shear = limited_increments(slopes.shear, spacing, dot(dv[0], tangent), dot(dv[1], tangent));
  } else if constexpr (Dim == 3) {
    // Along the change of the tangential velocity across the node. At right angles to that, the two
    // differences have opposite signs.
    const Vector change = dv[0] + dv[1];
    const Vector along = change - dot(change, unit) * unit;
    shear = limited_increments(slopes.shear, spacing, dot(dv[0], along), dot(dv[1], along));
    tangent = (1 / (dot(along, along) + least_shear * dot(change, change) + tiny)) * along;
  }

  const auto between = [](Real x, Real a, Real b) { return min(max(x, min(a, b)), max(a, b)); };
  CORRAL_UNROLL
  for (int side = 0; side < 2; ++side) {
    const Primitive& other = side == 0 ? below : above;
    const Real compression = 0.5 * (forward[side] + backward[side]);
    const Real density =
        between(node.u[0] + contact[side] + inverse_c2 * compression, node.u[0], other.u[0]);
    Primitive& face = faces[side];
    face.pressure = between(node.pressure + compression, node.pressure, other.pressure);
    face.velocity = node.velocity + half_admittance * (forward[side] - backward[side]) * unit +
                    shear[side] * tangent;
    face.sound_speed = sqrt(gamma * face.pressure / density);
    const Vector momentum = density * face.velocity;
    face.u = euler_state(density, momentum,
                         (1 / (gamma - 1)) * face.pressure + 0.5 * dot(momentum, face.velocity));
  }
}

}  // namespace corral
