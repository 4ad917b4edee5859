// The device memory of the guarded build serves kernels and copies, and nothing else. The cells of
// a team must meet the same barriers.

#define CORRAL_GUARDED 1

#include <sys/resource.h>
#include <sys/wait.h>

#include <cstdio>
#include <functional>

#include "kernels/portable/batched.hpp"
#include "kernels/portable/point_teams.hpp"

namespace corral {
namespace {

/// Runs work(array) in a process of its own, on an array that a kernel has filled with 7. It
/// must end with `signal`, or succeed if that is 0.
bool check(const char* name, int signal, const std::function<bool(const Array<double>&)>& work) {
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
  const bool has_crashed = WIFSIGNALED(status) && WTERMSIG(status) == signal;
  const bool holds = signal != 0 ? has_crashed : status == 0;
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

/// Some of the cells ask for a join.
template <bool AsksTeam>
struct Join {
  using Team = PointTeam<2, 2>;

  void operator()(const Team& team) const {
    const bool asks = team.item() % 2 == 0;
    if (AsksTeam ? team.any(asks) : asks) team.sum(1.0);
  }
};

template <bool AsksTeam>
bool joins(const Array<double>& /*array*/) {
  launch_teams("corral::test", batch_width, Join<AsksTeam>{});
  return true;
}

}  // namespace
}  // namespace corral

int main() try {
  using namespace corral;
  const bool results[] = {check("a copy", 0, copies),
                          check("a kernel", 0, counts),
                          check("a read by the host", SIGSEGV, reads),
                          check("a write by the host", SIGSEGV, writes),
                          check("a read after a copy", SIGSEGV, reads_after_copy),
                          check("a read of a new field", SIGSEGV, reads_field),
                          check("a join of the team", 0, joins<true>),
                          check("a join of one cell", SIGABRT, joins<false>)};
  return std::count(std::begin(results), std::end(results), false) == 0 ? 0 : 1;
} catch (const std::exception&) {
  return 1;
}
