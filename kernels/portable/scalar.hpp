#pragma once
// The arithmetic of kernels, for one double. pack.hpp has the same functions for a SIMD pack.

#include <cfloat>
#include <cmath>

#include "kernels/portable/config.hpp"

namespace corral {

inline constexpr double largest_double = DBL_MAX;
inline constexpr double smallest_double = DBL_MIN;
inline constexpr double epsilon = DBL_EPSILON;
/// Keeps a divisor from zero. It is far below any physical value, yet its cube is a normal number.
inline constexpr double tiny = 1e-100;

CORRAL_INLINE double select(bool condition, double a, double b) { return condition ? a : b; }
CORRAL_INLINE bool any(bool condition) { return condition; }
CORRAL_INLINE bool all(bool condition) { return condition; }
CORRAL_INLINE int count(bool condition) { return condition ? 1 : 0; }

// Both return b if either is NaN.
CORRAL_INLINE double min(double a, double b) { return a < b ? a : b; }
CORRAL_INLINE double max(double a, double b) { return a > b ? a : b; }

CORRAL_INLINE constexpr int larger(int a, int b) { return a > b ? a : b; }

CORRAL_INLINE double abs(double x) { return ::fabs(x); }
CORRAL_INLINE double sqrt(double x) { return ::sqrt(x); }
CORRAL_INLINE double log(double x) { return ::log(x); }

CORRAL_INLINE double lane_min(double x) { return x; }
CORRAL_INLINE double lane_max(double x) { return x; }
CORRAL_INLINE double lane_of(double x, int /*lane*/) { return x; }
CORRAL_INLINE void set_lane(double& x, int /*lane*/, double value) { x = value; }

CORRAL_INLINE void load(double& x, const double* from) { x = *from; }
CORRAL_INLINE void load_lane(double& x, int /*lane*/, const double* from) { x = *from; }
CORRAL_INLINE void store(double x, double* to) { *to = x; }
CORRAL_INLINE void store_uncached(double x, double* to) { *to = x; }

}  // namespace corral
