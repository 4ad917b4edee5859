#include "src/simulation/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <fstream>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/simulation/runtime.hpp"

namespace corral {
namespace {

/// The program and its libraries.
constexpr double fixed_bytes = 12e6;

double points_per_cell(const Case& setup) { return std::pow(setup.space.degree + 1, setup.dim()); }

/// The least of what is free and of the limits on this process and its control group.
double memory_available() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  std::ifstream info("/proc/meminfo");
  for (std::string word; info >> word;) {
    double kilobytes = 0;
    if (word == "MemAvailable:" && info >> kilobytes) bytes = 1024 * kilobytes;
  }
  for (const char* path :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    double limit = 0;
    if (std::ifstream(path) >> limit) bytes = std::min(bytes, limit);
  }
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  const double device = platform().device_bytes;
  return device > 0 ? std::min(bytes, device) : bytes;
}

/// Counted in doubles.
double words_per_cell(const Case& setup) {
  const double dim = setup.dim();
  const double points = points_per_cell(setup);
  const double variables = setup.equation->variables();
  const double source = setup.source.empty() ? 0 : 1;
  const bool is_curved = static_cast<bool>(setup.box.mapping);

  const double field = variables * (points + 2 * dim + source + 1) + 1;
  const double geometry =
      is_curved ? points * (4 + dim * dim) : 2 * std::pow(2, dim) + 2 + dim * dim;
  const double connectivity = 4 + dim * (10 + dim) + 2 * source;
  const double limiter =
      4 * variables + 2 + dim * (3 * variables + 2) + source * (2 * variables + 1);
  return setup.time.program.registers() * field + geometry + connectivity + limiter +
         source * points * variables;
}

}  // namespace

double memory_needed(const Case& setup, double cells) {
  return fixed_bytes + 8 * words_per_cell(setup) * cells;
}

void require_memory(const Case& setup) {
  const Box& box = setup.box;
  const double cells = static_cast<double>(box.cells[0]) * box.cells[1];
  const double needed = memory_needed(setup, cells);
  const double available = memory_available();
  if (needed > available) {
    throw InputError(fmt::format(
        "{}: the mesh is too large for memory: {:.0f} cells of degree {} need {}, and {} is "
        "available. Use fewer cells or a lower degree",
        setup.origins.cells, cells, setup.space.degree, describe_bytes(needed),
        describe_bytes(available)));
  }
  // Kernels index a field, with the states beyond its boundary, and a cell's links by 32 bits.
  const double per_cell = std::max(points_per_cell(setup) * setup.equation->variables(), 8.0);
  if ((cells + 2.0 * box.cells[0] + 2.0 * box.cells[1]) * per_cell > 0.9 * INT_MAX) {
    throw InputError(fmt::format(
        "{}: the mesh is too large: one process holds at most {:.0f} cells of degree {} in memory",
        setup.origins.cells, 0.9 * INT_MAX / per_cell, setup.space.degree));
  }
}

}  // namespace corral
