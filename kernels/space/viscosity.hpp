#pragma once
// The dynamic viscosity mu: a constant, or a formula in temperature.

#include "kernels/formula/block.hpp"
#include "kernels/portable/dual.hpp"

namespace corral {

template <class Real>
CORRAL_INLINE MaskOf<Real> is_viscosity(Real mu) {
  return mu >= 0 && mu <= largest_double;
}

/// A stage or an iterate may stray to where a formula fails. Only the end of a step is held to it.
template <class Real>
CORRAL_INLINE Real usable_viscosity(Real mu) {
  return select(is_viscosity(mu), mu, Real(0));
}

struct ViscosityLaw {
  /// The relative change of temperature in the central difference for d mu / dT. That is then good
  /// to about 10 digits.
  static constexpr double central_step = 1e-5;

  double constant = 0;
  formula::ProgramView program;  ///< Of `formula::temperature_input`; null for the constant.
  double inverse_gas_constant = 1;

  CORRAL_INLINE bool is_constant() const { return program.inputs.bits == 0; }

  /// Calls use(i, mu) for `count` points, of which point i has p / rho = theta(i).
  template <class Real, class Theta, class Use>
  CORRAL_INLINE void evaluate(int count, const Theta& theta, const Use& use) const {
    constexpr int size = formula::block_size;
    formula::Block block;
    for (int first = 0; first < count; first += size) {
      Real points[size];
      CORRAL_UNROLL
      for (int k = 0; k < size; ++k) points[k] = theta(first + k < count ? first + k : first);
      Real results[size] = {};
      if constexpr (std::is_same_v<Real, Dual>) {
        CORRAL_ROLLED
        for (int sign = -1; sign <= 1; ++sign) {
          run(block, 1 + sign * central_step, [&](int k) { return points[k].value; });
          for (int k = 0; k < size; ++k) {
            const Lanes mu = block(program.results[0], k);
            if (sign < 0) results[k].slope = mu;
            if (sign == 0) results[k].value = mu;
            if (sign > 0) results[k].slope = slope_of(mu - results[k].slope, points[k]);
          }
        }
      } else {
        run(block, 1, [&](int k) { return points[k]; });
        CORRAL_UNROLL
        for (int k = 0; k < size; ++k) results[k] = block(program.results[0], k);
      }
      CORRAL_UNROLL
      for (int k = 0; k < size; ++k) {
        if (first + k < count) use(first + k, results[k]);
      }
    }
  }

 private:
  template <class Theta>
  CORRAL_INLINE void run(formula::Block& block, double factor, const Theta& theta) const {
    CORRAL_UNROLL
    for (int k = 0; k < formula::block_size; ++k)
      block.set(formula::temperature_input, k, factor * inverse_gas_constant * theta(k));
    block.run(program);
  }

  CORRAL_INLINE static Lanes slope_of(Lanes difference, Dual theta) {
    const Lanes slope = difference * theta.slope / (2 * central_step * theta.value);
    return select(is_finite(slope), slope, 0);
  }
};

}  // namespace corral
