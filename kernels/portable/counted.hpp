#pragma once
// A number that counts the arithmetic that is done on it, on the host.

#include "kernels/portable/scalar.hpp"

namespace corral {

inline long counted_flops = 0;

struct Counted {
  double value;

  Counted() = default;
  CORRAL_INLINE Counted(double x) : value(x) {}

  CORRAL_INLINE static Counted result(double x) {
#if !CORRAL_ON_DEVICE
    ++counted_flops;
#endif
    return x;
  }
};

CORRAL_INLINE Counted operator+(Counted a, Counted b) { return Counted::result(a.value + b.value); }
CORRAL_INLINE Counted operator-(Counted a, Counted b) { return Counted::result(a.value - b.value); }
CORRAL_INLINE Counted operator*(Counted a, Counted b) { return Counted::result(a.value * b.value); }
CORRAL_INLINE Counted operator/(Counted a, Counted b) { return Counted::result(a.value / b.value); }
CORRAL_INLINE Counted sqrt(Counted x) { return Counted::result(sqrt(x.value)); }
CORRAL_INLINE Counted log(Counted x) { return Counted::result(log(x.value)); }
CORRAL_INLINE Counted& operator+=(Counted& a, Counted b) { return a = a + b; }
CORRAL_INLINE Counted& operator-=(Counted& a, Counted b) { return a = a - b; }
CORRAL_INLINE Counted& operator*=(Counted& a, Counted b) { return a = a * b; }

// Signs, comparisons and choices are free, as they are in the counters of Nsight and rocprof.
CORRAL_INLINE Counted operator-(Counted x) { return -x.value; }
CORRAL_INLINE Counted abs(Counted x) { return abs(x.value); }
CORRAL_INLINE bool operator<(Counted a, Counted b) { return a.value < b.value; }
CORRAL_INLINE bool operator>(Counted a, Counted b) { return a.value > b.value; }
CORRAL_INLINE bool operator<=(Counted a, Counted b) { return a.value <= b.value; }
CORRAL_INLINE bool operator>=(Counted a, Counted b) { return a.value >= b.value; }
CORRAL_INLINE Counted select(bool condition, Counted a, Counted b) { return condition ? a : b; }
CORRAL_INLINE Counted min(Counted a, Counted b) { return a < b ? a : b; }
CORRAL_INLINE Counted max(Counted a, Counted b) { return a > b ? a : b; }

CORRAL_INLINE double lane_min(Counted x) { return x.value; }
CORRAL_INLINE double lane_max(Counted x) { return x.value; }
CORRAL_INLINE double lane_of(Counted x, int /*lane*/) { return x.value; }
CORRAL_INLINE void set_lane(Counted& x, int /*lane*/, double value) { x = value; }
CORRAL_INLINE void load(Counted& x, const double* from) { x = *from; }
CORRAL_INLINE void load_lane(Counted& x, int /*lane*/, const double* from) { x = *from; }
CORRAL_INLINE void store(Counted x, double* to) { *to = x.value; }
CORRAL_INLINE void store_uncached(Counted x, double* to) { store(x, to); }

/// The flops of work().
template <class Work>
double count_flops(const Work& work) {
  const long before = counted_flops;
  work();
  return static_cast<double>(counted_flops - before);
}

}  // namespace corral
