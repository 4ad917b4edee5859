// Prints the nanoseconds that the stretches of instructions from instruction_mix.py take in all.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <iterator>
#include <numeric>
#include <vector>

/// It runs so many times, on normal numbers at `from`, and stores to `to`.
using Stretch = void (*)(const double* from, double* to, long repeats);

/// Ends with null.
extern "C" const Stretch stretches[];

int main() {
  using Clock = std::chrono::steady_clock;
  constexpr int repeats = 50;
  // Both halves are within a page, or loads would wait for stores at the same offset.
  alignas(4096) static double memory[512];
  std::fill(std::begin(memory), std::end(memory), 1.1);
  std::vector<double> least;
  while (stretches[least.size()] != nullptr) least.push_back(HUGE_VAL);
  // The least of short trials over some seconds is that of a core that has no other work.
  for (const auto end = Clock::now() + std::chrono::seconds(8); Clock::now() < end;) {
    for (std::size_t k = 0; k < least.size(); ++k) {
      const auto start = Clock::now();
      stretches[k](memory, memory + std::size(memory) / 2, repeats);
      const std::chrono::duration<double, std::nano> time = Clock::now() - start;
      least[k] = std::min(least[k], time.count() / repeats);
    }
  }
  std::printf("%g\n", std::accumulate(least.begin(), least.end(), 0.0));
}
