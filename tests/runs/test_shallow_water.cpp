#include "src/base/errors.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/runs.hpp"

namespace corral::test {
namespace {

/// Runs water that starts at rest with a greatest depth of 1, so that its fastest signal is
/// sqrt(gravity). No exact speed exceeds twice that signal, and the admissible set holds every
/// point to three times it. That speed is |discharge| / (height + film), which is the velocity but
/// for heights of the size of round-off. At those the LO scheme overshoots, so the film counts
/// twice.
std::unique_ptr<Simulation> solve_within_speed_limit(Case setup, double gravity = 9.81) {
  auto run = std::make_unique<Simulation>(std::move(setup));
  constexpr double film = 1e-16;
  double fastest = 0;
  while (!run->is_done()) {
    run->step_toward(run->setup().time.end);
    for (const Node& node : nodes_of(*run)) {
      const double height = node.primitive[0];
      const double discharge =
          std::max(height, film) * std::hypot(node.primitive[1], node.primitive[2]);
      fastest = std::max(fastest, discharge / (height + 2 * film));
    }
  }
  // A cell may keep the speed of its LO mean, which the limit does not bind: water that is on the
  // limit still speeds up down its slope. Implicit steps gain up to 0.5% in this way.
  CHECK(fastest / std::sqrt(gravity) < 3.03);
  check_guarantees(*run);
  return run;
}

}  // namespace

TEST_CASE(
    "The exact dam break is Ritter's on a dry bed, and keeps the jump conditions on a wet one",
    "[shallow-water]") {
  const Case setup = example("dam-break");
  const double c = std::sqrt(9.81);
  const RiemannSolution dry = setup.equation->solve_riemann({1, 0}, {0, 0}, 0);
  CHECK(dry(0)[0] == Approx(4.0 / 9));
  CHECK(dry(0)[1] == Approx(2 * c / 3));
  CHECK(dry(1.99 * c)[0] > 0);
  CHECK(dry(2.01 * c)[0] == 0);
  const RiemannSolution mirrored = setup.equation->solve_riemann({0, 0}, {1, 0}, 0);
  CHECK(mirrored(-c)[0] == Approx(1.0 / 9));
  CHECK(mirrored(-c)[1] == Approx(-4 * c / 3));
  CHECK(setup.equation->solve_riemann({1, -3 * c}, {1, 3 * c}, 0)(0.9 * c)[0] == 0);

  const RiemannSolution wet = setup.equation->solve_riemann({1, 0}, {0.1, 0}, 0);
  const double h = wet(2)[0];
  const double v = wet(2)[1];
  const double bore = h * v / (h - 0.1);
  CHECK(v + 2 * std::sqrt(9.81 * h) == Approx(2 * c));
  CHECK(bore * h * v == Approx(h * v * v + 0.5 * 9.81 * (h * h - 0.01)));
  CHECK(wet(0.999 * bore)[0] == h);
  CHECK(wet(1.001 * bore)[0] == 0.1);
}

TEST_CASE("Dam breaks converge to their exact solutions, with no negative height",
          "[shallow-water]") {
  const double downstream = GENERATE(0.0, 0.1);
  const std::string space = GENERATE("dgsem", "dg", "fv");
  const std::string time = GENERATE("ssprk33", "dirk33");
  CAPTURE(downstream, space, time);
  const auto error = [&](int cells) {
    const auto run = solve_within_speed_limit(
        example("dam-break", {set("constants.downstream", downstream), "space.method=" + space,
                              "time.method=" + time, set("mesh.cells", cells)}));
    // The exact height never exceeds 1. Modal DG overshoots by up to 5.5% in a short first step,
    // the others by under 1%.
    CHECK(run->statistics().extrema.highest[0] < (space == "dg" ? 1.07 : 1.01));
    return run->errors()[0].l1;
  };
  const double coarse = error(40);
  const double fine = error(160);
  // The depth is 1. At jumps and kinks the error is of first order at best.
  CHECK(fine < (space == "fv" ? 0.004 : 0.003));
  CHECK(fine < coarse / 2.5);
}

TEST_CASE("The film ahead of a dry front does not shorten implicit steps", "[shallow-water]") {
  // At the limit of speed, a film would cross 113 cells in the time of the run.
  const auto run = solve(example("dam-break", {"space.method=fv", "time.method=dirk33",
                                               "mesh.cells=200", "time.max_steps=300"}));
  CHECK(run->statistics().time == run->setup().time.end);
  CHECK(run->statistics().retried_steps < 10);
  CHECK(run->statistics().solver.unconverged_stages < run->statistics().solver.stages / 10);
}

TEST_CASE("A stage that stalls at a dry front is kept if its step is short", "[shallow-water]") {
  const std::string time = GENERATE("backward-euler", "dirk22", "dg");
  CAPTURE(time);
  const auto run = solve_within_speed_limit(example(
      "dam-break", {"space.method=dg", "time.method=" + time, "time.cfl=0.03", "mesh.cells=20"}));
  CHECK(run->statistics().solver.unconverged_stages > 0);
  CHECK(run->statistics().retried_steps == 0);
  CHECK(run->errors()[0].l1 < 0.01);
}

TEST_CASE("A column of water spreads over a dry floor and comes back from its walls",
          "[shallow-water]") {
  const Overrides scheme =
      GENERATE(Overrides{}, Overrides{"space.face_flux=hll", "limiter.mode=global"},
               Overrides{"space.method=dg", "space.degree=2", "mesh.shape=triangle"},
               Overrides{"space.method=fv", "mesh.shape=triangle"},
               Overrides{"time.method=dirk22", "time.cfl=2"});
  CAPTURE(scheme);
  const auto run = solve_within_speed_limit(case_from(R"(
    equation = {name = "shallow-water", gravity = 1}
    mesh = {lower = [-1, -1], upper = [1, 1], cells = [8, 8]}
    initial = {height = "hypot(x, y) < 0.5 ? 1 : 0", velocity = [0, 0]}
    boundary.default.type = "wall"
    time.end = 1.5)",
                                                      scheme),
                                            1);
  CHECK(run->statistics().balance.total[0] ==
        Approx(Simulation(case_from(run->setup().as_run)).statistics().balance.total[0])
            .epsilon(1e-13));
  const std::vector<Node> nodes = nodes_of(*run);
  double near_walls = 0;
  for (const Node& node : nodes) {
    if (std::max(std::abs(node.position.x), std::abs(node.position.y)) > 0.75)
      near_walls += node.weight * node.primitive[0];
  }
  CHECK(near_walls > 0.2);
}

TEST_CASE("A smooth wave of subcritical water has the scheme's order", "[shallow-water]") {
  const auto error = [](int cells) {
    return solve(case_from(R"toml(
      equation = {name = "shallow-water", gravity = 1}
      mesh = {lower = 0, upper = 1, cells = 1, periodic = true}
      initial = {height = "2 + sin(2*pi*x)", velocity = 0.3}
      exact = {height = "2 + sin(2*pi*(x - 0.3*t))", velocity = 0.3}
      source.conserved = [0, "(2 + sin(2*pi*(x - 0.3*t))) * 2*pi * cos(2*pi*(x - 0.3*t))"]
      time = {end = 0.2, method = "rk4"})toml",
                           {set("mesh.cells", cells)}))
        ->errors()[0]
        .l2;
  };
  CHECK(std::log2(error(16) / error(32)) > 3.7);
}

TEST_CASE("Water keeps its limit of speed at steps far beyond the explicit stability limit",
          "[shallow-water]") {
  const std::string space = GENERATE("dgsem", "dg", "fv");
  const std::string time =
      GENERATE("forward-euler", "rk4", "adams-bashforth", "backward-euler", "dirk33");
  const double downstream = GENERATE(0.0, 0.1);
  CAPTURE(space, time, downstream);
  solve_within_speed_limit(example(
      "dam-break", {set("constants.downstream", downstream), "space.method=" + space,
                    "time.method=" + time, "time.cfl=3", "time.end=1e9", "time.max_steps=200",
                    "mesh.cells=20", "boundary.default.type=wall", "exact={riemann=false}"}));
}

TEST_CASE("A force drives a thin layer far past the speed of its data", "[shallow-water]") {
  const std::string space = GENERATE("dgsem", "dg", "fv");
  const auto run =
      solve(example("dam-break", {"initial.height=0.01", "exact={riemann=false}", "mesh.cells=10",
                                  "source.conserved=[0, 1]", "space.method=" + space}));
  CHECK(nodes_of(*run)[0].primitive[1] == Approx(0.6 / 0.01));
}

TEST_CASE("Water flows into an empty channel, and a negative height is refused",
          "[shallow-water]") {
  // A supercritical inflow keeps its state, and brings in its own discharge.
  const auto run =
      solve(example("dam-break", {"initial.height=0", "exact={riemann=false}",
                                  "boundary.left={type='state', height=0.5, velocity=4}"}));
  check_guarantees(*run);
  CHECK(run->statistics().balance.total[0] == Approx(0.5 * 4 * 0.6).epsilon(0.01));
  CHECK_THROWS_AS(Simulation(example("dam-break", {"constants.downstream=-1e-9"})), InputError);
}

}  // namespace corral::test
