#include "src/base/parallel.hpp"

#include <algorithm>
#include <exception>
#include <vector>

#include "kernels/portable/config.hpp"

namespace corral {

int chunk_count() { return Kokkos::DefaultHostExecutionSpace().concurrency(); }

void for_each_chunk(int items, const std::function<void(const Chunk&)>& work) {
  // Small meshes are not worth waking the threads.
  constexpr long grain = 32L * batch_width;
  const int chunks = chunk_count();
  const long size = ((items + chunks - 1L) / chunks + grain - 1) / grain * grain;
  if (items <= size) {
    if (items > 0) work({0, 0, items});
    return;
  }

  std::vector<std::exception_ptr> errors(chunks);
  const auto run = [&](int index) {
    const auto start = [&](int chunk) {
      return static_cast<int>(std::min<long>(chunk * size, items));
    };
    try {
      if (start(index) < items) work({index, start(index), start(index + 1)});
    } catch (...) {
      errors[index] = std::current_exception();
    }
  };
  Kokkos::parallel_for("corral::setup",
                       Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace>(0, chunks), run);
  Kokkos::DefaultHostExecutionSpace().fence();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace corral
