// Prints the nanoseconds that one instruction of each kind takes among independent ones, for
// instruction_mix.py. In each template, \r counts through sixteen registers.

#include <algorithm>
#include <chrono>
#include <cstdio>

namespace {

alignas(64) double memory[16 * 8];

/// The least of many short trials, which is that of a core that has no other work.
template <class Sixteen>
void report(const char* kind, const Sixteen& run) {
  constexpr int trials = 200;
  constexpr int repeats = 5000;
  double least = 1e9;
  for (int trial = 0; trial < trials; ++trial) {
    const auto start = std::chrono::steady_clock::now();
    for (int i = 0; i < repeats; ++i) run();
    const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
    least = std::min(least, time.count() / (16 * repeats));
  }
  std::printf("%s %g\n", kind, least);
}

}  // namespace

#define SIXTEEN(text)                                                                      \
  [] {                                                                                     \
    asm volatile(".irp r,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n" text "\n.endr" \
                 :                                                                         \
                 : "r"(memory), "v"(operand)                                               \
                 : "memory");                                                              \
  }

using Pack [[gnu::vector_size(64)]] = double;
constexpr Pack operand = {1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8};

int main() {
  report("division", SIXTEEN("vdivpd %1, %1, %%zmm\\r"));
  report("root", SIXTEEN("vsqrtpd %1, %%zmm\\r"));
  report("product", SIXTEEN("vmulpd %1, %1, %%zmm\\r"));
  report("multiply-add", SIXTEEN("vfmadd231pd %1, %1, %%zmm\\r"));
  report("sum", SIXTEEN("vaddpd %1, %1, %%zmm\\r"));
  report("comparison", SIXTEEN("vmaxpd %1, %1, %%zmm\\r"));
  report("load", SIXTEEN("vmovapd 64*(\\r-16)(%0), %%zmm\\r"));
  report("store", SIXTEEN("vmovapd %1, 64*(\\r-16)(%0)"));
  report("all", SIXTEEN("nop"));
}
