// Boundaries by characteristics.

#include <fmt/format.h>

#include "tests/support/catch.hpp"
#include "tests/support/schemes.hpp"

namespace corral::test {
namespace {

const std::vector<Scheme> three_schemes = {{"dgsem", 3}, {"dg", 2}, {"fv", 2}};

constexpr const char* duct = R"toml(
  equation.name = "euler"
  mesh = {lower = [0], upper = [1], cells = [40]}
  initial = {density = 1.4, velocity = [0], pressure = 1}
  time.end = 1)toml";

const Overrides between_reservoirs = {
    "boundary.left={type='inlet', total_pressure=1, total_temperature='1/1.4'}",
    "boundary.right.type=outlet"};

/// The largest |f(node)|.
template <class Function>
double largest(const Simulation& run, const Function& f) {
  double most = 0;
  for (const Node& node : nodes_of(run)) most = std::max(most, std::abs(f(node)));
  return most;
}

double mach_of(const Node& node) {
  return node.primitive[1] / std::sqrt(1.4 * node.primitive[2] / node.primitive[0]);
}

/// The Mach number at which isentropic flow has this pressure over its total pressure.
double mach_at(double ratio) { return std::sqrt(5 * (std::pow(ratio, -2.0 / 7) - 1)); }

}  // namespace

TEST_CASE("The nozzle chokes at the exact mass flow, with its shock in place", "[boundaries]") {
  const Overrides method = GENERATE(Overrides{}, Overrides{"space.method=dg", "space.degree=2"},
                                    Overrides{"space.method=fv", "mesh.cells=[100, 2]"},
                                    Overrides{"time.method=backward-euler", "time.cfl=5"});
  CAPTURE(method);
  const auto run = solve(example("nozzle", method + Overrides{"time.end=0.6"}));
  check_guarantees(*run);
  const double exact = 0.2 * 1e5 * std::sqrt(1.4 / (287 * 300)) * std::pow(1.2, -3);
  CHECK(run->readings().loads.at(3) == Approx(-exact).epsilon(0.005));
  CHECK(run->readings().loads.at(7) == Approx(exact).epsilon(0.005));
  // Behind the throat, the pressure passes half of the total only in the shock.
  double shock = 0;
  for (const Node& node : nodes_of(*run)) {
    if (node.primitive[3] < 4e4) shock = std::max(shock, node.position.x);
  }
  CHECK(shock == Approx(7.18).margin(0.2));
}

TEST_CASE("A sound pulse leaves through a far field", "[boundaries]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  const std::string flux = GENERATE("hybrid", "rusanov");
  const double stream = GENERATE(0.0, 0.5, -0.5);
  CAPTURE(scheme.name(), flux, stream);
  const std::string pulse = "1e-3*exp(-((x - 0.6)/0.08)^2)";
  const auto run = solve(case_from(
      duct,
      scheme.overrides() +
          Overrides{
              "space.face_flux=" + flux, "mesh.cells=[100]",
              "initial.density=1.4*(1 + " + pulse + ")^(1/1.4)",
              fmt::format("initial.velocity=['{} + 5*((1 + {})^(1/7) - 1)']", stream, pulse),
              "initial.pressure=1 + " + pulse,
              fmt::format(
                  "boundary.default={{type='far-field', density=1.4, velocity=[{}], pressure=1}}",
                  stream),
              set("time.end", 0.7 / (1 + stream))}));
  CHECK(largest(*run, [](const Node& node) { return node.primitive[2] - 1; }) < 1e-3 * 1e-3);
}

TEST_CASE("A shock of any strength leaves through a far field", "[boundaries]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  const double mach = GENERATE(1.3, 1.8, 10.0);
  CAPTURE(scheme.name(), mach);
  const double ratio = 6 * mach * mach / (mach * mach + 5);
  const double pressure = (7 * mach * mach - 1) / 6;
  const auto run = solve(case_from(
      duct,
      scheme.overrides() +
          Overrides{fmt::format("initial.density=x < 0.5 ? {} : 1.4", 1.4 * ratio),
                    fmt::format("initial.velocity=['x < 0.5 ? {} : 0']", mach * (1 - 1 / ratio)),
                    fmt::format("initial.pressure=x < 0.5 ? {} : 1", pressure),
                    "boundary.default.type=far-field", set("time.end", 2 / mach)}));
  check_guarantees(*run);
  CHECK(largest(*run, [&](const Node& node) {
          return node.position.x > 0.8 ? node.primitive[2] / pressure - 1 : 0;
        }) < 0.01);
}

TEST_CASE("A vortex leaves through a far field", "[boundaries]") {
  const auto run = solve(example(
      "vortex", {"mesh.periodic=false", "mesh.cells=[16, 16]",
                 "boundary.default={type='far-field', density=1, velocity=[1, 1], pressure=1}",
                 "time.end=24"}));
  // The vortex lowers the density by a half.
  CHECK(largest(*run, [](const Node& node) { return node.primitive[0] - 1; }) < 0.01 * 0.5);
}

TEST_CASE("A duct between reservoirs takes the isentropic flow, either way, or chokes",
          "[boundaries]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  const auto [pressure, mach] = GENERATE(
      table<double, double>({{0.8, mach_at(0.8)}, {1.25, -mach_at(0.8)}, {0.05, 1}, {30, -1}}));
  CAPTURE(scheme.name(), pressure);
  const auto run = solve(case_from(duct, scheme.overrides() + between_reservoirs +
                                             Overrides{set("boundary.right.pressure", pressure),
                                                       "mesh.cells=[8]", "time.end=80"}));
  check_guarantees(*run);
  // A sonic flow is approached only as 1 / t.
  CHECK(largest(*run, [expected = mach](const Node& node) { return mach_of(node) - expected; }) <
        (std::abs(mach) == 1 ? 0.02 : 1e-6));
}

TEST_CASE("An outlet leaves a supersonic flow alone, until its pressure drives a shock in",
          "[boundaries]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  // A normal shock at Mach 2 raises the pressure 4.5 times.
  const double pressure = GENERATE(0.01, 4.0, 8.0);
  CAPTURE(scheme.name(), pressure);
  const auto run = solve(case_from(
      duct, scheme.overrides() + Overrides{"initial.velocity=[2]", "boundary.left.type=state",
                                           "boundary.right.type=outlet",
                                           set("boundary.right.pressure", pressure)}));
  check_guarantees(*run);
  CHECK(nodes_of(*run).back().primitive[2] ==
        Approx(pressure > 4.5 ? pressure : 1).epsilon(pressure > 4.5 ? 0.02 : 1e-12));
}

TEST_CASE("An inlet gives its totals and its direction", "[boundaries]") {
  const Scheme scheme = GENERATE(from_range(three_schemes));
  CAPTURE(scheme.name());
  const auto run = solve(case_from(
      duct, scheme.overrides() + between_reservoirs +
                Overrides{"mesh={lower=[0, 0], upper=[1, 1], cells=[4, 3], periodic=[false, true]}",
                          "initial={pressure=0.9, temperature=2, velocity=[0, 0]}",
                          "boundary.left.direction=[3, 'min(t, 1)']", "boundary.right.pressure=0.8",
                          "time.end=100"}));
  for (const Node& node : nodes_of(*run)) {
    const auto [density, u, v, pressure, unused] = node.primitive;
    CHECK(v / u == Approx(1.0 / 3).epsilon(1e-6));
    CHECK(pressure == Approx(0.8).epsilon(1e-6));
    CHECK(pressure / density + (u * u + v * v) / 7 == Approx(1 / 1.4).epsilon(1e-6));
    CHECK(density == Approx(1.4 * std::pow(0.8, 1 / 1.4)).epsilon(1e-6));
  }
}

TEST_CASE("Any two of density, pressure and temperature give the same state", "[boundaries]") {
  const std::string keys =
      GENERATE("density=1.2, pressure='1.2*287*(300 + x)'", "density=1.2, temperature='300 + x'",
               "temperature='300 + x', pressure='1.2*gas_constant*(300 + x)'",
               "density=1.2, temperature='300 + x', pressure='1.2*287*(300 + x)'");
  const Simulation run(
      case_from(duct, {"equation.gas_constant=287", "initial={velocity=[0], " + keys + "}",
                       "boundary.default.type=symmetry"}));
  CHECK(largest(run, [](const Node& node) { return node.primitive[0] - 1.2; }) < 1e-14);
  CHECK(largest(run, [](const Node& node) {
          return node.primitive[2] / (1.2 * 287 * (300 + node.position.x)) - 1;
        }) < 1e-14);
}

}  // namespace corral::test
