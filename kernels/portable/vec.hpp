#pragma once
// A small vector of doubles or packs, for states and directions.

#include "kernels/portable/dual.hpp"

namespace corral {

template <class Real, int N>
struct Vec {
  using Value = Real;
  static constexpr int size = N;
  Real items[N];

  CORRAL_INLINE Real& operator[](int i) { return items[i]; }
  CORRAL_INLINE const Real& operator[](int i) const { return items[i]; }

  /// The vector whose entry i is entry(i).
  template <class Function>
  CORRAL_INLINE static Vec from(const Function& entry) {
    Vec v;
    CORRAL_UNROLL
    for (int i = 0; i < N; ++i) v[i] = entry(i);
    return v;
  }

  CORRAL_INLINE static Vec filled(Real value) {
    Vec v;
    CORRAL_UNROLL
    for (int i = 0; i < N; ++i) v[i] = value;
    return v;
  }

  /// The unit vector along an axis.
  CORRAL_INLINE static Vec along(int axis) {
    return from([&](int i) { return Real(i == axis ? 1 : 0); });
  }

  CORRAL_INLINE Vec& operator+=(const Vec& other) {
    CORRAL_UNROLL
    for (int i = 0; i < N; ++i) items[i] += other[i];
    return *this;
  }

  CORRAL_INLINE Vec& operator-=(const Vec& other) {
    CORRAL_UNROLL
    for (int i = 0; i < N; ++i) items[i] -= other[i];
    return *this;
  }
};

template <class Real, int N>
CORRAL_INLINE Vec<Real, N> operator+(const Vec<Real, N>& a, const Vec<Real, N>& b) {
  Vec<Real, N> sum;
  CORRAL_UNROLL
  for (int i = 0; i < N; ++i) sum[i] = a[i] + b[i];
  return sum;
}

template <class Real, int N>
CORRAL_INLINE Vec<Real, N> operator-(const Vec<Real, N>& a, const Vec<Real, N>& b) {
  Vec<Real, N> difference;
  CORRAL_UNROLL
  for (int i = 0; i < N; ++i) difference[i] = a[i] - b[i];
  return difference;
}

template <class Real, int N>
CORRAL_INLINE Vec<Real, N> operator*(typename Vec<Real, N>::Value factor, const Vec<Real, N>& a) {
  Vec<Real, N> product;
  CORRAL_UNROLL
  for (int i = 0; i < N; ++i) product[i] = factor * a[i];
  return product;
}

/// -x, for a value that lives across a barrier. There Intel's OpenCL for CPUs, up to 2026.2 at
/// least, takes the result of a unary minus to be the same in all threads.
template <class Real>
CORRAL_INLINE Real negated(Real x) {
  return 0 - x;
}

template <class Real, int N>
CORRAL_INLINE Vec<Real, N> negated(const Vec<Real, N>& a) {
  return Vec<Real, N>::filled(0) - a;
}

template <int N>
CORRAL_INLINE Vec<Dual, N> dual_of(const Vec<Lanes, N>& values,
                                   const Vec<Lanes, N>& slopes = Vec<Lanes, N>::filled(0)) {
  return Vec<Dual, N>::from([&](int i) { return Dual(values[i], slopes[i]); });
}

template <int N>
CORRAL_INLINE Vec<Lanes, N> slopes_of(const Vec<Dual, N>& a) {
  return Vec<Lanes, N>::from([&](int i) { return a[i].slope; });
}

/// The first M entries.
template <int M, class Real, int N>
CORRAL_INLINE Vec<Real, M> leading(const Vec<Real, N>& a) {
  return Vec<Real, M>::from([&](int i) { return a[i]; });
}

template <class Real, int N>
CORRAL_INLINE Vec<Real, N> absolute(const Vec<Real, N>& a) {
  return Vec<Real, N>::from([&](int i) { return abs(a[i]); });
}

template <class Real, int N>
CORRAL_INLINE Real dot(const Vec<Real, N>& a, const Vec<Real, N>& b) {
  Real sum = a[0] * b[0];
  CORRAL_UNROLL
  for (int i = 1; i < N; ++i) sum += a[i] * b[i];
  return sum;
}

template <class Real>
CORRAL_INLINE Vec<Real, 3> vector_product(const Vec<Real, 3>& a, const Vec<Real, 3>& b) {
  return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
}

template <class Real, int N>
CORRAL_INLINE Real norm(const Vec<Real, N>& a) {
  return N == 1 ? abs(a[0]) : sqrt(dot(a, a));
}

template <class Real, int N>
CORRAL_INLINE Vec<Real, N> select(MaskOf<Real> condition, const Vec<Real, N>& a,
                                  const Vec<Real, N>& b) {
  Vec<Real, N> chosen;
  CORRAL_UNROLL
  for (int i = 0; i < N; ++i) chosen[i] = select(condition, a[i], b[i]);
  return chosen;
}

template <int N>
CORRAL_INLINE bool is_zero(const Vec<double, N>& a) {
  for (int i = 0; i < N; ++i) {
    if (a[i] != 0) return false;
  }
  return true;
}

template <class Real, int N>
CORRAL_INLINE MaskOf<Real> is_finite(const Vec<Real, N>& a) {
  if constexpr (N > 4) {
    // Without a branch for each entry: 0 x is NaN unless x is finite.
    Vec<Real, 4> sums = Vec<Real, 4>::filled(0);
    for (int i = 0; i < N; i += 4) {
      sums += Vec<Real, 4>::from([&](int k) { return i + k < N ? 0 * a[i + k] : 0; });
    }
    return is_finite(sums[0] + sums[1] + sums[2] + sums[3]);
  }
  MaskOf<Real> finite = is_finite(a[0]);
  CORRAL_UNROLL
  for (int i = 1; i < N; ++i) finite = finite && is_finite(a[i]);
  return finite;
}

}  // namespace corral
