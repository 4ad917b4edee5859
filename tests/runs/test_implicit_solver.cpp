// Newton's method, GMRES and the preconditioners, seen from whole runs.

#include "tests/support/catch.hpp"
#include "tests/support/schemes.hpp"

namespace corral::test {
namespace {

std::unique_ptr<Simulation> wave(const Overrides& overrides) {
  return solve(example("density-wave", Overrides{"time.method=dirk33", "time.cfl=3", "time.end=100",
                                                 "time.max_steps=2"} +
                                           overrides));
}

std::int64_t iterations(const Simulation& simulation) {
  return simulation.statistics().solver.linear_iterations;
}

}  // namespace

TEST_CASE("Every preconditioner gives the same solution, and saves the iterations that it should",
          "[solver]") {
  const Scheme scheme = GENERATE(Scheme{"dgsem", 3}, Scheme{"dg", 2}, Scheme{"fv", 1});
  const Overrides base =
      scheme.overrides() +
      GENERATE(Overrides{"time.method=dirk22"}, Overrides{"time.method=dg", "time.cfl=1"}) +
      Overrides{"space.shock_capturing=none", "mesh.cells=[6,5]", "solver.newton_tolerance=1e-9"};
  const auto plain = wave(base + Overrides{"solver.preconditioner=none"});
  CHECK(plain->statistics().solver.factorisations == 0);
  // The most iterations, relative to those without a preconditioner. The block of a finite volume
  // is only the coupling of its variables in the first-order scheme, so it gains less.
  const bool is_fv = scheme.method == "fv";
  const std::vector<std::pair<std::string, double>> choices = {
      {"solver.preconditioner=ilu", is_fv ? 0.65 : 0.4},
      {"solver.preconditioner=block", is_fv ? 0.65 : 0.4},
      {"solver.precision=double", is_fv ? 0.65 : 0.4},
      {"solver.preconditioner=block-jacobi", 0.85},
      {"solver.preconditioner=multilevel", is_fv ? 0.65 : 0.4},
      {"solver.preconditioner=two-level", is_fv ? 0.65 : 0.4}};
  for (const auto& [choice, most] : choices) {
    CAPTURE(base, choice);
    const auto run = wave(base + Overrides{choice});
    CHECK(run->statistics().solver.unconverged_stages == 0);
    CHECK(distance(*plain, *run) < 1e-6);
    CHECK(run->statistics().solver.factorisations > 0);
    CHECK(iterations(*run) < most * iterations(*plain));
  }
}

TEST_CASE("The block of a single cell is the whole Jacobian", "[solver]") {
  const Scheme scheme = GENERATE(Scheme{"dgsem", 4}, Scheme{"dg", 3});
  const auto run = solve(case_from(R"toml(
equation = {name = "advection", velocity = [1, 0.5]}
mesh = {lower = [0, 0], upper = [1, 1], cells = [1, 1]}
initial.u = "x*y^2"
boundary.default.type = "state"
space.shock_capturing = "none"
time = {method = "backward-euler", end = 1, step = 1}
solver = {precision = "double", newton_tolerance = 1e-5}
)toml",
                                   scheme.overrides()));
  CHECK(iterations(*run) == 1);
  CHECK(run->statistics().solver.unconverged_stages == 0);
}

TEST_CASE("On a line the incomplete factors are complete, at any step", "[solver]") {
  const Scheme scheme =
      GENERATE(Scheme{"dgsem", 1}, Scheme{"dgsem", 7}, Scheme{"dg", 3}, Scheme{"fv", 0});
  const double cfl = GENERATE(1, 1e4);
  CAPTURE(scheme.name(), cfl);
  const auto run = solve(case_from(R"toml(
equation.name = "euler"
mesh = {lower = [0], upper = [1], cells = [12], mapping = "x*(1 + x)/2"}
initial = {density = "1 + 0.01*sin(7*x)", velocity = ["0.3 + 0.01*x"], pressure = 1}
boundary.default = {type = "state", density = 1, velocity = [0.3]}
space.shock_capturing = "none"
time = {method = "backward-euler", end = 1e9, max_steps = 1}
solver = {preconditioner = "ilu", precision = "double", newton_iterations = 1, linear_tolerance = 0.05}
)toml",
                                   scheme.overrides() + Overrides{set("time.cfl", cfl)}));
  CHECK(iterations(*run) == run->statistics().solver.newton_iterations);
}

TEST_CASE("Products are exact, so one iteration solves a linear equation to round-off",
          "[solver]") {
  const auto run =
      solve(example("advection", {"time.method=backward-euler", "time.cfl=5", "time.max_steps=1",
                                  "space.shock_capturing=none", "solver.newton_tolerance=1e-12",
                                  "solver.linear_tolerance=1e-13"}));
  CHECK(run->statistics().solver.newton_iterations == 1);
  CHECK(run->statistics().solver.unconverged_stages == 0);
}

TEST_CASE("Backward Euler finds the flow over a bump at any step", "[solver]") {
  const double cfl = GENERATE(300, 1e6, 1e9);
  CAPTURE(cfl);
  const auto run = solve(
      example("bump", {"mesh.cells=[24,8]", "space.face_flux=hllc", "time.method=backward-euler",
                       set("time.cfl", cfl), "time.end=1e30", "time.max_steps=10"}));
  CHECK(std::sqrt(run->readings().integrals[0]) < 2e-5);
  CHECK(run->statistics().solver.unconverged_stages == 0);
  CHECK(run->statistics().retried_steps == 0);
}

TEST_CASE("The step follows its error, at any Mach number", "[solver]") {
  const double speed = GENERATE(1.0, 0.01);
  const auto run = [&](double tolerance) {
    return solve(case_from(R"toml(
equation.name = "euler"
constants.speed = 1
mesh = {lower = [0], upper = [1], cells = [40], periodic = [true]}
initial = {density = "1 + 0.3*sin(2*pi*x)", velocity = ["speed"], pressure = 1}
exact = {density = "1 + 0.3*sin(2*pi*(x - speed*t))", velocity = ["speed"], pressure = 1}
space = {degree = 5, face_flux = "hllc"}
time = {method = "esdirk43", end = "1/speed"}
)toml",
                           {set("constants.speed", speed), set("time.tolerance", tolerance)}));
  };
  CAPTURE(speed);
  const auto loose = run(1e-4);
  const auto tight = run(1e-6);
  CHECK(loose->errors()[0].l2 < 1e-4 * 2 * M_PI);
  CHECK(tight->errors()[0].l2 < 0.02 * loose->errors()[0].l2);
  CHECK(loose->statistics().steps < 25);
  CHECK(tight->statistics().steps < 100);
}

TEST_CASE("Sound does not hold a slow vortex to short steps", "[solver]") {
  const auto run = solve(case_from(R"toml(
equation.name = "euler"
constants.speed = "0.01*sqrt(1.4)"
mesh = {lower = [-6, -6], upper = [6, 6], cells = [12, 12], periodic = [true, true]}
time = {method = "esdirk43", end = "1/speed"}
[initial]
density = "(1 - speed^2 / 7 * exp(1 - x^2 - y^2))^2.5"
velocity = ["speed * (1 - y * exp((1 - x^2 - y^2) / 2))", "speed * x * exp((1 - x^2 - y^2) / 2)"]
pressure = "(1 - speed^2 / 7 * exp(1 - x^2 - y^2))^3.5"
)toml",
                                   {}));
  // Sound crosses a hundred cells meanwhile.
  CHECK(run->statistics().steps < 16);
  CHECK(run->statistics().solver.unconverged_stages == 0);
}

TEST_CASE("A change in the last bit moves a step at a shock by about the tolerance", "[solver]") {
  const auto run = [](const char* factor) {
    return solve(example(
        "sedov", {"constants.n=11", "time.method=dirk33", "time.cfl=3", "time.max_steps=1",
                  "solver.newton_tolerance=1e-8",
                  std::string("initial.pressure=(x - 0.55)^2 + (y - 0.5)^2 < 0.04 ? 1000 : 0.01"),
                  std::string("initial.density=") + factor}));
  };
  const auto plain = run("1");
  CHECK(plain->statistics().solver.unconverged_stages == 0);
  CHECK(distance(*plain, *run("1.0000000000000002")) < 1e-8 * 1000);
}

TEST_CASE("The blocks of the preconditioner are reused while the state changes little",
          "[solver]") {
  const auto factorisations = [](const std::string& amplitude) {
    const auto run =
        wave({"time.max_steps=10", "initial.density=1 + " + amplitude + "*sin(pi*(x + y))"});
    CHECK(run->statistics().solver.stages == 30);
    return run->statistics().solver.factorisations;
  };
  // One counts if the block of any cell is built anew.
  CHECK(factorisations("0.02") < 3);
  CHECK(factorisations("0.2") > 10);
}

TEST_CASE("The GMRES iterations in a step do not grow under refinement", "[solver]") {
  CHECK(iterations(*wave({"mesh.cells=[32,32]"})) <
        1.2 * iterations(*wave({"mesh.cells=[16,16]"})));
}

TEST_CASE("Units change neither the iterations nor the solution", "[solver]") {
  const auto run = [](double mass, double speed, double size) {
    return solve(case_from(
        R"toml(
equation.name = "euler"
constants = {mass = 1, speed = 1, size = 1}
mesh = {lower = ["-size"], upper = ["size"], cells = [40]}
boundary.default.type = "wall"
time = {method = "dirk33", cfl = 4, end = "0.5 * size / speed"}
[initial]
density = "mass * (1 + exp(-20 * (x / size)^2))"
velocity = [0]
pressure = "mass * speed^2 * (1 + 0.5 * exp(-20 * (x / size)^2))"
)toml",
        {set("constants.mass", mass), set("constants.speed", speed), set("constants.size", size)}));
  };
  const auto plain = run(1, 1, 1);
  const auto scaled = run(1e-12, 1e7, 1e-9);
  CHECK(std::abs(iterations(*plain) - iterations(*scaled)) <= 0.03 * iterations(*plain));
  const std::vector<Node> a = nodes_of(*plain);
  const std::vector<Node> b = nodes_of(*scaled);
  for (std::size_t n = 0; n < a.size(); ++n)
    CHECK(std::abs(1e12 * b[n].primitive[0] - a[n].primitive[0]) < 1e-6);
}

TEST_CASE("A poor linear solver adds no dissipation to smooth flow", "[solver]") {
  const Overrides poor = {"solver.preconditioner=none", "solver.linear_iterations=2"};
  CHECK(distance(*wave(poor), *wave(poor + Overrides{"space.shock_capturing=none"})) == 0);
}

TEST_CASE("A stage whose residual does not fall is taken again at a smaller step", "[solver]") {
  // With central fluxes and a huge step the Jacobian is nearly skew-symmetric, so one iteration of
  // GMRES cannot reduce the residual.
  const auto run =
      solve(example("advection", {"time.method=backward-euler", "time.step=200", "time.end=200",
                                  "time.max_steps=1", "space.face_flux=central", "space.method=fv",
                                  "space.degree=0", "initial.u=sin(10*pi*x)",
                                  "solver.preconditioner=none", "solver.linear_iterations=1"}));
  const Statistics& statistics = run->statistics();
  CHECK(statistics.retried_steps > 0);
  CHECK(statistics.solver.unconverged_stages == statistics.retried_steps + 1);
  CHECK(statistics.time == std::ldexp(200, -static_cast<int>(statistics.retried_steps)));
  check_guarantees(*run, Bounds{-1, 1});
}

}  // namespace corral::test
