// The device memory of the guarded build serves kernels and copies, and nothing else.

#define CORRAL_GUARDED 1

#include <sys/resource.h>
#include <sys/wait.h>

#include <cstdio>
#include <functional>

#include "kernels/portable/batched.hpp"
#include "kernels/portable/launch.hpp"

namespace corral {
namespace {

/// Runs work(array) in a process of its own, on an array that a kernel has filled with 7.
bool check(const char* name, bool must_crash,
           const std::function<bool(const Array<double>&)>& work) {
  const pid_t child = fork();
  if (child == 0) {
    const rlimit no_core_file{};
    setrlimit(RLIMIT_CORE, &no_core_file);
    setenv("OMP_PROC_BIND", "false", 1);
    Kokkos::initialize();
    const Array<double> array("corral::test", 3);
    fill(array, 7.0);
    _exit(work(array) ? 0 : 1);
  }
  int status = 0;
  waitpid(child, &status, 0);
  const bool has_crashed = WIFSIGNALED(status) && WTERMSIG(status) == SIGSEGV;
  const bool holds = must_crash ? has_crashed : status == 0;
  std::fprintf(stderr, "%s: %s\n", name, holds ? "as it must be" : "FAILED");
  return holds;
}

bool copies(const Array<double>& array) { return Mirror<double>().read(array)[2] == 7; }

bool counts(const Array<double>& array) {
  const auto is_seven = KOKKOS_LAMBDA(int i) { return array(i) == 7; };
  return count_if("corral::test", 3, is_seven) == 3;
}

bool reads(const Array<double>& array) { return array(0) == 7; }
bool writes(const Array<double>& array) { return (*array.data() = 1) == 1; }
bool reads_after_copy(const Array<double>& array) { return copies(array) && reads(array); }

bool reads_field(const Array<double>& /*array*/) {
  const BatchedArray<double> field("corral::test", 100, 4);
  return field.view()(99, 3) == 0;
}

}  // namespace
}  // namespace corral

int main() try {
  using namespace corral;
  const bool results[] = {check("a copy", false, copies),
                          check("a kernel", false, counts),
                          check("a read by the host", true, reads),
                          check("a write by the host", true, writes),
                          check("a read after a copy", true, reads_after_copy),
                          check("a read of a new field", true, reads_field)};
  return std::count(std::begin(results), std::end(results), false) == 0 ? 0 : 1;
} catch (const std::exception&) {
  return 1;
}
