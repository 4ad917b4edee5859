// Forces, probes and integrals.

#include "tests/support/catch.hpp"
#include "tests/support/schemes.hpp"

namespace corral::test {
namespace {

constexpr const char* channel = R"toml(
  equation.name = "euler"
  mesh = {lower = [0, 0], upper = [2, 1], cells = [8, 4], remove = [1, 0.25, 1.25, 0.5]}
  initial = {density = 1, velocity = [0.5, 0.1], pressure = "x < 0.5 && y < 0.5 ? 1000 : 0.01"}
  boundary.left = {type = "inlet", total_pressure = 2, total_temperature = 1}
  boundary.right = {type = "outlet", pressure = 0.01}
  boundary.top.type = "far-field"
  boundary.default.type = "wall"
  monitor.boundaries = ["left", "right", "top", "bottom", "cutout"]
  time = {end = 1, max_steps = 8})toml";

/// The columns of one boundary.
constexpr int force_x = 0;
constexpr int force_y = 1;
constexpr int moment = 2;
constexpr int mass_flow = 3;
constexpr int columns = 4;

const std::vector<Scheme> three_schemes = {{"dgsem", 3}, {"dg", 2}, {"fv", 2}};

}  // namespace

TEST_CASE("Forces and mass flows balance each step's change of the totals to round-off",
          "[monitors]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  const Overrides method =
      GENERATE(Overrides{}, Overrides{"time.cfl=2", "time.max_steps=3"},
               Overrides{"time.method=adams-bashforth"},
               Overrides{"mesh.shape=triangle", "limiter.mode=global"},
               Overrides{"time.method=dirk33", "time.cfl=2", "time.max_steps=2"},
               Overrides{"time.method=dg", "time.degree=1", "time.cfl=1", "time.max_steps=2"});
  CAPTURE(scheme.name(), method);
  Simulation run(case_from(channel, scheme.overrides() + method));
  while (!run.is_done()) {
    const Variables before = run.statistics().balance.total;
    run.step_toward(1);
    for (const auto& [variable, column] : {std::pair{0, mass_flow}, {1, force_x}, {2, force_y}}) {
      double lost = 0;
      for (int boundary = 0; boundary < 5; ++boundary)
        lost +=
            run.statistics().last_step_size * run.readings().loads.at(boundary * columns + column);
      CHECK(before.at(variable) - run.statistics().balance.total.at(variable) ==
            Approx(lost).epsilon(0).margin(1e-12));
    }
  }
}

TEST_CASE("A body in a linear pressure has Archimedes' force, at its centroid", "[monitors]") {
  const Scheme scheme = GENERATE(values<Scheme>({{"dgsem", 1}, {"dgsem", 3}, {"dg", 2}}));
  const int steps = GENERATE(0, 3);
  CAPTURE(scheme.name(), steps);
  Simulation run(case_from(
      channel, scheme.overrides() +
                   Overrides{"initial={density=1, velocity=[0, 0], pressure='10 + x - 2*y'}",
                             "source.conserved=[0, 1, -2, 0]", "boundary={default={type='wall'}}",
                             "monitor.boundaries=[cutout]", "monitor.reference_point=[0.5, 0.1]"}));
  for (int step = 0; step < steps; ++step) run.step_toward(1);
  const std::vector<double>& load = run.readings().loads;
  CHECK(load.at(force_x) == Approx(-0.0625).epsilon(1e-11));
  CHECK(load.at(force_y) == Approx(0.125).epsilon(1e-11));
  // The nodes of degree 1 do not integrate the arm times the pressure exactly.
  CHECK(load.at(moment) ==
        Approx(0.625 * 0.125 + 0.275 * 0.0625).epsilon(scheme.degree == 1 ? 0.05 : 1e-11));
  CHECK(load.at(mass_flow) == Approx(0).margin(1e-14));
}

TEST_CASE("A ramp in a supersonic stream has the drag of its oblique shock", "[monitors]") {
  // At Mach 2, a turn of 10 degrees raises the pressure 1.7066 times (NACA Report 1135).
  const auto run = solve(
      case_from(channel, {"mesh={lower=[0, 0], upper=[1, 1], cells=[12, 12]}",
                          "mesh.mapping=['x', 'y + (1 - y)*max(x - 0.25, 0)*tan(pi/18)']",
                          "initial={density=1.4, velocity=[2, 0], pressure=1}",
                          "boundary={bottom={type='wall'}, default={type='far-field'}}",
                          "monitor={boundaries=['bottom'], reference_area=0.75}", "time={end=2}"}));
  const double coefficient = 0.7066 / 2.8;
  CHECK(run->readings().loads.at(columns) == Approx(-coefficient).epsilon(0.01));
  CHECK(run->readings().loads.at(columns + 1) ==
        Approx(coefficient * std::tan(M_PI / 18)).epsilon(0.01));
}

TEST_CASE("Probes, surfaces and integrals are exact for what the scheme holds exactly",
          "[monitors]") {
  const Scheme scheme = GENERATE(values<Scheme>({{"dgsem", 3}, {"dg", 2}}));
  const Overrides mesh = GENERATE(Overrides{}, Overrides{"mesh.shape=triangle"});
  CAPTURE(scheme.name(), mesh);
  const Simulation run(case_from(
      channel, scheme.overrides() + mesh +
                   Overrides{"initial={density='1 + x*y', velocity=[0, 0], pressure='2 + x'}",
                             "monitor.probes=[[0.3, 0.9], [2, 1], [0.5, 0.5]]",
                             "monitor.integrals={area=1, mass='density', moment='x*pressure', "
                             "heat='density*temperature', clock='t'}"}));
  const Readings& readings = run.readings();
  for (std::size_t probe = 0; probe < 3; ++probe) {
    const auto [x, y, unused] = run.setup().monitor.probes[probe].position;
    CHECK(readings.probes.at(max_variables * probe) == Approx(1 + x * y).epsilon(1e-12));
    CHECK(readings.probes.at(max_variables * probe + 3) == Approx(2 + x).epsilon(1e-12));
  }
  const double hole = 0.0625;
  const std::vector<double> exact = {2 - hole, 3 - hole * (1 + 1.125 * 0.375),
                                     4 + 8.0 / 3 - hole * (2 * 1.125 + 1.125 * 1.125 + 0.0625 / 12),
                                     6 - hole * 3.125, 0};
  CHECK_THAT(readings.integrals, Catch::Approx(exact).epsilon(1e-12));
  double length = 0;
  for (const std::vector<double>& row : run.surface(2)) {
    CHECK_THAT(row, Catch::Approx(
                        std::vector<double>{row[0], 1, 0, 1, row[4], 1 + row[0], 0, 0, 2 + row[0]})
                        .margin(1e-12));
    length += row[4];
  }
  CHECK(length == Approx(2).epsilon(1e-14));
}

}  // namespace corral::test
