// `corral verify`: checks a build against exact solutions, measures its speed, and writes a report.

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/cli/console.hpp"
#include "src/cli/describe.hpp"
#include "src/cli/embedded.hpp"
#include "src/cli/exact_checks.hpp"
#include "src/io/output_file.hpp"
#include "src/io/output_folder.hpp"
#include "src/parallel/runtime.hpp"
#include "src/roofline/report.hpp"

namespace corral {
namespace {

/// Enough nodes on each rank to outgrow the caches of a CPU, and to fill a large GPU.
constexpr double cpu_nodes = 1e6;
constexpr double gpu_nodes = 16e6;

/// Each benchmark steps for this long.
constexpr double benchmark_seconds = 1;

struct Benchmark {
  const char* title;
  int dim;
  std::vector<std::string> overrides;
  double part = 1;  ///< Of the nodes; an implicit step needs over ten times the memory for each.
};

const std::vector<Benchmark>& benchmarks() {
  static const std::vector<Benchmark> list = {
      {"Euler, 2D", 2, {}},
      {"Euler, 3D",
       3,
       {"mesh={lower=[-1,-1,-1], upper=[1,1,1], periodic=true}",
        "initial.velocity=[0.7,0.3,-0.2]"}},
      {"Navier-Stokes, 2D", 2, {"equation.name=navier-stokes", "equation.viscosity=1e-5"}},
      {"Euler, 2D, implicit", 2, {"time.method=dirk33", "time.cfl=2"}, 1.0 / 16}};
  return list;
}

Case case_of(const Benchmark& benchmark, double nodes) {
  constexpr int line_nodes = 4;
  const double per_side = std::pow(benchmark.part * nodes, 1.0 / benchmark.dim) / line_nodes;
  const std::vector<long> cells(benchmark.dim, std::max(std::lround(per_side), 2L));
  std::vector<std::string> overrides = benchmark.overrides;
  overrides.push_back(fmt::format("mesh.cells=[{}]", fmt::join(cells, ",")));
  return embedded_case(embedded_benchmark(), "smooth", overrides);
}

/// Prints what it collects.
class Report {
 public:
  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    const std::string line = fmt::format(format, std::forward<Arguments>(arguments)...);
    say("{}", line);
    text += line;
  }

  std::string text;
};

/// Returns the number that failed.
int add_checks(Report& report) {
  report.add("\n{:<44}{:>11}{:>7}{:>7}{:>10}\n", "Against an exact solution", "L1 error", "order",
             "least", "defect");
  int failures = 0;
  for (const ExactCheck& check : exact_checks()) {
    try {
      const CheckResult result = check.run();
      failures += check.accepts(result) ? 0 : 1;
      report.add("{:<44}{:>11.3e}{:>7.2f}{:>7.2f}{:>10.1e}  {}\n", check.title, result.error,
                 result.order, check.least_order, result.conservation_defect,
                 check.accepts(result) ? "passed" : "FAILED");
    } catch (const SimulationError& error) {
      ++failures;
      report.add("{:<44}FAILED: {}\n", check.title, error.what());
    } catch (const InputError& error) {
      report.add("{:<44}skipped: {}\n", check.title, error.what());
    }
  }
  return failures;
}

/// Returns the tables of the kernels.
std::string add_speeds(Report& report, double nodes) {
  const Roof roof = measure_roof();
  report.add("\n{:<44}{:>11}{:>27}\n", "Speed", "nodes", "ns per node and residual");
  std::string tables;
  for (const Benchmark& benchmark : benchmarks()) {
    try {
      Simulation simulation(case_of(benchmark, nodes));
      const Roofline roofline = measure_roofline(simulation, benchmark_seconds, roof);
      report.add("{:<44}{:>11}{:>27.3g}\n", benchmark.title, simulation.nodes(),
                 roofline.ns_per_node_stage);
      tables += fmt::format("\n{}\n{}", benchmark.title, roofline.table());
    } catch (const InputError& error) {
      report.add("{:<44}skipped: {}\n", benchmark.title, error.what());
    }
  }
  return tables;
}

}  // namespace

void verify_command(const VerifyArguments& arguments) {
  const std::filesystem::path folder = arguments.folder;
  ranks::on_root([&] { require_output_folder(folder); });
  // A build that could run no check must not pass.
  embedded_case(embedded_benchmark(), "smooth", {"space.degree=3"});

  Report report;
  report.add("{}  ranks         {}\n", describe_build(), ranks::count());
  const int failures = add_checks(report);
  const double usual_nodes = platform().device_bytes > 0 ? gpu_nodes : cpu_nodes;
  const std::string tables =
      add_speeds(report, arguments.nodes.value_or(usual_nodes * ranks::count()));
  const std::filesystem::path file = folder / "report.txt";
  ranks::on_root([&] { write_file(file, report.text + tables); });
  say("\nThis and the roofline of each kernel are in {}\n", file.string());
  if (failures > 0)
    throw SimulationError(
        fmt::format("{} of the checks failed; this build gives wrong results", failures));
}

}  // namespace corral
