#include "src/simulation/runtime.hpp"

#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "kernels/portable/device.hpp"
#include "src/base/errors.hpp"
#include "src/parallel/ranks.hpp"

namespace corral {
namespace {

std::string processor_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    const std::size_t colon = line.find(": ");
    if (line.rfind("model name", 0) == 0 && colon != std::string::npos)
      return line.substr(colon + 2);
  }
  return "CPU";
}

/// Kokkos would abort on a bad one.
void check_thread_count(const std::string& option) {
  const std::size_t equals = option.find('=');
  const std::string name = option.substr(0, equals);
  if (name != "--kokkos-threads" && name != "--kokkos-num-threads") return;
  const std::string count = equals == std::string::npos ? "" : option.substr(equals + 1);
  const bool is_number =
      count.size() < 5 && count.find_first_not_of("0123456789") == std::string::npos;
  if (is_number && std::atoi(count.c_str()) > 0) return;
  throw InputError(option + ": expected a positive count, as in " + name + "=4");
}

/// Ranks that are not bound would each start a thread for every core of their node.
void share_cores(std::vector<std::string>& options) {
  const auto sets_threads = [](const std::string& option) {
    return option.find("-threads") != std::string::npos;
  };
  if (ranks::count_on_node() == 1 || std::getenv("OMP_NUM_THREADS") != nullptr ||
      std::any_of(options.begin(), options.end(), sets_threads))
    return;
  long threads = std::max(sysconf(_SC_NPROCESSORS_ONLN) / ranks::count_on_node(), 1L);
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    threads = std::min<long>(threads, CPU_COUNT(&allowed));
#endif
  options.push_back("--kokkos-num-threads=" + std::to_string(threads));
}

}  // namespace

Runtime::Runtime(std::vector<std::string> options) : owns_kokkos_(!Kokkos::is_initialized()) {
  if (!owns_kokkos_) return;
  // Kokkos warns if this is unset. Unbound threads are the safe choice on a shared machine.
  setenv("OMP_PROC_BIND", "false", 0);
  share_cores(options);
  options.insert(options.begin(), "corral");
  std::vector<char*> arguments;
  for (std::string& option : options) {
    check_thread_count(option);
    option = in_this_version(option);
    arguments.push_back(option.data());
  }
  int count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  Kokkos::initialize(count, arguments.data());
}

Runtime::~Runtime() {
  if (owns_kokkos_) Kokkos::finalize();
}

Platform platform() {
  const DeviceDescription device = describe_device();
  return {ExecutionSpace::name(),
          device.name.empty() ? processor_name() : device.name,
          Kokkos::DefaultHostExecutionSpace().concurrency(),
          lanes,
          kokkos_version(),
          device.free_bytes};
}

}  // namespace corral
