// Values from the test suite of Trixi.jl (MIT licence).

#include "tests/support/catch.hpp"
#include "tests/support/runs.hpp"

namespace corral::test {
namespace {

const std::string plain = R"(
space = {shock_capturing = "none"}
limiter = {mode = "off"}
time = {method = "carpenter-kennedy", end = 1}
)";

void check(const Simulation& simulation, const std::string& variable, double l2, double linf) {
  const std::vector<ErrorNorms> errors = simulation.errors();
  const auto found = std::find_if(errors.begin(), errors.end(), [&](const ErrorNorms& each) {
    return each.variable == variable;
  });
  REQUIRE(found != errors.end());
  CHECK(std::abs(found->l2 - l2) < 1e-11);
  CHECK(std::abs(found->linf - linf) < 1e-11);
}

}  // namespace

TEST_CASE("Advection in 1D matches Trixi.jl", "[published]") {
  const std::string problem = R"toml(
equation = {name = "advection", velocity = [1]}
mesh = {lower = [-1], upper = [1], cells = [16], periodic = [true]}
initial.u = "1 + sin(pi*x)/2"
exact.u = "1 + sin(pi*(x - t))/2")toml";
  check(*solve(case_from(plain + problem, {"time.step=0.05", "space.volume_flux=central"})), "u",
        6.0388296447998465e-6, 3.217887726258972e-5);
}

TEST_CASE("Advection in 2D matches Trixi.jl", "[published]") {
  const std::string problem = R"toml(
equation = {name = "advection", velocity = [0.2, -0.7]}
mesh = {lower = [-1, -1], upper = [1, 1], cells = [16, 16], periodic = [true, true]}
initial.u = "1 + sin(pi*(x + y))/2"
exact.u = "1 + sin(pi*(x + y + t/2))/2")toml";
  check(*solve(case_from(plain + problem, {"time.step=1/18"})), "u", 8.311947673061856e-6,
        6.627000273229378e-5);
}

TEST_CASE("Advection in 3D matches Trixi.jl", "[published]") {
  const std::string problem = R"toml(
equation = {name = "advection", velocity = [0.2, -0.7, 0.5]}
mesh = {lower = [-1, -1, -1], upper = [1, 1, 1], cells = [8, 8, 8], periodic = true}
initial.u = "1 + sin(pi*(x + y + z))/2"
exact.u = "1 + sin(pi*(x + y + z))/2")toml";
  check(*solve(case_from(plain + problem, {"time.step=1.2*0.25/(4*1.4)"})), "u",
        1.6263963870641478e-4, 1.4537194925779984e-3);
}

TEST_CASE("Entropy-conservative Euler in 3D matches Trixi.jl", "[published]") {
  // The nodes at the radius 0.5 are inside, from whichever cell.
  const std::string state = R"toml(
density = "x^2 + y^2 + z^2 <= 0.2501 ? 1.1691 : 1"
velocity = ["x^2 + y^2 + z^2 > 0.2501 || x^2 + y^2 + z^2 < 1e-12 ? 0 : 0.1882*x/sqrt(x^2 + y^2 + z^2)",
            "x^2 + y^2 + z^2 > 0.2501 || x^2 + y^2 + z^2 < 1e-12 ? 0 : 0.1882*y/sqrt(x^2 + y^2 + z^2)",
            "x^2 + y^2 + z^2 > 0.2501 ? 0 : x^2 + y^2 + z^2 < 1e-12 ? 0.1882 : 0.1882*z/sqrt(x^2 + y^2 + z^2)"]
pressure = "x^2 + y^2 + z^2 <= 0.2501 ? 1.245 : 1"
)toml";
  const std::string problem = R"(
equation.name = "euler"
mesh = {lower = [-2, -2, -2], upper = [2, 2, 2], cells = [8, 8, 8], periodic = true}
[initial])" + state + "[exact]" +
                              state;
  Simulation simulation(
      case_from(plain + problem, {"space.face_flux=ranocha", "time.step=1", "time.end=0.4"}));
  while (!simulation.is_done()) {
    std::vector<Position> speeds(simulation.mesh().owned_cells);
    double fastest = 0;
    for (const Node& node : nodes_of(simulation)) {
      const Variables& w = node.primitive;
      Position& speed = speeds[node.cell];
      for (int d = 0; d < 3; ++d)
        speed[d] = std::max(speed[d], std::abs(w.at(1 + d)) + std::sqrt(1.4 * w[4] / w[0]));
      fastest = std::max(fastest, speed.x + speed.y + speed.z);
    }
    simulation.step_toward(std::min(simulation.statistics().time + 1.3 * 0.5 / (4 * fastest), 0.4));
  }
  check(simulation, "density", 0.02526341317987378, 0.4372549540810414);
}

TEST_CASE("Entropy-conservative Euler in 1D matches Trixi.jl", "[published]") {
  const std::string state = R"toml(
density = "abs(x) <= 0.5 ? 1.1691 : 1"
velocity = ["abs(x) <= 0.5 ? (x > 0 ? 0.1882 : -0.1882) : 0"]
pressure = "abs(x) <= 0.5 ? 1.245 : 1"
)toml";
  const std::string problem = R"(
equation.name = "euler"
mesh = {lower = [-2], upper = [2], cells = [32], periodic = [true]}
[initial])" + state + "[exact]" +
                              state;
  Simulation simulation(
      case_from(plain + problem, {"space.face_flux=chandrashekar", "time.step=1"}));
  for (int step = 0; step < 10; ++step) {
    double speed = 0;
    for (const Node& node : nodes_of(simulation)) {
      const Variables& w = node.primitive;
      speed = std::max(speed, std::abs(w[1]) + std::sqrt(1.4 * w[2] / w[0]));
    }
    simulation.step_toward(simulation.statistics().time + 0.8 * 0.125 / (4 * speed));
  }
  check(simulation, "density", 0.07801923089205756, 0.2576521982607225);
  check(simulation, "momentum_x", 0.10039557434912669, 0.3409717926625057);
  check(simulation, "energy", 0.2922210399923278, 0.9772961936567048);
}

}  // namespace corral::test
