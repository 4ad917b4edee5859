#pragma once
// A new equation, u_t + div f(u) = 0, for every scheme and time method.
//
// A law is a template on the dimension that derives from Scalar or System. Its functions are
// CORRAL_INLINE templates on a number type, which is a double or a SIMD pack of them. So they use
// corral::select(condition, a, b) for branches, and corral::min, max, abs, sqrt and log. A pack has
// + - * /, < <= > >=, && || ! and nothing else.
//
// Every law has
//
//   static Description describe()
//
// and may have
//
//   Law(const ParameterValues&)        to take its keys of [equation]
//   volume_flux(left, right, n)        a symmetric, entropy-conservative flux for DGSEM
//   solve_riemann(left, right, axis)   on the host: a function from x / t to the primitive state

#include "src/equations/user_equation.hpp"

namespace corral {

/// A scalar law, which keeps within the bounds of its data. For a vector n of any length, it has
///
///   flux(u, n)           f(u) . n
///   max_speed(a, b, n)   at least |f'(u) . n| for every u between a and b
template <int Dim>
struct Scalar {
  static constexpr int dim = Dim;

  template <class Real>
  using State = Real;
};

/// A system of up to five variables, which keeps one or two concave functions of its state
/// positive. It has
///
///   flux(u, n)             f(u) . n, for a vector n of any length
///   wave_speeds(u, unit)   the slowest and the fastest wave along a unit vector. Rusanov's scheme
///                          must keep the state admissible at the larger of their sizes
///
/// and may have
///
///   shock_sensor(u)        a positive function that jumps at shocks
///   static flow_speed(u)   the size of the velocity, finite where the first variable is zero. That
///                          variable may then vanish, and the others vanish with it
///
/// It may also replace any function below. `positive` and `floored` stay static, and are replaced
/// together.
template <int Dim, int Count>
struct System {
  static_assert(Count <= max_variables, "a system has at most five variables");
  static constexpr int dim = Dim;
  static constexpr int variables = Count;

  template <class Real>
  using State = Vec<Real, Count>;

  /// The quantities that are kept positive. Each need be concave only where those before it are
  /// positive.
  template <class Real>
  CORRAL_INLINE static Vec<Real, 1> positive(const State<Real>& u) {
    return {{u[0]}};
  }

  /// A state near u at which those are at least `floors`, for the iterates of implicit solvers.
  template <class Real>
  CORRAL_INLINE static State<Real> floored(State<Real> u, const Vec<Real, 1>& floors) {
    u[0] = max(u[0], floors[0]);
    return u;
  }

  CORRAL_INLINE static State<double> to_conserved(const State<double>& primitive) {
    return primitive;
  }
  CORRAL_INLINE static State<double> to_primitive(const State<double>& u) { return u; }

  /// The vector that follows the first variable.
  template <class Real>
  CORRAL_INLINE static Vec<Real, Dim> momentum(const State<Real>& u) {
    return Vec<Real, Dim>::from([&](int axis) { return 1 + axis < Count ? u[1 + axis] : Real(0); });
  }

  /// The mirror image of a state in a wall.
  CORRAL_INLINE static State<double> wall_state(State<double> u, const Vec<double, Dim>& unit) {
    const double toward = dot(momentum(u), unit);
    for (int axis = 0; axis < Dim && 1 + axis < Count; ++axis)
      u[1 + axis] -= 2 * toward * unit[axis];
    return u;
  }
};

/// Lets case files name the law. A member that it lacks is a compile error that gives the
/// signature. Throws std::invalid_argument if its description does not fit it, or its name is
/// taken. A law that holds in 3D says so: register_equation<Law, 3>().
template <template <int> class Law, int HighestDim = 2>
void register_equation() {
  static_assert(HighestDim == 2 || HighestDim == 3, "a law's highest dimension is 2 or 3");
  // A law that lacks a member gets the contract's message, and no errors from the kernels after it.
  if constexpr (contract::check_law<Law<1>>() && contract::LawOnHost<Law<1>>::holds) {
    if constexpr (contract::check_law<Law<2>>() && contract::check_law<Law<HighestDim>>())
      add_equation(user_equation_info<Law, HighestDim>());
  }
}

}  // namespace corral
