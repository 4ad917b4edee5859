#pragma once
// Every kernel is launched through these wrappers.

#include "kernels/portable/array.hpp"
#include "kernels/portable/cost.hpp"

namespace corral {

/// Sends a kernel's data as the arguments of its launch. Otherwise Kokkos copies 512 bytes or more
/// to a GPU's constant memory, and first waits for the last kernel that used that.
using AsArgument = Kokkos::Experimental::WorkItemProperty::HintLightWeight_t;

/// CUDA takes 4096 bytes of arguments, of which Kokkos needs some for the policy.
inline constexpr std::size_t max_kernel_bytes = 3800;

/// A thread of a block this large can have all 255 registers. AMD's compiler would assume 1024
/// threads, and spill.
inline constexpr int max_range_threads = 256;

template <class Schedule = Kokkos::Static>
using Range =
    Kokkos::RangePolicy<ExecutionSpace, Kokkos::IndexType<int>, Kokkos::Schedule<Schedule>,
                        Kokkos::LaunchBounds<max_range_threads, 1>, AsArgument>;

/// Below this many light items, waking threads costs more than it saves.
inline constexpr int light_grain = 512;

/// The same for items that go over all values of a pack of cells.
inline constexpr int cell_grain = 64;

/// The same for items that do a whole stage for a pack of cells.
inline constexpr int heavy_grain = 32;

/// On a CPU, runs fewer than `grain` items as a plain loop, unless a profiler is watching.
template <class Kernel, class... Arguments>
bool runs_inline([[maybe_unused]] int count, [[maybe_unused]] int grain,
                 [[maybe_unused]] const Kernel& kernel, [[maybe_unused]] Arguments&&... arguments) {
#if CORRAL_GPU
  return false;
#else
  if (count >= grain || Kokkos::Tools::profileLibraryLoaded()) return false;
  for (int item = 0; item < count; ++item) kernel(item, arguments...);
  return true;
#endif
}

template <class Kernel>
void launch(const char* label, int count, const Kernel& kernel, int grain = light_grain) {
  static_assert(sizeof(Kernel) <= max_kernel_bytes);
  if (runs_inline(count, grain, kernel)) return;
  with_device_memory([&] { Kokkos::parallel_for(label, Range<>(0, count), kernel); });
}

/// For heavy items that differ in cost: on a CPU, idle threads take over work.
template <class Kernel>
void launch_balanced(const char* label, int count, const Kernel& kernel) {
  static_assert(sizeof(Kernel) <= max_kernel_bytes);
  using Schedule = std::conditional_t<CORRAL_GPU == 1, Kokkos::Static, Kokkos::Dynamic>;
  if (runs_inline(count, heavy_grain, kernel)) return;
  with_device_memory([&] { Kokkos::parallel_for(label, Range<Schedule>(0, count), kernel); });
}

/// The number of items for which test(item) holds. A test of a pack may count its cells instead.
template <class Test>
int count_if(const char* label, int count, const Test& test) {
  const auto kernel = KOKKOS_LAMBDA(int item, int& sum) { sum += static_cast<int>(test(item)); };
  int total = 0;
  if (runs_inline(count, light_grain, kernel, total)) return total;
  with_device_memory([&] { Kokkos::parallel_reduce(label, Range<>(0, count), kernel, total); });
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
  if (runs_inline(count, light_grain, kernel, total, true)) return total;
  with_device_memory([&] { Kokkos::parallel_scan(label, Range<>(0, count), kernel, total); });
  return total;
}

template <class T>
void fill(const Array<T>& array, const T& value) {
  launch(
      "corral::fill", static_cast<int>(array.extent(0)),
      KOKKOS_LAMBDA(int i) { array(i) = value; });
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
