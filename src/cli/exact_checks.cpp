#include "src/cli/exact_checks.hpp"

#include "src/cli/describe.hpp"

namespace corral {
namespace {

/// The round-off of some thousand stages.
constexpr double max_conservation_defect = 1e-11;

}  // namespace

/// On meshes this coarse, smooth flow may fall half an order short of the design order. A shock
/// tube's contact allows an order of 2/3 to a scheme of second order there.
const std::vector<ExactCheck>& exact_checks() {
  const std::string solid_wave =
      "density='1 + 0.2*sin(pi*(x + y + z - 0.8*t))', velocity=[0.7,0.3,-0.2], pressure=1";
  // Friction heats the gas by Pr (gamma - 1) / (2 gamma) U^2 y (1 - y), with U = 3.
  const std::string couette =
      "density='1/(1 + 0.72/7*9*y*(1 - y))', velocity=['3*y',0], pressure=1";
  static const std::vector<ExactCheck> list = {
      {"A wave on curved cells", "density-wave", {}, 3.5},
      {"On curved hexahedra",
       "density-wave",
       {"mesh={lower=[-1,-1,-1], upper=[1,1,1], cells=[5,5,5], periodic=true}",
        "mesh.mapping=['x + 0.05*sin(pi*y)', 'y + 0.05*sin(pi*z)', 'z + 0.05*sin(pi*x)']",
        "initial={" + solid_wave + "}", "exact={" + solid_wave + "}", "time.end=0.2"},
       3.5},
      {"By implicit steps of order 3", "density-wave", {"time.method=dirk33", "time.cfl=1"}, 2.5},
      {"By modal DG of degree 2",
       "density-wave",
       {"space.method=dg", "space.degree=2", "time.end=0.2"},
       2.5},
      {"By finite volumes of order 2",
       "density-wave",
       {"space.method=fv", "space.degree=1", "mesh.cells=[32,32]"},
       1.5},
      {"Couette flow between hot walls",
       "couette",
       {"equation={name='navier-stokes', viscosity=0.05}", "initial={" + couette + "}",
        "exact={" + couette + "}", "boundary.bottom.temperature=1", "boundary.top.temperature=1",
        "boundary.top.velocity=[3,0]", "time={end=0.2}"},
       3.5},
      {"Sod's shock tube", "sod", {"mesh.cells=[50]"}, 0.6},
      {"Leblanc's, with the limiter at work",
       "leblanc",
       {"mesh.cells=[90]", "limiter.mode=global"},
       0.6,
       true}};
  return list;
}

CheckResult ExactCheck::run() const {
  CheckResult result{};
  for (int level = 0; level < 2; ++level) {
    Case setup = embedded_case(embedded_examples(), example, overrides);
    setup.mesh.refine(level);
    Simulation simulation(std::move(setup));
    while (!simulation.is_done()) simulation.step_toward(simulation.setup().time.end);
    const double error = simulation.errors()[0].l1;
    const Statistics& statistics = simulation.statistics();
    result = {error, std::log2(result.error / error),
              std::max(statistics.conservation_defect, result.conservation_defect),
              result.has_limited || statistics.counts.limited_cells > 0};
  }
  return result;
}

bool ExactCheck::accepts(const CheckResult& result) const {
  return result.order >= least_order && result.conservation_defect <= max_conservation_defect &&
         (result.has_limited || !needs_limiter);
}

}  // namespace corral
