#pragma once
// How a kernel tells the roofline what it does.

#include <functional>
#include <map>

namespace corral {

/// Additions, multiplications, divisions and roots; and the bytes that must be read or written if
/// the caches keep nothing from one kernel to the next, but everything within one.
struct Cost {
  double flops = 0;
  double bytes = 0;
};

inline Cost operator*(double count, Cost cost) { return {count * cost.flops, count * cost.bytes}; }

inline Cost operator+(Cost a, Cost b) { return {a.flops + b.flops, a.bytes + b.bytes}; }

/// At least: a sum of dual numbers is two flops, a product with a constant two, and any other four.
inline Cost on_dual_numbers(Cost cost) { return 2 * cost; }

/// Where a kernel declares its cost; null unless a profile is being recorded.
inline Cost* next_kernels_cost = nullptr;

/// A cost that a kernel counts itself, to be collected when the profile ends.
struct CountedCost {
  const char* label;
  std::function<Cost()> collect;
};

/// By the address of their counters.
inline std::map<const void*, CountedCost> counted_costs;

/// `find()` gives the cost of the kernel that is launched next.
template <class Find>
void declare_cost(const Find& find) {
  if (next_kernels_cost != nullptr) *next_kernels_cost = find();
}

/// In place of a launch that has nothing to do, so that the next does not take its cost.
inline void skip_launch() {
  declare_cost([] { return Cost{}; });
}

}  // namespace corral
