// Boundary layers and shocks of the Navier-Stokes equations, against published values.

#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/runs.hpp"

namespace corral::test {
namespace {

Case meshed_example(const std::string& name, const Overrides& overrides = {}) {
  const std::string path = name + "/" + name;
  const std::string mesh = gmsh_file(bytes_of(CORRAL_CASES "/" + path + ".geo")).string();
  return example(path, Overrides{"mesh.file=" + mesh} + overrides);
}

/// The x and the shear stress along x, at the points of the first monitored boundary.
std::vector<std::pair<double, double>> shear_stresses(const Simulation& run) {
  const std::vector<std::string> columns = run.monitors().surface_columns();
  const auto column = std::find(columns.begin(), columns.end(), "shear_stress_x") - columns.begin();
  std::vector<std::pair<double, double>> points;
  for (const std::vector<double>& row : run.surface(0)) points.emplace_back(row[0], row.at(column));
  std::sort(points.begin(), points.end());
  return points;
}

const std::string blast = R"toml(
equation = {name = "navier-stokes", viscosity = "1e-3*sqrt(temperature)"}
mesh = {lower = [0, 0], upper = [1, 1], cells = [10, 10]}
initial = {density = 1, velocity = [0, 0], pressure = "hypot(x - 0.3, y - 0.2) < 0.15 ? 1000 : 1e-3"}
boundary.default.type = "no-slip"
time.end = 0.03
)toml";

}  // namespace

TEST_CASE("A flat plate has Blasius's friction", "[viscous-flows]") {
  const auto run = solve(meshed_example("flat-plate"));
  CHECK(run->has_converged());
  CHECK(run->statistics().steps <= 20);
  CHECK(load_of(*run, "drag") == Approx(1.328e-3).epsilon(0.01));
  double largest = 0;
  for (const auto& [x, stress] : shear_stresses(*run)) {
    const double blasius = 0.33206 * 1.4 * 0.01 / std::sqrt(1e6 * x);
    if (x > 0.02) largest = std::max(largest, std::abs(stress / blasius - 1));
  }
  CHECK(largest < 0.01);
}

TEST_CASE("The laminar aerofoil has Swanson and Langer's drag", "[viscous-flows]") {
  const auto run = solve(meshed_example("laminar-naca0012"));
  CHECK(run->has_converged());
  CHECK(run->statistics().steps <= 40);
  CHECK(load_of(*run, "drag") == Approx(0.0556).epsilon(0.01));
  CHECK(load_of(*run, "friction_drag") == Approx(0.0328).epsilon(0.01));
  const auto points = shear_stresses(*run);
  const auto reversed = std::find_if(points.begin(), points.end(), [](const auto& point) {
    return point.first > 0.1 && point.second < 0;
  });
  REQUIRE(reversed != points.end());
  const auto [x0, before] = reversed[-1];
  const double separation = x0 + (reversed->first - x0) * before / (before - reversed->second);
  CHECK(separation / 1.0089304115 == Approx(0.808).margin(0.01));
}

TEST_CASE("A cold cylinder at Mach 15 takes the same heat by every method", "[viscous-flows]") {
  const Overrides coarse = {"mesh.cells=[16, 12]"};
  const auto steady = solve(example("cold-cylinder", coarse));
  CHECK(steady->has_converged());
  check_guarantees(*steady);
  const std::string time =
      GENERATE("time={end=1}", "time={end=1, method='backward-euler', cfl=30}");
  CAPTURE(time);
  const auto run = solve(example("cold-cylinder", coarse + Overrides{time}));
  check_guarantees(*run);
  CHECK(load_of(*run, "heat_flow") == Approx(load_of(*steady, "heat_flow")).epsilon(0.06));
}

TEST_CASE("A blast between no-slip walls keeps its mass and energy", "[viscous-flows]") {
  const Overrides method =
      GENERATE(Overrides{}, Overrides{"time.cfl=1"}, Overrides{"time.method=dirk33", "time.cfl=3"},
               Overrides{"time.method=backward-euler", "time.cfl=30"});
  CAPTURE(method);
  const Variables before = Simulation(case_from(blast, method)).statistics().balance.total;
  const auto run = solve(case_from(blast, method));
  check_guarantees(*run);
  for (const int i : {0, 3})
    CHECK(run->statistics().balance.total.at(i) == Approx(before.at(i)).epsilon(1e-12));
}

TEST_CASE("A node that scaling has emptied does not stop an explicit run", "[viscous-flows]") {
  const auto run =
      solve(case_from(blast, {"equation.viscosity=1e-3", "space.shock_capturing=none",
                              "time.method=ssprk33", "mesh.cells=[32, 32]",
                              "initial.pressure=hypot(x - 0.3, y - 0.2) < 0.07 ? 1000 : 1e-3",
                              "initial.density=hypot(x - 0.3, y - 0.2) < 0.07 ? 0.05 : 1",
                              "time.end=0.004", "time.max_steps=3000"}));
  // Round-off moves the least density between 1e-5 and 4e-5.
  CHECK(run->statistics().extrema.lowest[0] < 1e-3);
  CHECK(run->statistics().time == 0.004);
}

TEST_CASE("Implicit steps cross a boundary layer of stretched cells", "[viscous-flows]") {
  // Stokes's first problem: the stress on a wall that is set moving is U sqrt(rho mu / (pi t)).
  const std::string time =
      GENERATE("time={end=1, method='esdirk43'}", "time={end=1, method='dirk33', step=0.05}");
  CAPTURE(time);
  const auto run = solve(case_from(R"toml(
    equation = {name = "navier-stokes", viscosity = 1e-6}
    mesh = {lower = [0, 0], upper = [1, 1], cells = [2, 16], periodic = [true, false], mapping = ["x", "0.02*(exp(4*y) - 1)/(exp(4) - 1)"]}
    initial = {density = 1, velocity = [0, 0], pressure = 1}
    boundary = {bottom = {type = "no-slip", velocity = [0.05, 0]}, top.type = "wall"}
    monitor.boundaries = ["bottom"])toml",
                                   {time, "mesh.upper=[3, 1]"}));
  check_guarantees(*run);
  CHECK(run->statistics().solver.unconverged_stages == 0);
  CHECK(run->statistics().steps < 100);
  CHECK(load_of(*run, "friction_x") == Approx(-3 * 0.05 * std::sqrt(1e-6 / M_PI)).epsilon(0.005));
}

TEST_CASE("The vortex of Daru and Tenaud's tube has its height", "[viscous-tube]") {
  const auto run = solve(example("viscous-shock-tube", {"mesh.cells=[96, 48]"}));
  check_guarantees(*run);
  // The top of the contour, between each node and the one above it.
  constexpr double contour = 90;
  const std::vector<Node> nodes = nodes_of(*run);
  double height = 0;
  for (std::size_t k = 0; k + 4 < nodes.size(); ++k) {
    const Node& lower = nodes[k];
    const Node& upper = nodes[k + 4];
    const double part = (contour - lower.primitive[0]) / (upper.primitive[0] - lower.primitive[0]);
    const auto [x, y, z] = lower.position + part * (upper.position - lower.position);
    if (lower.cell == upper.cell && part >= 0 && part <= 1 && x > 0.78 && x < 0.88 && y < 0.25)
      height = std::max(y, height);
  }
  CHECK(height == Approx(0.166).margin(0.006));
}

}  // namespace corral::test
