#pragma once
// The contract of an equation u_t + div f(u) = 0: all that the kernels ask of it. Euler, ScalarLaw
// and SystemLaw meet it, and EquationOf checks it before it instantiates any kernel.
//
// `Real` is a double, a SIMD pack or a flop counter. A normal n points from the left state to the
// right one, and its length is the size of the face; `unit` has length 1.

#include "kernels/physics/requirement.hpp"
#include "kernels/physics/subcell_slopes.hpp"
#include "kernels/portable/span.hpp"

namespace corral::contract {

template <class Subject>
struct EquationTypes {
  /// The space dimension.
  CORRAL_REQUIRE(dim, "an equation needs: static constexpr int dim", gives<int, decltype(T::dim)>);
  /// The number of conserved variables.
  CORRAL_REQUIRE(variables, "an equation needs: static constexpr int variables",
                 gives<int, decltype(T::variables)>);
  /// The number of quantities that `constrained` returns.
  CORRAL_REQUIRE(quantities, "an equation needs: static constexpr int quantities",
                 gives<int, decltype(T::quantities)>);
  /// Whether it is a scalar law: the flux is defined for every finite u, and the admissible set
  /// begins with a lower and an upper bound.
  CORRAL_REQUIRE(is_scalar, "an equation needs: static constexpr bool is_scalar",
                 gives<bool, decltype(T::is_scalar)>);
  /// Whether it also meets `Gas`.
  CORRAL_REQUIRE(is_gas, "an equation needs: static constexpr bool is_gas",
                 gives<bool, decltype(T::is_gas)>);
  /// Whether it also meets `LogarithmicMeans`.
  CORRAL_REQUIRE(has_logarithmic_means,
                 "an equation needs: static constexpr bool has_logarithmic_means",
                 gives<bool, decltype(T::has_logarithmic_means)>);

  /// A state `u` with the derived values, such as velocity and pressure, that the fluxes share.
  CORRAL_REQUIRE(primitive,
                 "an equation needs: template <class Real> struct Primitive, with a member u",
                 is_type<decltype(T::template Primitive<double>::u)>);
  /// The numbers by which `floored` repairs a state; at most max_quantities.
  CORRAL_REQUIRE(floors_type,
                 "an equation needs: template <class Real> using Floors = Vec<Real, count>",
                 T::template Floors<double>::size <= max_quantities);
  /// The convex set that the limiter keeps. Constraint i bounds quantity i.
  CORRAL_REQUIRE(set_type, "an equation needs: using AdmissibleSet = Intersection<constraints>",
                 T::AdmissibleSet::size > 0);
};

/// The arguments in the conditions below.
template <class Equation, class Real>
struct Arguments {
  static const StateOf<Equation, Real>& u;
  static const PrimitiveOf<Equation, Real>& w;
  static PrimitiveOf<Equation, Real>& result;
  static PrimitiveOf<Equation, Real> (&faces)[2];
  static const Vec<Real, Equation::dim>& n;
  static const Normal<Real, Equation::dim>& normal;
};

/// The functions that are templates on the number type.
template <class Subject, class Real>
struct EquationOnAnyNumber {
  using State = StateOf<Subject, Real>;
  using Quantities = Vec<Real, Subject::quantities>;
  using A = Arguments<Subject, Real>;

  /// Derives w from u.
  CORRAL_REQUIRE(set_primitive,
                 "an equation needs: void set_primitive(Primitive& w, State u) const",
                 gives<void, decltype(given<T>().set_primitive(A::result, A::u))>);

  /// f(u) . n
  CORRAL_REQUIRE(flux, "an equation needs: State flux(Primitive w, Vector n) const",
                 gives<State, decltype(given<T>().flux(A::w, A::n))>);

  /// The speed of Rusanov's flux, times |n|.
  CORRAL_REQUIRE(
      wave_speed,
      "an equation needs: Real wave_speed(Primitive left, Primitive right, Normal n) const",
      gives<Real, decltype(given<T>().wave_speed(A::w, A::w, A::normal))>);

  /// The symmetric two-point flux of flux differencing. `Close` tells that `are_close` holds.
  CORRAL_REQUIRE(entropy_conservative_flux,
                 "an equation needs: State entropy_conservative_flux<Close>(Primitive left, "
                 "Primitive right, Vector n) const",
                 gives<State, decltype(given<T>().template entropy_conservative_flux<true>(
                                  A::w, A::w, A::n))>);

  /// The equation's own upwind flux.
  CORRAL_REQUIRE(
      riemann_flux,
      "an equation needs: State riemann_flux(Primitive left, Primitive right, Normal n) const",
      gives<State, decltype(given<T>().riemann_flux(A::w, A::w, A::normal))>);

  /// The states on the two faces of a subcell, from its node and the nodes below and above it along
  /// `unit`, at a dissipation level. The fluxes must be defined at them.
  CORRAL_REQUIRE(
      reconstruct,
      "an equation needs: void reconstruct(NodeSpacing, Vector unit, Real level, Primitive below, "
      "Primitive node, Primitive above, Primitive (&faces)[2]) const",
      gives<void, decltype(given<T>().reconstruct(given<NodeSpacing>(), A::n, Real(), A::w, A::w,
                                                  A::w, A::faces))>);

  /// A positive function that jumps at shocks and at contacts.
  CORRAL_REQUIRE(shock_sensor, "an equation needs: Real shock_sensor(State u, Limits) const",
                 gives<Real, decltype(given<T>().shock_sensor(A::u, given<Limits>()))>);

  /// A positive function that jumps at shocks but not at contacts.
  CORRAL_REQUIRE(compression_sensor,
                 "an equation needs: Real compression_sensor(State u, Limits) const",
                 gives<Real, decltype(given<T>().compression_sensor(A::u, given<Limits>()))>);

  /// For each variable, the size against which a variation near u is measured.
  CORRAL_REQUIRE(variation_scales,
                 "an equation needs: State variation_scales(State u, Limits) const",
                 gives<State, decltype(given<T>().variation_scales(A::u, given<Limits>()))>);

  /// The quantities that the admissible set bounds, such as density and internal energy.
  CORRAL_REQUIRE(constrained, "an equation needs: static Quantities constrained(State u)",
                 gives<Quantities, decltype(T::constrained(A::u))>);

  /// Whether the fluxes are defined where those quantities have these values.
  CORRAL_REQUIRE(is_defined, "an equation needs: static MaskOf<Real> is_defined(Quantities values)",
                 gives<MaskOf<Real>, decltype(T::is_defined(given<Quantities>()))>);

  /// A state near u at which the fluxes are defined, for the iterates of Newton's method.
  CORRAL_REQUIRE(
      floored, "an equation needs: static State floored(State u, Floors floors)",
      gives<State, decltype(T::floored(A::u, given<typename T::template Floors<Real>>()))>);
};

/// The functions that are called on doubles alone.
template <class Subject>
struct EquationOnDoubles {
  using State = StateOf<Subject, double>;
  using Floors = typename Subject::template Floors<double>;
  using AdmissibleSet = typename Subject::AdmissibleSet;
  using A = Arguments<Subject, double>;

  /// From the variables of case files to u, and back.
  CORRAL_REQUIRE(to_conserved, "an equation needs: State to_conserved(State primitive) const",
                 gives<State, decltype(given<T>().to_conserved(A::u))>);
  CORRAL_REQUIRE(to_primitive, "an equation needs: State to_primitive(State u) const",
                 gives<State, decltype(given<T>().to_primitive(A::u))>);

  /// A typical size of each variable, given the mean absolute values of a field.
  CORRAL_REQUIRE(scales, "an equation needs: State scales(State absolute_values) const",
                 gives<State, decltype(given<T>().scales(A::u))>);

  /// The fastest signal in any direction, which sets the time step.
  CORRAL_REQUIRE(signal_speed, "an equation needs: double signal_speed(Primitive w) const",
                 gives<double, decltype(given<T>().signal_speed(A::w))>);

  /// The set for the bounds of the present step.
  CORRAL_REQUIRE(admissible_set, "an equation needs: AdmissibleSet admissible_set(Limits) const",
                 gives<AdmissibleSet, decltype(given<T>().admissible_set(given<Limits>()))>);

  /// A speed, times |n|, at which Rusanov's scheme keeps that set.
  CORRAL_REQUIRE(guaranteed_max_wave_speed,
                 "an equation needs: double guaranteed_max_wave_speed(AdmissibleSet, Primitive "
                 "left, Primitive right, Normal n) const",
                 gives<double, decltype(given<T>().guaranteed_max_wave_speed(
                                   given<AdmissibleSet>(), A::w, A::w, A::normal))>);

  /// The argument of `floored`, given the least value that each constrained quantity may take.
  CORRAL_REQUIRE(
      floors, "an equation needs: static Floors floors(Quantities least, Limits)",
      gives<Floors, decltype(T::floors(given<Vec<double, T::quantities>>(), given<Limits>()))>);

  /// The state behind a slip wall.
  CORRAL_REQUIRE(wall_state, "an equation needs: State wall_state(State u, Vector unit) const",
                 gives<State, decltype(given<T>().wall_state(A::u, A::n))>);

  /// The state beyond an open boundary: waves that leave take the value of the trace, and waves
  /// that enter take that of the state further inside.
  CORRAL_REQUIRE(
      outflow_state,
      "an equation needs: State outflow_state(State trace, State inside, Vector unit) const",
      gives<State, decltype(given<T>().outflow_state(A::u, A::u, A::n))>);
};

/// Logarithms are costly, so an entropy-conservative flux takes a series where it can.
template <class Subject, class Real>
struct LogarithmicMeans {
  using A = Arguments<Subject, Real>;

  /// Whether the series is exact to round-off for every pair of these states.
  CORRAL_REQUIRE(are_close, "an equation needs: bool are_close(Span<Primitive> states) const",
                 gives<bool, decltype(given<T>().are_close(given<Span<PrimitiveOf<T, Real>>>()))>);

  /// Completes w for the flux between states that are not close.
  CORRAL_REQUIRE(add_logarithms, "an equation needs: void add_logarithms(Primitive& w) const",
                 gives<void, decltype(given<T>().add_logarithms(A::result))>);
};

/// A gas has sound waves, contacts and shear, which shock capturing treats differently. Its first
/// variable is density.
template <class Subject, class Real>
struct Gas {
  using State = StateOf<Subject, Real>;
  using A = Arguments<Subject, Real>;
  using D = Arguments<Subject, double>;

  CORRAL_REQUIRE(gamma, "a gas needs: double gamma", is_type<decltype(T::gamma)>);
  CORRAL_REQUIRE(
      primitive, "the Primitive of a gas needs: velocity, pressure and sound_speed",
      is_type<decltype(PrimitiveOf<T, Real>::velocity[0] * PrimitiveOf<T, Real>::pressure *
                       PrimitiveOf<T, Real>::sound_speed)>);

  /// The flux of HybridFlux, at a dissipation level.
  CORRAL_REQUIRE(
      hybrid_flux,
      "a gas needs: State hybrid_flux(Primitive left, Primitive right, Vector unit, Real "
      "level, bool is_raised) const",
      gives<State, decltype(given<T>().hybrid_flux(A::w, A::w, A::n, Real(), true))>);

  /// More symmetric two-point fluxes.
  CORRAL_REQUIRE(
      ranocha_flux,
      "a gas needs: State ranocha_flux<Close>(Primitive left, Primitive right, Vector n) const",
      gives<State, decltype(given<T>().template ranocha_flux<true>(A::w, A::w, A::n))>);
  CORRAL_REQUIRE(
      shima_flux,
      "a gas needs: State shima_flux<MeanWork>(Primitive left, Primitive right, Vector n) const",
      gives<State, decltype(given<T>().template shima_flux<true>(A::w, A::w, A::n))>);

  /// The states beyond the boundaries by characteristics. `total` holds the density of a
  /// reservoir, the direction of inflow or else 0, and its pressure.
  CORRAL_REQUIRE(far_field_state,
                 "a gas needs: State far_field_state(State trace, State far, Vector unit) const",
                 gives<StateOf<T, double>, decltype(given<T>().far_field_state(D::u, D::u, D::n))>);
  CORRAL_REQUIRE(inlet_state,
                 "a gas needs: State inlet_state(State trace, State total, Vector unit) const",
                 gives<StateOf<T, double>, decltype(given<T>().inlet_state(D::u, D::u, D::n))>);
  CORRAL_REQUIRE(
      outlet_state,
      "a gas needs: State outlet_state(State trace, State inside, double pressure, Vector unit) "
      "const",
      gives<StateOf<T, double>, decltype(given<T>().outlet_state(D::u, D::u, 0.0, D::n))>);
};

/// Returns true, or else fails to compile with the signature of each member that is missing.
template <class Equation>
constexpr bool check_equation() {
  EquationTypes<Equation>();
  EquationOnDoubles<Equation>();
  EquationOnAnyNumber<Equation, Lanes>();
  if constexpr (Equation::has_logarithmic_means) LogarithmicMeans<Equation, Lanes>();
  if constexpr (Equation::is_gas) Gas<Equation, Lanes>();
  return true;
}

}  // namespace corral::contract
