// What a profiler sees of a run.

#include <set>

#include "kernels/portable/config.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/runs.hpp"

namespace corral::test {
namespace {

namespace tools = Kokkos::Tools::Experimental;

// Kokkos passes the arguments of SYCL kernels through a ring of buffers. Each grows when it
// first meets a larger kernel, which may be many steps into a run.
constexpr const char* sycl_arguments = "Kokkos::SYCL::USMObjectMem";

std::set<std::string> kernels;
std::vector<std::string> allocations;

class Recording {
 public:
  Recording() {
    const auto on_kernel = [](const char* name, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
      kernels.insert(name);
    };
    tools::set_begin_parallel_for_callback(on_kernel);
    tools::set_begin_parallel_reduce_callback(on_kernel);
    tools::set_begin_parallel_scan_callback(on_kernel);
    tools::set_allocate_data_callback([](Kokkos::Tools::SpaceHandle /*space*/, const char* name,
                                         const void* /*pointer*/, std::uint64_t /*bytes*/) {
      if (std::string(name) != sycl_arguments) allocations.emplace_back(name);
    });
  }
  ~Recording() { tools::set_callbacks({}); }
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;
};

bool is_labelled(const std::string& name) {
  return name.rfind("corral::", 0) == 0 || name.rfind("Kokkos::", 0) == 0;
}

}  // namespace

TEST_CASE("Every kernel and view has a label, and a step allocates nothing", "[profiling]") {
  const std::string method = GENERATE("dgsem", "dg", "fv");
  kernels.clear();
  const Recording recording;
  Simulation simulation(
      example("sedov", {"constants.n=32", "time.cfl=1.5", "space.method=" + method}));
  const auto step = [&] { simulation.step_toward(1); };
  // Kokkos sizes its own scratch memory at the first reductions.
  for (int i = 0; i < 3; ++i) step();
  CHECK(!allocations.empty());
  CHECK(std::all_of(allocations.begin(), allocations.end(), is_labelled));

  allocations.clear();
  for (int i = 0; i < 20; ++i) step();
  CHECK(allocations.empty());
  CHECK(kernels.count("corral::" + method + "::stage") == 1);
  CHECK(kernels.count("corral::limiter::coefficients") == 1);
  CHECK(std::all_of(kernels.begin(), kernels.end(), is_labelled));
}

TEST_CASE("In implicit steps too, every kernel has a label and nothing is allocated",
          "[profiling]") {
  const Overrides choices =
      GENERATE(Overrides{"time.method=dirk33", "solver.preconditioner=block"},
               Overrides{"time.method=adams-moulton", "space.method=fv",
                         "limiter.low_order=linearised", "solver.preconditioner=block"},
               Overrides{"time.method=dg", "time.degree=1", "limiter.low_order=graph-viscosity",
                         "solver.preconditioner=two-level"});
  kernels.clear();
  const Recording recording;
  Simulation simulation(example(
      "sedov", choices + Overrides{"constants.n=6", "time.cfl=1", "solver.newton_iterations=2"}));
  for (int i = 0; i < 2; ++i) simulation.step_toward(1);
  CHECK(std::all_of(allocations.begin(), allocations.end(), is_labelled));

  allocations.clear();
  for (int i = 0; i < 4; ++i) simulation.step_toward(1);
  CAPTURE(choices);
  CHECK(allocations.empty());
  CHECK(kernels.count("corral::ilu::factor") + kernels.count("corral::multigrid::factor") > 0);
  CHECK(std::all_of(kernels.begin(), kernels.end(), is_labelled));
}

}  // namespace corral::test
