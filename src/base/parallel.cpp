#include "src/base/parallel.hpp"

#include <algorithm>
#include <exception>
#include <future>
#include <vector>

#include "kernels/portable/config.hpp"

namespace corral {

namespace {

#if defined(KOKKOS_ENABLE_OPENMP) || defined(KOKKOS_ENABLE_THREADS) || !CORRAL_GPU
constexpr bool has_own_threads = CORRAL_GUARDED != 0;
#else
constexpr bool has_own_threads = true;
#endif

int own_threads = 1;

/// `run` must not throw.
void run_in_parallel(int count, const std::function<void(int)>& run) {
  if (has_own_threads) {
    std::vector<std::future<void>> others;  // Each waits for its thread when it goes.
    for (int index = 1; index < count; ++index)
      others.push_back(std::async(std::launch::async, run, index));
    return run(0);
  }
  Kokkos::parallel_for("corral::setup",
                       Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace>(0, count), run);
  Kokkos::DefaultHostExecutionSpace().fence();
}

}  // namespace

void allow_setup_threads(int threads) { own_threads = threads; }

int chunk_count() {
  return has_own_threads ? own_threads : Kokkos::DefaultHostExecutionSpace().concurrency();
}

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
  run_in_parallel(chunks, run);
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace corral
