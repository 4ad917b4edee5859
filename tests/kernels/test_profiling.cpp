// What a profiler sees of a run.

#include <algorithm>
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
/// The labels of the launches in turn, with `waits` where the host waits for the device.
std::vector<std::string> events;
const std::string waits = "blocking copy";

class Recording {
 public:
  Recording() {
    const auto on_kernel = [](const char* name, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
      kernels.insert(name);
      events.emplace_back(name);
    };
    // These return a result to the host.
    const auto on_sum = [](const char* name, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
      kernels.insert(name);
      events.insert(events.end(), {name, waits});
    };
    tools::set_begin_deep_copy_callback(
        [](Kokkos::Tools::SpaceHandle /*to_space*/, const char* /*to_name*/, const void* /*to*/,
           Kokkos::Tools::SpaceHandle /*from_space*/, const char* /*from_name*/,
           const void* /*from*/, std::uint64_t /*bytes*/) { events.push_back(waits); });
    tools::set_begin_parallel_for_callback(on_kernel);
    tools::set_begin_parallel_reduce_callback(on_sum);
    tools::set_begin_parallel_scan_callback(on_sum);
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

struct Traffic {
  long launches;
  long blocking_copies;
  long dot_products;
};

/// From one launch with this label to the next, after a step to warm up: for each such interval.
/// The wavefronts and the levels of the preconditioner do not count.
std::vector<Traffic> traffic_between(const std::string& label, const Case& setup) {
  Simulation simulation(setup);
  simulation.step_toward(1);
  events.clear();
  const Recording recording;
  simulation.step_toward(1);
  std::vector<Traffic> intervals;
  for (const std::string& event : events) {
    if (event == label) intervals.push_back({0, 0, 0});
    const bool is_level = event == "corral::ilu::forward" || event == "corral::ilu::backward" ||
                          event.rfind("corral::multigrid", 0) == 0;
    if (intervals.empty() || is_level) continue;
    if (event == "corral::gmres::dots") ++intervals.back().dot_products;
    ++(event == waits ? intervals.back().blocking_copies : intervals.back().launches);
  }
  REQUIRE(intervals.size() > 1);
  intervals.pop_back();
  return intervals;
}

const Overrides viscous = {"equation.name=navier-stokes",
                           "equation.viscosity=1e-3*sqrt(temperature)"};
const Overrides walled = {"mesh.periodic=false", "boundary.default.type=wall",
                          "initial.velocity=[0,0]", "initial.pressure=1 + 0.01*cos(pi*x)"};

}  // namespace

TEST_CASE("An untroubled explicit stage takes at most 4 launches and one blocking copy",
          "[profiling]") {
  const Overrides choices =
      GENERATE(Overrides{}, Overrides{"mesh.cells=[272,256]"}, Overrides(viscous),
               Overrides{"space.method=dg"}, Overrides{"space.method=fv"});
  CAPTURE(choices);
  const Case setup = example("density-wave", walled + choices + Overrides{"time.method=ssprk33"});
  for (const Traffic stage :
       traffic_between("corral::" + std::string(setup.space.scheme->name) + "::stage", setup)) {
    CHECK(stage.launches <= 4);
    CHECK(stage.blocking_copies == 1);
  }
}

TEST_CASE("An iteration of GMRES takes at most 12 launches and one blocking copy", "[profiling]") {
  const Overrides choices =
      GENERATE(Overrides{}, Overrides(viscous), Overrides{"solver.preconditioner=none"},
               Overrides{"space.method=dg", "space.degree=2"}, Overrides{"space.method=fv"});
  CAPTURE(choices);
  const Case setup = example(
      "density-wave", walled + choices + Overrides{"time.method=backward-euler", "time.cfl=2"});
  int iterations = 0;
  for (const Traffic iteration : traffic_between("corral::newton::product", setup)) {
    // More are the norms at the end of a cycle.
    if (iteration.dot_products != 1) continue;
    ++iterations;
    CHECK(iteration.launches <= 12);
    CHECK(iteration.blocking_copies == 1);
  }
  CHECK(iterations > 0);
}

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
