#include "src/roofline/machine.hpp"

#include "kernels/portable/batched.hpp"
#include "kernels/portable/launch.hpp"

namespace corral {
namespace {

template <class Kernel>
double best_seconds(const char* label, int items, const Kernel& kernel) {
  double best = HUGE_VAL;
  for (int trial = 0; trial < 10; ++trial) {
    const Kokkos::Timer timer;
    launch(label, items, kernel, 1);
    Kokkos::fence();
    best = min(timer.seconds(), best);
  }
  return best;
}

/// Enough chains to hide the latency, and few enough for sixteen registers.
struct MultiplyAdds {
  static constexpr int chains = 12;

  int rounds;
  double factor;
  Array<double> results;

  CORRAL_PHASE void operator()(int item) const {
    Lanes x[chains];
    CORRAL_UNROLL_SERIES
    for (int i = 0; i < chains; ++i) x[i] = lane_numbers() + (item + i);
    const Lanes a = factor;
    for (int round = 0; round < rounds; ++round) {
      CORRAL_UNROLL_SERIES
      for (Lanes& each : x) each = a * each + a;
    }
    CORRAL_UNROLL_SERIES
    for (int i = 1; i < chains; ++i) x[0] += x[i];
    results(item) = lane_max(x[0]);
  }
};

struct Triad {
  double* a;
  const double* b;
  const double* c;

  CORRAL_INLINE void operator()(int item) const {
    const long at = static_cast<long>(item) * lanes;
    Lanes x;
    Lanes y;
    load(x, b + at);
    load(y, c + at);
    store(x + 3 * y, a + at);
  }
};

double measure_flops() {
  const int items = ExecutionSpace().concurrency() * (CORRAL_GPU ? 4 : 1);
  const MultiplyAdds kernel{CORRAL_GPU ? 1 << 13 : 1 << 22, 0.5,
                            Array<double>("corral::roof::results", items)};
  return 2.0 * MultiplyAdds::chains * lanes * kernel.rounds * items /
         best_seconds("corral::roof::multiply_adds", items, kernel);
}

double measure_bandwidth() {
  // Processors with more cores have more cache.
  const int threads = CORRAL_GPU ? 16 : ExecutionSpace().concurrency();
  const int length = (1 << 22) * (threads < 8 ? 8 : (threads < 32 ? threads : 32));
  const auto a = allocate_streamed<double>("corral::roof::a", length);
  const auto b = allocate_streamed<double>("corral::roof::b", length);
  const auto c = allocate_streamed<double>("corral::roof::c", length);
  fill(b, 1.0);
  fill(c, 2.0);
  return 24.0 * length /
         best_seconds("corral::roof::triad", length / lanes, Triad{a.data(), b.data(), c.data()});
}

}  // namespace

Roof measure_roof() { return {measure_flops(), measure_bandwidth()}; }

}  // namespace corral
