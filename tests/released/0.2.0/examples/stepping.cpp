// Runs a case from C++, and follows its densest point.

#include <algorithm>
#include <corral/run.hpp>
#include <cstdio>

int main(int argc, char** argv) try {
  if (argc < 2) throw corral::InputError("usage: stepping CASE.toml [KEY=VALUE]...");
  const corral::Session session;
  corral::Run run(argv[1], {argv + 2, argv + argc});
  const std::vector<double> x = run.field("x");
  while (!run.is_done()) {
    run.step();
    const std::vector<double> density = run.field("density");
    const auto peak = std::max_element(density.begin(), density.end());
    std::printf("t = %.6g: density %.6g at x = %.6g\n", run.time(), *peak,
                x[peak - density.begin()]);
  }
  std::printf("least density %.17g\n", run.minimum("density"));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
