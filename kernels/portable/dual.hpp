#pragma once
// A dual number: a value, and its derivative along one direction. Physics that is written on a
// number type gives its exact derivative on this one.

#include <type_traits>

#include "kernels/portable/pack.hpp"

namespace corral {

struct Dual;

/// For a number that has no derivative.
template <class T>
using IfConstant = std::enable_if_t<std::is_arithmetic_v<T> || std::is_same_v<T, Lanes>, int>;

struct Dual {
  Lanes value;
  Lanes slope;

  Dual() = default;
  template <class T, IfConstant<T> = 0>
  CORRAL_INLINE Dual(T constant) : value(constant), slope(0) {}
  CORRAL_INLINE Dual(Lanes x, Lanes derivative) : value(x), slope(derivative) {}

  friend CORRAL_INLINE Dual operator-(Dual a) { return {-a.value, -a.slope}; }
  friend CORRAL_INLINE Dual operator+(Dual a, Dual b) {
    return {a.value + b.value, a.slope + b.slope};
  }
  friend CORRAL_INLINE Dual operator-(Dual a, Dual b) {
    return {a.value - b.value, a.slope - b.slope};
  }
  friend CORRAL_INLINE Dual operator*(Dual a, Dual b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
  friend CORRAL_INLINE Dual operator/(Dual a, Dual b) {
    const Lanes inverse = 1 / b.value;
    const Lanes quotient = a.value * inverse;
    return {quotient, (a.slope - quotient * b.slope) * inverse};
  }

  // Without fast-math, the compiler may not drop a product with a slope of 0.
  template <class T, IfConstant<T> = 0>
  friend CORRAL_INLINE Dual operator*(T a, Dual b) {
    return {a * b.value, a * b.slope};
  }
  template <class T, IfConstant<T> = 0>
  friend CORRAL_INLINE Dual operator*(Dual a, T b) {
    return b * a;
  }
  template <class T, IfConstant<T> = 0>
  friend CORRAL_INLINE Dual operator+(T a, Dual b) {
    return {a + b.value, b.slope};
  }

  friend CORRAL_INLINE Dual& operator+=(Dual& a, Dual b) { return a = a + b; }
  friend CORRAL_INLINE Dual& operator-=(Dual& a, Dual b) { return a = a - b; }
  friend CORRAL_INLINE Dual& operator*=(Dual& a, Dual b) { return a = a * b; }

  friend CORRAL_INLINE MaskOf<Lanes> operator<(Dual a, Dual b) { return a.value < b.value; }
  friend CORRAL_INLINE MaskOf<Lanes> operator>(Dual a, Dual b) { return a.value > b.value; }
  friend CORRAL_INLINE MaskOf<Lanes> operator<=(Dual a, Dual b) { return a.value <= b.value; }
  friend CORRAL_INLINE MaskOf<Lanes> operator>=(Dual a, Dual b) { return a.value >= b.value; }
};

/// For two numbers of which at least one is dual.
template <class A, class B>
using IfDual = std::enable_if_t<std::is_same_v<A, Dual> || std::is_same_v<B, Dual>, int>;

template <class A, class B, IfDual<A, B> = 0>
CORRAL_INLINE Dual select(MaskOf<Lanes> condition, A a, B b) {
  return {select(condition, Dual(a).value, Dual(b).value),
          select(condition, Dual(a).slope, Dual(b).slope)};
}
template <class A, class B, IfDual<A, B> = 0>
CORRAL_INLINE Dual min(A a, B b) {
  return select(Dual(a) < Dual(b), a, b);
}
template <class A, class B, IfDual<A, B> = 0>
CORRAL_INLINE Dual max(A a, B b) {
  return select(Dual(a) > Dual(b), a, b);
}

// At 0, the first two take the slope 0.

template <class A, IfDual<A, A> = 0>
CORRAL_INLINE Dual abs(A x) {
  return {abs(x.value), select(x.value > 0, x.slope, select(x.value < 0, -x.slope, Lanes(0)))};
}
template <class A, IfDual<A, A> = 0>
CORRAL_INLINE Dual sqrt(A x) {
  const Lanes root = sqrt(x.value);
  return {root, select(root > 0, 0.5 * x.slope / root, Lanes(0))};
}
template <class A, IfDual<A, A> = 0>
CORRAL_INLINE Dual log(A x) {
  return {log(x.value), x.slope / x.value};
}

}  // namespace corral
