// Second-order subcells and their indicator: sharp at shocks, and absent in smooth flow.

#include <fmt/format.h>

#include "tests/support/catch.hpp"
#include "tests/support/symmetry.hpp"
#include "tests/support/tubes.hpp"

namespace corral::test {
namespace {

struct Quality {
  double error;      ///< The mean error of density at the solution points.
  double overshoot;  ///< Beyond the largest true density within two cells of 80, relative to it.
};

Quality quality_of(const Simulation& run, const Profile& truth) {
  const std::vector<Node> nodes = nodes_of(run);
  const double length = nodes.back().position.x - nodes.front().position.x;
  Quality quality{0, 0};
  for (const Node& node : nodes) {
    const double x = node.position.x;
    quality.error += node.weight * std::abs(node.primitive[0] - truth(x)) / length;
    double largest = 0;
    for (int k = -20; k <= 20; ++k) largest = std::max(largest, truth(x + k * length / 800));
    quality.overshoot = std::max(quality.overshoot, node.primitive[0] / largest - 1);
  }
  return quality;
}

/// The exact density, or else that on eight times as many cells.
Profile truth_of(const Problem& problem) {
  const auto fine = std::shared_ptr(solve(problem({"mesh.cells=640", "time.max_steps=0"})));
  if (!fine->exact()) return profile_of(*solve(problem({"mesh.cells=640"})));
  return [fine](double x) { return fine->exact()({x, 0}, fine->setup().time.end)[0]; };
}

Problem shipped(const std::string& name) {
  return [name](const Overrides& overrides) { return example(name, overrides); };
}

double vortex_error(int degree, int cells, const Overrides& overrides) {
  const Overrides size = {set("space.degree", degree), fmt::format("mesh.cells=[{0},{0}]", cells)};
  return solve(example("vortex", size + overrides))->errors()[0].l2;
}

}  // namespace

TEST_CASE("Five shock problems have under 0.6 of the error of first-order subcells",
          "[capturing]") {
  const std::vector<Problem> problems = {shipped("sod"), shipped("strong-riemann"),
                                         colliding_streams(0.6), shipped("shu-osher"),
                                         shipped("blast-waves")};
  double product = 1;
  for (const Problem& problem : problems) {
    const Profile truth = truth_of(problem);
    const auto run = solve(problem({"mesh.cells=80"}));
    const Quality found = quality_of(*run, truth);
    const Quality first =
        quality_of(*solve(problem(first_order_subcells + Overrides{"mesh.cells=80"})), truth);
    CAPTURE(run->setup().file, found.error, first.error);
    check_guarantees(*run);
    CHECK(found.error < 0.85 * first.error);
    CHECK(found.overshoot < 0.05);
    product *= found.error / first.error;
  }
  CHECK(std::pow(product, 0.2) < 0.6);
}

TEST_CASE("Single waves overshoot by under 5% from degree 2 on", "[capturing]") {
  const int degree = GENERATE(2, 3, 4, 5, 6, 7);
  const std::vector<std::pair<const char*, Problem>> problems = {
      {"Lax", tube({0.445, 0.698, 3.528}, {0.5, 0, 0.571}, 0, 0.13)},
      {"contact", tube({4, 1, 1}, {1, 1, 1}, -0.3, 0.5)},
      {"weak shock", moving_shock(1.1, 0, -0.3, 0.5)},
      {"fast shock", moving_shock(3, 0, -0.3, 0.2)},
      {"slow shock", moving_shock(3, -2.9, -0.1, 1)}};
  for (const auto& [name, problem] : problems) {
    const Overrides size = {set("space.degree", degree),
                            set("mesh.cells", 10 * std::round(32.0 / (degree + 1)))};
    const Profile truth = truth_of(problem);
    const Quality found = quality_of(*solve(problem(size)), truth);
    CAPTURE(degree, name);
    CHECK(found.overshoot < 0.05);
    CHECK(found.error <
          1.1 * quality_of(*solve(problem(size + first_order_subcells)), truth).error);
  }
}

TEST_CASE("A dense drop drifts through light gas and leaves its pressure uniform", "[capturing]") {
  const int degree = GENERATE(1, 2, 3, 4, 7);
  const double ratio = GENERATE(30, 1e3, 1e6);
  const Overrides drift =
      GENERATE(Overrides{}, Overrides{"initial.velocity=[7, 3]", "time.end=0.15"});
  const auto run = solve(
      example("density-wave",
              drift + Overrides{fmt::format("initial.density=x^2 + y^2 < 0.3 ? {} : 1", ratio),
                                set("space.degree", degree),
                                degree < 4 ? "mesh.cells=[24,24]" : "mesh.cells=[12,12]"}));
  CAPTURE(degree, ratio, drift);
  // The light gas is not emptied, which would take it to the floor of 1e-8.
  CHECK(run->statistics().extrema.lowest[0] > 0.1);
  // Pressure is a difference of energies, and has the round-off of the largest.
  CHECK(run->errors()[3].linf < 1e-11 * ratio);
}

TEST_CASE("Colliding streams leave a plateau that is flat to 1%", "[capturing]") {
  // The two shocks make a standing wave, so each resolution meets it in another phase.
  const int cells = GENERATE(70, 80, 90, 100, 110, 124, 200);
  const auto run = solve(colliding_streams(1)({set("mesh.cells", cells)}));
  double largest = 0;
  for (const Node& node : nodes_of(*run)) {
    const double x = std::abs(node.position.x);
    if (x > 4.5 / cells && x < 1.0 / 3 - 3.0 / cells)
      largest = std::max(largest, std::abs(node.primitive[0] / 4 - 1));
  }
  CAPTURE(cells);
  CHECK(largest > 0);
  CHECK(largest < 0.01);
}

TEST_CASE("Shock capturing leaves a coarse vortex within 1.5 times its error", "[capturing]") {
  const auto [degree, cells] =
      GENERATE(std::pair{1, 16}, std::pair{1, 32}, std::pair{2, 16}, std::pair{2, 24},
               std::pair{3, 16}, std::pair{3, 20}, std::pair{4, 16}, std::pair{7, 8});
  const Overrides time = {degree == 3 ? "time.end=16" : "time.end=4"};
  CAPTURE(degree, cells);
  CHECK(vortex_error(degree, cells, time) <
        1.5 * vortex_error(degree, cells, time + Overrides{"space.shock_capturing=none"}));
}

TEST_CASE("KPP's compound waves are right without the entropy inequality", "[capturing]") {
  // Steeper slopes leave a shock where the entropy solution has a fan, on any mesh.
  const auto [left, right] =
      GENERATE(std::pair{3.5 * M_PI, M_PI / 4}, std::pair{M_PI / 4, 3.5 * M_PI},
               std::pair{11.4, 1.7}, std::pair{3.7, 9.9});
  const std::string text = fmt::format(R"(
    equation.name = "kpp"
    mesh = {{lower = [-1.5], upper = [1.5]}}
    initial.u = "x < 0 ? {} : {}"
    boundary.default.type = "state"
    exact.riemann = true
    time.end = 1)",
                                       left, right);
  const auto error = [&](const Overrides& overrides) {
    return solve(case_from(text, overrides))->errors()[0].l1;
  };
  CAPTURE(left, right);
  CHECK_FALSE(case_from(text, {"mesh.cells=9"}).limiter.has_entropy_inequality);
  CHECK(case_from(text, {"mesh.cells=9", "space.shock_capturing=subcell"})
            .limiter.has_entropy_inequality);
  const double coarse = error({"mesh.cells=120"});
  CHECK(coarse < 0.8 * error({"mesh.cells=480", "space.method=fv", "space.degree=0",
                              "space.face_flux=rusanov"}));
  CHECK(error({"mesh.cells=480"}) < 0.6 * coarse);
}

TEST_CASE("A jump within a cell starts from its means over the subcells", "[capturing]") {
  const auto mass = [](const Overrides& overrides) {
    const auto run =
        solve(example("explosion", overrides + Overrides{"mesh.cells=[7,7]", "time.max_steps=0"}));
    return run->statistics().balance.total[0];
  };
  const double exact = 0.125 + 0.875 * M_PI * 0.4 * 0.4 / 4;
  CHECK(mass({}) == Approx(exact).epsilon(2e-4));
  CHECK(mass(first_order_subcells) != Approx(exact).epsilon(2e-3));

  // Neither a steep profile nor a jump on a face is touched.
  const Overrides data = {"initial.density=2 + tanh(40*(x - 0.3)) + (y < 0.5 ? 1 : 0)",
                          "initial.pressure=1", "mesh.cells=[4,4]", "time.max_steps=0"};
  CHECK(distance(*solve(example("explosion", data)),
                 *solve(example("explosion", data + first_order_subcells))) == 0);
}

TEST_CASE("Symmetric shock problems stay symmetric", "[capturing]") {
  const std::string name = GENERATE("explosion", "four-quadrants");
  constexpr int cells = 20;
  const std::vector<Node> nodes = nodes_of(*solve(example(name, {"mesh.cells=[20,20]"})));
  double largest = 0;
  for (int index = 0; index < static_cast<int>(nodes.size()); ++index) {
    const int cell = index / 16;
    const Node& mirror =
        nodes[(cell % cells * cells + cell / cells) * 16 + index % 4 * 4 + index % 16 / 4];
    REQUIRE(mirror.position.x == Approx(nodes[index].position.y).margin(1e-12));
    largest = std::max(largest, std::abs(mirror.primitive[0] - nodes[index].primitive[0]));
  }
  CAPTURE(name);
  CHECK(largest < 1e-8);
}

TEST_CASE("The Mach 2000 jet stays symmetric", "[capturing]") {
  CHECK(asymmetry_in_y(*solve(example("jet", {"mesh.cells=[60,30]"})), 60) < 1e-2);
}

TEST_CASE("The shock reflects off the forward step with no Mach stem", "[capturing]") {
  // The corner sheds a layer of entropy. If that is thick, the shock stands up in it, well upstream
  // of the regular reflection near x = 1.3 (Woodward and Colella, 1984).
  const auto run = solve(example("forward-step", {"mesh.cells=[60,20]"}));
  double foot = HUGE_VAL;
  for (const Node& node : nodes_of(*run)) {
    const auto [x, y, unused] = node.position;
    if (x > 0.9 && y < 0.2 + 1e-9 && node.primitive[3] > 3) foot = std::min(foot, x);
  }
  CHECK(foot == Approx(1.3).margin(0.1));
}

}  // namespace corral::test
