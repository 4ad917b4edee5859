#pragma once
// Every kernel is launched through these wrappers.

#include <vector>

#include "kernels/portable/config.hpp"

namespace corral {

template <class Space, class Schedule = Kokkos::Static>
using Range = Kokkos::RangePolicy<Space, Kokkos::IndexType<int>, Kokkos::Schedule<Schedule>>;

/// Below this many light items, waking threads costs more than it saves.
inline constexpr int light_grain = 512;

/// Calls run(policy) with a policy for `count` items, which is serial below `grain` on a CPU.
template <class Schedule = Kokkos::Static, class Run>
void with_policy(int count, [[maybe_unused]] int grain, const Run& run) {
#if !CORRAL_GPU && defined(KOKKOS_ENABLE_SERIAL)
  if (count < grain) {
    run(Range<Kokkos::Serial>(0, count));
    return;
  }
#endif
  run(Range<ExecutionSpace, Schedule>(0, count));
}

template <class Kernel>
void launch(const char* label, int count, const Kernel& kernel, int grain = light_grain) {
  with_policy(count, grain, [&](auto policy) { Kokkos::parallel_for(label, policy, kernel); });
}

/// For heavy items that differ in cost: on a CPU, idle threads take over work.
template <class Kernel>
void launch_balanced(const char* label, int count, const Kernel& kernel) {
  using Schedule = std::conditional_t<CORRAL_GPU, Kokkos::Static, Kokkos::Dynamic>;
  with_policy<Schedule>(count, 32,
                        [&](auto policy) { Kokkos::parallel_for(label, policy, kernel); });
}

/// The number of items for which test(item) holds.
template <class Test>
int count_if(const char* label, int count, const Test& test) {
  const auto kernel = KOKKOS_LAMBDA(int item, int& sum) { sum += test(item) ? 1 : 0; };
  int total = 0;
  with_policy(count, light_grain,
              [&](auto policy) { Kokkos::parallel_reduce(label, policy, kernel, total); });
  return total;
}

/// Writes the items for which test(item) holds into `list`, in order, and returns their number.
template <class Test>
int list_if(const char* label, int count, const Array<int>& list, const Test& test) {
  const auto kernel = KOKKOS_LAMBDA(int item, int& position, bool is_final) {
    if (!test(item)) return;
    if (is_final) list(position) = item;
    ++position;
  };
  int total = 0;
  with_policy(count, light_grain,
              [&](auto policy) { Kokkos::parallel_scan(label, policy, kernel, total); });
  return total;
}

template <class T>
void copy_to_device(const Array<T>& array, const std::vector<T>& values) {
  using Unmanaged = Kokkos::View<const T*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;
  Kokkos::deep_copy(array, Unmanaged(values.data(), values.size()));
}

template <class T>
Array<T> to_device(const char* label, const std::vector<T>& values) {
  Array<T> array(std::string(label), values.size());
  copy_to_device(array, values);
  return array;
}

/// Names a stretch of work for profilers.
class Region {
 public:
  explicit Region(const char* label) { Kokkos::Profiling::pushRegion(label); }
  ~Region() { Kokkos::Profiling::popRegion(); }
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;
};

}  // namespace corral
