#pragma once

#include "kernels/physics/fluxes.hpp"

namespace corral::dgsem {

/// A Primitive as it lies in scratch memory, for the flux through a face or for the volume flux.
template <class Equation, bool ForVolume, bool IsGas = Equation::is_gas>
struct SharedPrimitive {
  using Primitive = PrimitiveOf<Equation, Lanes>;

  Primitive whole;

  CORRAL_INLINE static SharedPrimitive of(const Primitive& w) { return {w}; }
  CORRAL_INLINE Primitive restored(const Equation& /*equation*/) const { return whole; }
};

/// A gas leaves out what follows from the rest. The compiler drops what a flux does not read.
template <class Equation>
struct SharedPrimitive<Equation, false, true> {
  using Primitive = PrimitiveOf<Equation, Lanes>;
  static constexpr int dim = Equation::dim;

  Lanes density;
  Vec<Lanes, dim> velocity;
  Lanes pressure;

  CORRAL_INLINE static SharedPrimitive of(const Primitive& w) {
    return {w.u[0], w.velocity, w.pressure};
  }

  CORRAL_INLINE Primitive restored(const Equation& gas) const {
    Primitive w = {{}, velocity, pressure, sqrt(gas.gamma * pressure / density), density / pressure,
                   0,  0};
    w.u[0] = density;
    CORRAL_UNROLL
    for (int d = 0; d < dim; ++d) w.u[1 + d] = density * velocity[d];
    w.u[dim + 1] = gas.inverse_gamma_minus_one * pressure + 0.5 * dot(density * velocity, velocity);
    return w;
  }
};

template <class Equation>
struct SharedPrimitive<Equation, true, true> {
  using Primitive = PrimitiveOf<Equation, Lanes>;
  using OfFace = SharedPrimitive<Equation, false>;

  OfFace state;
  Lanes beta;
  Lanes log_density;
  Lanes log_beta;

  CORRAL_INLINE static SharedPrimitive of(const Primitive& w) {
    return {OfFace::of(w), w.beta, w.log_density, w.log_beta};
  }

  CORRAL_INLINE Primitive restored(const Equation& gas) const {
    const Primitive w = state.restored(gas);
    return {w.u, w.velocity, w.pressure, w.sound_speed, beta, log_density, log_beta};
  }
};

}  // namespace corral::dgsem
