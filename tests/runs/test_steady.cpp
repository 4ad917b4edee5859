// Steady runs, from a uniform state and with the default solver.

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_text.hpp"
#include "tests/support/schemes.hpp"

namespace corral::test {
namespace {

const Overrides steady = {"time.method=steady"};
const std::vector<Scheme> three_schemes = {{"dgsem", 3}, {"dg", 2}, {"fv", 1}};

std::unique_ptr<Simulation> converged(Case setup, int most_iterations = 150,
                                      std::optional<Bounds> bounds = {}) {
  auto run = solve(std::move(setup));
  CHECK(run->has_converged());
  CHECK(run->statistics().steps <= most_iterations);
  check_guarantees(*run, bounds);
  return run;
}

/// The pressure behind a normal shock that is then brought to rest, over that of the stream.
double pitot_pressure(double mach) {
  const double squared = mach * mach;
  return std::pow(1.2 * squared, 3.5) * std::pow(6 / (7 * squared - 1), 2.5);
}

double probed_pressure(const Simulation& run) { return run.readings().probes.at(3); }

/// A channel with a ramp of that angle, whose corner is on a face.
Case ramp(double mach, double degrees, const Overrides& overrides) {
  return case_from(
      R"toml(
equation.name = "euler"
constants = {speed = 3, angle = 15}
initial = {density = "gamma", velocity = ["speed", 0], pressure = 1}
boundary = {bottom.type = "wall", right.type = "outflow", default.type = "state"}
time.method = "steady"
monitor.probes = [[1.2, "0.05 + 0.9*tan(angle*pi/180)"]]
[mesh]
lower = [0, 0]
upper = [1.5, 1]
cells = [20, 12]
mapping = ["x", "y + (1 - y)*max(x - 0.3, 0)*tan(angle*pi/180)"]
)toml",
      Overrides{set("constants.speed", mach), set("constants.angle", degrees)} + overrides);
}

}  // namespace

TEST_CASE("The bump converges in few iterations, which hardly grow with the mesh", "[steady]") {
  const auto coarse = converged(example("bump", {"mesh.cells=[12,4]"}), 20);
  const auto fine = converged(example("bump"), 20);
  CHECK(fine->statistics().steady.relative() <= 1e-10);
  CHECK(fine->statistics().steady.blended_cells == 0);
  CHECK(std::sqrt(fine->readings().integrals[0]) < 1.2e-6);
  CHECK(fine->statistics().solver.linear_iterations <=
        2 * coarse->statistics().solver.linear_iterations);
}

TEST_CASE("At Mach 0.01 the pressure on the bump is that of a flow ten times as fast, scaled",
          "[steady]") {
  const auto coefficient = [](double speed) {
    const auto run = converged(example("bump", {"mesh.cells=[24,8]", set("constants.speed", speed),
                                                "monitor.probes=[[0, 0.07]]"}),
                               20);
    return (probed_pressure(*run) - 1) / (0.7 * speed * speed);
  };
  // By Prandtl and Glauert's rule they differ by 0.5%.
  CHECK(coefficient(0.01) == Approx(coefficient(0.1)).epsilon(0.02));
  CHECK(coefficient(0.01) < -0.5);
}

TEST_CASE("The supersonic vortex converges at order p + 1", "[steady]") {
  const Scheme scheme = GENERATE(Scheme{"dgsem", 2}, Scheme{"dgsem", 3}, Scheme{"dg", 2});
  const auto error = [&](int cells) {
    return converged(case_from(R"toml(
equation.name = "euler"
mesh = {lower = [1, 0], upper = [1.384, 1], cells = [1, 1], mapping = ["x*cos(y*pi/2)", "x*sin(y*pi/2)"]}
boundary = {bottom.type = "state", top.type = "outflow", default.type = "wall"}
time.method = "steady"
[initial]
density = "(1 + 0.2*2.25^2*(1 - 1/(x^2 + y^2)))^2.5"
velocity = ["-2.25*y/(x^2 + y^2)", "2.25*x/(x^2 + y^2)"]
pressure = "(1 + 0.2*2.25^2*(1 - 1/(x^2 + y^2)))^3.5 / 1.4"
[exact]
density = "(1 + 0.2*2.25^2*(1 - 1/(x^2 + y^2)))^2.5"
velocity = ["-2.25*y/(x^2 + y^2)", "2.25*x/(x^2 + y^2)"]
pressure = "(1 + 0.2*2.25^2*(1 - 1/(x^2 + y^2)))^3.5 / 1.4"
)toml",
                               scheme.overrides() +
                                   Overrides{fmt::format("mesh.cells=[{},{}]", cells, 4 * cells)}),
                     25)
        ->errors()[0];
  };
  CAPTURE(scheme.name());
  const ErrorNorms coarse = error(3);
  const ErrorNorms middle = error(6);
  const ErrorNorms fine = error(12);
  CHECK(coarse.l1 < 1e-2);
  CHECK(std::log2(middle.l1 / fine.l1) > scheme.degree + 0.8);
  // The normals of a wall are of order p in DGSEM, which costs L2 half an order.
  CHECK(std::log2(middle.l2 / fine.l2) > scheme.degree + (scheme.method == "dg" ? 0.8 : 0.5));
}

TEST_CASE("A bow shock has the pitot pressure and its distance", "[steady]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  const double mach = GENERATE(10, 20);
  CAPTURE(scheme.name(), mach);
  const auto run =
      converged(example("bow-shock", scheme.overrides() + Overrides{set("constants.speed", mach)}));
  CHECK(probed_pressure(*run) == Approx(pitot_pressure(mach)).epsilon(0.025));
  double front = 0;
  for (const Node& node : nodes_of(*run)) {
    if (node.primitive[3] > pitot_pressure(mach) / 2) front = std::min(node.position.x, front);
  }
  // A cell is 0.05 wide, and the other schemes have fewer points in it.
  CHECK(-front - 1 == Approx(0.386 * std::exp(4.67 / (mach * mach)))
                          .margin(scheme.method == "dgsem" ? 0.04 : 0.08));
}

TEST_CASE("A ramp has the pressure of its oblique shock", "[steady]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  CAPTURE(scheme.name());
  CHECK(probed_pressure(*converged(ramp(3, 15, scheme.overrides()))) ==
        Approx(2.822).epsilon(0.02));
}

TEST_CASE("The nozzle chokes", "[steady]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  CAPTURE(scheme.name());
  const auto run =
      converged(example("nozzle", steady + scheme.overrides() + Overrides{"mesh.cells=[50,2]"}));
  // The loads of each boundary are two forces, the moment and the mass flow.
  CHECK(run->readings().loads.at(7) == Approx(46.671).epsilon(0.005));
  CHECK(run->readings().loads.at(3) == Approx(-run->readings().loads.at(7)).epsilon(1e-8));
}

TEST_CASE("A closed box comes to rest with its mass and energy", "[steady]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  CAPTURE(scheme.name());
  const Case setup = case_from(R"toml(
equation.name = "euler"
mesh = {lower = [0], upper = [1], cells = [20], mapping = "x*(1 + 2*x)/3"}
initial = {density = "1 + x", velocity = [0], pressure = "x < 0.5 ? 3 : 1"}
boundary.default.type = "wall"
time.method = "steady"
)toml",
                               scheme.overrides());
  const Variables before = Simulation(setup).statistics().balance.total;
  const auto run = converged(setup);
  CHECK(run->statistics().balance.total[0] == Approx(before[0]).epsilon(1e-13));
  for (const Node& node : nodes_of(*run)) {
    CHECK(std::abs(node.primitive[1]) < 1e-6);
    CHECK(node.primitive[2] == Approx(0.4 * before[2]).epsilon(1e-6));
  }
}

TEST_CASE("A scalar keeps its bounds at a steady jump, and follows its source beyond them",
          "[steady]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  CAPTURE(scheme.name());
  const std::string text = R"toml(
equation = {name = "advection", velocity = [1, 0.5]}
mesh = {lower = [0, 0], upper = [1, 1], cells = [16, 16]}
initial.u = 0
boundary.default = {type = "state", u = "y > x/2 + 0.25 ? 1 : 0"}
exact.u = "y > x/2 + 0.25 ? 1 : 0"
time.method = "steady"
)toml";
  CHECK(converged(case_from(text, scheme.overrides()), 150, Bounds{0, 1})->errors()[0].l1 < 0.07);
  const Overrides driven = {"boundary.default.u=exp(-x) + 2", "exact.u=exp(-x) + 2",
                            "source.conserved=['2 - u']", "boundary.right={type='outflow'}",
                            "boundary.top={type='outflow'}"};
  CHECK(
      converged(case_from(text, scheme.overrides() + driven), 30, Bounds{0, 3.01})->errors()[0].l1 <
      1e-3);
}

TEST_CASE("A state that is steady already stays as it is", "[steady]") {
  const Case setup = example("bump", {"mesh.mapping=[x + 0.1*sin(3*y), y]", "mesh.cells=[6,4]"});
  CHECK(distance(*converged(setup, 1), Simulation(setup)) < 1e-13);
}

TEST_CASE("A steady run refuses data that depend on time", "[steady]") {
  CHECK_THROWS_WITH(example("bump", {"boundary.left.pressure=1 + t"}),
                    Catch::Contains("depends on t"));
  CHECK_THROWS_WITH(example("bump", {"source.conserved=['t', 0, 0, 0]"}),
                    Catch::Contains("depends on t"));
  CHECK_THROWS_WITH(example("bump", {"limiter.mode=low-order"}), Catch::Contains("no steady run"));
}

TEST_CASE("Nearly all of a sweep of Mach numbers, angles and meshes converge", "[steady-sweep]") {
  int runs = 0;
  int failures = 0;
  for (const unsigned seed : sweep_seeds(50)) {
    Random random(seed);
    const Overrides scheme = three_schemes.at(std::max(random.below(5) - 2, 0)).overrides();
    const auto cells = [&](int x, int y) {
      const int along = x + random.below(x);
      return scheme + Overrides{fmt::format("mesh.cells=[{},{}]", along, y + random.below(y))};
    };
    const Overrides keys = seed % 3 == 0 ? cells(6, 12) : cells(12, 5);
    const double mach = seed % 3 == 1 ? random.uniform(0.1, 2.5) : random.uniform(4, 25);
    const Overrides flow = keys + Overrides{set("constants.speed", mach), "time.max_steps=150"};
    CAPTURE(seed, flow);
    const auto run = solve(seed % 3 == 2 ? ramp(mach, random.uniform(5, 25), flow)
                                         : example(seed % 3 == 0 ? "bow-shock" : "bump", flow));
    check_guarantees(*run);
    ++runs;
    if (run->has_converged()) continue;
    ++failures;
    WARN("no convergence");
  }
  CHECK(25 * failures <= runs);
}

}  // namespace corral::test
