#pragma once

#include <corral/equation.hpp>

/// A gas whose pressure is its density times the square of a constant speed of sound.
template <int Dim>
struct Isothermal : corral::System<Dim, Dim + 1> {
  template <class Real>
  using State = corral::Vec<Real, Dim + 1>;
  using corral::System<Dim, Dim + 1>::momentum;

  double sound_speed;

  explicit Isothermal(const corral::ParameterValues& values)
      : sound_speed(values.at("sound_speed")[0]) {}

  static corral::Description describe() {
    const std::vector<corral::Variable> variables = {{"density", false, true}, {"momentum", true}};
    return {"isothermal",
            {{"sound_speed", "1", "the speed of sound", false, 0}},
            variables,
            variables,
            {"density"}};
  }

  template <class Real>
  CORRAL_INLINE State<Real> flux(const State<Real>& u, const corral::Vec<Real, Dim>& n) const {
    State<Real> f = dot(momentum(u), n) / u[0] * u;
    for (int axis = 0; axis < Dim; ++axis)
      f[1 + axis] += sound_speed * sound_speed * u[0] * n[axis];
    return f;
  }

  template <class Real>
  CORRAL_INLINE corral::Vec<Real, 2> wave_speeds(const State<Real>& u,
                                                 const corral::Vec<Real, Dim>& unit) const {
    const Real speed = dot(momentum(u), unit) / u[0];
    return {{speed - sound_speed, speed + sound_speed}};
  }
};
