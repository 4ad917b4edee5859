// Prints the nanoseconds that the stretches of instructions from instruction_mix.py take in all.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <iterator>

/// It runs so many times, on normal numbers at `from`, and stores to `to`.
using Stretch = void (*)(const double* from, double* to, long repeats);

/// Ends with null.
extern "C" const Stretch stretches[];

int main() {
  constexpr int trials = 200;
  constexpr int repeats = 50;
  // Both halves are within a page, or loads would wait for stores at the same offset.
  alignas(4096) static double memory[512];
  double total = 0;
  for (const Stretch* run = stretches; *run != nullptr; ++run) {
    // The least of many short trials is that of a core that has no other work.
    double least = 1e9;
    for (int trial = 0; trial < trials; ++trial) {
      std::fill(std::begin(memory), std::end(memory), 1.1);
      const auto start = std::chrono::steady_clock::now();
      (*run)(memory, memory + std::size(memory) / 2, repeats);
      const std::chrono::duration<double, std::nano> time =
          std::chrono::steady_clock::now() - start;
      least = std::min(least, time.count() / repeats);
    }
    total += least;
  }
  std::printf("%g\n", total);
}
