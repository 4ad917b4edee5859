#pragma once
// Two-point fluxes. Each is flux(equation, left, right, normal), where the normal points from
// left to right and its length is the size of the face.

#include <type_traits>

#include "kernels/physics/choices.hpp"
#include "kernels/portable/vec.hpp"

namespace corral {

template <class Real, int Dim>
struct Normal {
  Vec<Real, Dim> vector;
  Real length;

  CORRAL_INLINE static Normal along(const Vec<Real, Dim>& vector) { return {vector, norm(vector)}; }

  /// For fluxes that are linear in the normal, and so never read its length.
  CORRAL_INLINE static Normal unmeasured(const Vec<Real, Dim>& vector) { return {vector, 0}; }
};

template <class Equation, class Real>
using StateOf = Vec<Real, Equation::variables>;

/// A state with the derived values that fluxes share, such as velocity and pressure.
template <class Equation, class Real>
using PrimitiveOf = typename Equation::template Primitive<Real>;

/// Whether the fluxes are defined at u.
template <class Equation>
CORRAL_INLINE bool is_physical(const StateOf<Equation, double>& u) {
  return is_finite(u) && Equation::is_defined(Equation::constrained(u));
}

/// Whether the fluxes stay defined as the constrained quantities fall to zero.
template <class Equation>
bool is_defined_at_zero() {
  return Equation::is_defined(Vec<double, Equation::quantities>::filled(0));
}

/// (f(u_L) + f(u_R)) . n / 2
struct CentralFlux {
  template <class Equation, class Primitive, class Direction>
  CORRAL_INLINE auto operator()(const Equation& equation, const Primitive& left,
                                const Primitive& right, const Direction& normal) const {
    return 0.5 * (equation.flux(left, normal.vector) + equation.flux(right, normal.vector));
  }
};

/// The central flux less lambda (u_R - u_L) / 2, where lambda is `Equation::wave_speed`.
struct RusanovFlux {
  template <class Equation, class Primitive, class Direction>
  CORRAL_INLINE auto operator()(const Equation& equation, const Primitive& left,
                                const Primitive& right, const Direction& normal) const {
    // Halving the normal is exact, and the compiler does it once for all points of a straight face.
    const Direction half{0.5 * normal.vector, 0.5 * normal.length};
    return equation.flux(left, half.vector) + equation.flux(right, half.vector) -
           equation.wave_speed(left, right, half) * (right.u - left.u);
  }
};

/// With `Close`, the states must pass `Equation::are_close`; without, they must have their
/// logarithms.
template <bool Close>
struct EntropyConservativeFlux {
  template <class Equation, class Primitive, class Direction>
  CORRAL_INLINE auto operator()(const Equation& equation, const Primitive& left,
                                const Primitive& right, const Direction& normal) const {
    return equation.template entropy_conservative_flux<Close>(left, right, normal.vector);
  }
};

/// The same for Ranocha's flux of a gas.
template <bool Close>
struct RanochaFlux {
  template <class Equation, class Primitive, class Direction>
  CORRAL_INLINE auto operator()(const Equation& equation, const Primitive& left,
                                const Primitive& right, const Direction& normal) const {
    return equation.template ranocha_flux<Close>(left, right, normal.vector);
  }
};

template <bool MeanWork>
struct ArithmeticMeanFlux {
  template <class Equation, class Primitive, class Direction>
  CORRAL_INLINE auto operator()(const Equation& equation, const Primitive& left,
                                const Primitive& right, const Direction& normal) const {
    return equation.template shima_flux<MeanWork>(left, right, normal.vector);
  }
};

using ShimaFlux = ArithmeticMeanFlux<false>;
using SinghFlux = ArithmeticMeanFlux<true>;

/// The equation's Riemann solver at the dissipation level 0, which goes over to Rusanov's flux at
/// `rusanov_level`. Its normal has the length 1.
template <class Real>
struct HybridFlux {
  Real level;
  bool is_raised;  ///< Whether the level of any lane is above 0.

  CORRAL_INLINE explicit HybridFlux(Real of_face) : level(of_face), is_raised(any(level > 0)) {}

  template <class Equation, class Primitive, class Direction>
  CORRAL_INLINE auto operator()(const Equation& equation, const Primitive& left,
                                const Primitive& right, const Direction& unit) const {
    if constexpr (Equation::is_gas) {
      return equation.hybrid_flux(left, right, unit.vector, level, is_raised);
    } else {
      const auto sharp = equation.riemann_flux(left, right, unit);
      if (!is_raised) return sharp;
      const auto rusanov = RusanovFlux{}(equation, left, right, unit);
      return sharp + (1 / rusanov_level) * level * (rusanov - sharp);
    }
  }
};

/// Any flux but Rusanov's and the hybrid. It is kept out of line so that it does not burden those.
template <class Equation, class Primitive, class Direction>
CORRAL_PHASE auto other_face_flux(FluxKind kind, const Equation& equation, Primitive left,
                                  Primitive right, Direction normal) {
  if (kind == FluxKind::riemann) return equation.riemann_flux(left, right, normal);
  if (kind == FluxKind::central) return CentralFlux{}(equation, left, right, normal);
  if constexpr (Equation::has_logarithmic_means) {
    equation.add_logarithms(left);
    equation.add_logarithms(right);
  }
  if constexpr (Equation::is_gas) {
    if (kind == FluxKind::shima) return ShimaFlux{}(equation, left, right, normal);
    if (kind == FluxKind::singh) return SinghFlux{}(equation, left, right, normal);
    if (kind == FluxKind::ranocha) return RanochaFlux<false>{}(equation, left, right, normal);
  }
  return EntropyConservativeFlux<false>{}(equation, left, right, normal);
}

/// Any face flux along a unit normal. Only the hybrid reads the dissipation level.
template <class Equation, class Real, class Primitive>
CORRAL_INLINE StateOf<Equation, Real> face_flux_of_kind(const Equation& equation, FluxKind kind,
                                                        Real level, const Primitive& left,
                                                        const Primitive& right,
                                                        const Vec<Real, Equation::dim>& unit) {
  const Normal<Real, Equation::dim> normal{unit, 1};
  if (kind == FluxKind::hybrid) return HybridFlux<Real>(level)(equation, left, right, normal);
  if (kind == FluxKind::rusanov) return RusanovFlux{}(equation, left, right, normal);
  return other_face_flux(kind, equation, left, right, normal);
}

/// A flux chosen at run time.
struct ChosenFlux {
  FluxKind kind;

  template <class Equation, class Primitive, class Direction>
  CORRAL_INLINE auto operator()(const Equation& equation, const Primitive& left,
                                const Primitive& right, const Direction& normal) const {
    return other_face_flux(kind, equation, left, right, normal);
  }
};

/// Calls work(flux) with the face flux of that kind, which must not be the hybrid.
template <class Work>
CORRAL_INLINE void with_face_flux(FluxKind kind, const Work& work) {
  if (kind == FluxKind::rusanov) {
    work(RusanovFlux{});
  } else {
    work(ChosenFlux{kind});
  }
}

}  // namespace corral
