// The Navier-Stokes equations against exact solutions.

#include <fmt/format.h>

#include "tests/support/calculus.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/runs.hpp"

namespace corral::test {
namespace {

using formula::Expression;
using formula::Operation;

/// Makes that state the initial, boundary and exact one.
Case with_solution(Case setup, const std::vector<Expression>& state) {
  setup.initial.clear();
  for (const Expression& variable : state) setup.initial.emplace_back(variable, "test");
  setup.exact.state = setup.initial;
  for (std::optional<BoundaryCondition>& condition : setup.boundaries) {
    if (condition) condition->state = setup.initial;
  }
  return setup;
}

/// Checks the orders of the L2 errors between two meshes, by how far they fall short of p + 1.
void check_orders(Case coarse, Case fine, double velocity_slack, double slack) {
  const int degree = coarse.space.degree;
  const int dim = coarse.dim();
  const std::vector<ErrorNorms> before = solve(std::move(coarse))->errors();
  const std::vector<ErrorNorms> after = solve(std::move(fine))->errors();
  for (int i = 0; i < dim + 2; ++i) {
    CAPTURE(degree, before[i].variable);
    CHECK(std::log2(before[i].l2 / after[i].l2) >
          degree + 1 - (i > 0 && i <= dim ? velocity_slack : slack));
  }
}

/// Becker's (1922) shock at Mach 3, carried along at the speed 0.2. With w = log((1 - v) / (v -
/// v1)), its profile is w - (1 - v1) log(1 + exp(w)) = x / width, which a fixed-point iteration
/// inverts.
Case becker_shock(int degree, int cells) {
  constexpr double gamma = 1.4;
  constexpr double v1 = 7.0 / 27;
  constexpr double drift = 0.2;
  constexpr double width = 2 * gamma / (gamma + 1) * 0.01 / 0.75 / (1 - v1);
  const Expression x =
      (Expression::input(formula::x_input) - drift * Expression::input(formula::time_input)) /
      width;
  const auto growth = [](const Expression& w) { return 1.0 + Expression(Operation::exp, {w}); };
  Expression w = x;
  for (int k = 0; k < 90; ++k) w = x + (1 - v1) * Expression(Operation::log, {growth(w)});
  const Expression v = v1 + (1 - v1) / growth(w);
  const double enthalpy = 0.5 + 1 / (9 * (gamma - 1));
  return with_solution(case_from(R"toml(
        equation = {name = "navier-stokes", viscosity = 0.01, prandtl = 0.75}
        mesh = {lower = [-0.1], upper = [0.06], cells = [1]}
        initial = {density = 1, velocity = [1], pressure = 1}
        boundary.default.type = "state"
        time.end = 0.02)toml",
                                 {set("space.degree", degree), set("mesh.cells", cells)}),
                       {1.0 / v, v + drift, (gamma - 1) / gamma * (enthalpy - 0.5 * v * v) / v});
}

/// A steady wave that lies askew in a curved box, and the source that holds it.
Case manufactured(int dim, int degree, int cells, double viscosity) {
  constexpr double gamma = 1.4;
  constexpr double conduction = gamma / ((gamma - 1) * 0.72);
  const std::array<double, 3> k = {3, -2, 2.5};
  Expression phase = 0.0;
  for (int a = 0; a < dim; ++a) phase = phase + k.at(a) * Expression::input(formula::x_input + a);
  const auto wave = [&](double mean, double size, double shift) {
    return mean + size * Expression(Operation::sin, {phase + shift});
  };
  const auto along = [&](int axis, const Expression& f) {
    return k.at(axis) / k[0] * derivative(f, formula::x_input);
  };
  const Expression rho = wave(1, 0.2, 0);
  const Expression temperature = wave(1, 0.3, 1);
  const Expression mu = viscosity * temperature;
  const std::vector<Expression> v = {wave(0.6, 0.2, 2), wave(0.3, 0.3, 3), wave(0.4, 0.2, 5)};

  Expression divergence = 0.0;
  for (int a = 0; a < dim; ++a) divergence = divergence + along(a, v[a]);
  std::vector<Expression> fluxes(dim + 2, 0.0);  // Along k.
  Expression kinetic = 0.0;
  for (int a = 0; a < dim; ++a) {
    kinetic = kinetic + 0.5 * v[a] * v[a];
    fluxes[0] = fluxes[0] + k.at(a) * rho * v[a];
  }
  fluxes.back() = fluxes[0] * (gamma / (gamma - 1) * temperature + kinetic);
  for (int a = 0; a < dim; ++a) {
    Expression strain = -2.0 / 3 * k.at(a) * divergence;
    for (int b = 0; b < dim; ++b) strain = strain + k.at(b) * (along(a, v[b]) + along(b, v[a]));
    fluxes[1 + a] = fluxes[0] * v[a] + k.at(a) * rho * temperature - mu * strain;
    fluxes.back() =
        fluxes.back() - mu * (v[a] * strain + conduction * k.at(a) * along(a, temperature));
  }

  const auto list = [&](auto value) {
    return fmt::format("[{}]", fmt::join(std::vector(dim, value), ","));
  };
  Case setup = case_from(
      R"toml(
        equation.name = "navier-stokes"
        time.method = "steady"
        boundary.default.type = "state")toml",
      Overrides{
          fmt::format("mesh={{lower={}, upper={}, cells={}}}", list(0), list(1), list(cells)),
          dim == 2
              ? "mesh.mapping=['x + 0.1*sin(3*y)', 'y + 0.1*sin(3*x)']"
              : "mesh.mapping=['x + 0.1*sin(3*y)', 'y + 0.1*sin(3*z)', 'z + 0.1*sin(2*x + y)']",
          fmt::format("initial={{density=1, velocity={}, pressure=1}}", list(0)),
          fmt::format("source.conserved=[{}]", fmt::join(std::vector(dim + 2, 1), ",")),
          set("space.degree", degree),
          fmt::format("equation.viscosity={}*temperature", viscosity)});
  for (int i = 0; i < dim + 2; ++i)
    setup.source.conserved[i] = {(1 / k[0]) * derivative(fluxes[i], formula::x_input), "test"};
  std::vector<Expression> state = {rho};
  state.insert(state.end(), v.begin(), v.begin() + dim);
  state.push_back(rho * temperature);
  return with_solution(std::move(setup), state);
}

const std::string vortex = R"toml(
equation = {name = "navier-stokes", viscosity = "0.02*temperature^0.7"}
mesh = {lower = [0, 0], upper = ["pi", "pi"], cells = [4, 4]}
boundary.default.type = "symmetry"
time = {end = 0.2, step = 0.002}
[initial]
density = "1 + 0.2*cos(x)*cos(2*y)"
velocity = ["sin(x)*cos(y)", "-0.5*cos(x)*sin(y)"]
pressure = 10
)toml";

}  // namespace

TEST_CASE("Becker's shock has order p + 1", "[viscous]") {
  const int degree = GENERATE(1, 2, 3, 4, 5);
  const int cells = degree == 1 ? 128 : 32;
  check_orders(becker_shock(degree, cells), becker_shock(degree, 2 * cells), 0.2, 0.2);
}

// Where viscosity rules a cell, pressure balances the stress, which is a derivative. So it and
// density lose up to an order, as in any DG method for Stokes flow with equal degrees.
TEST_CASE("So has a manufactured solution on curved quadrilaterals", "[viscous]") {
  const int degree = GENERATE(1, 2, 3, 4, 5);
  const int cells = degree == 1 ? 16 : 8;
  check_orders(manufactured(2, degree, cells, 0.05), manufactured(2, degree, 2 * cells, 0.05), 0.25,
               degree % 2 == 0 ? 0.55 : 0.25);
}

TEST_CASE("And one on curved hexahedra", "[viscous]") {
  const int degree = GENERATE(1, 2, 3);
  const int cells = degree < 3 ? 4 : 3;
  check_orders(manufactured(3, degree, cells, 0.005), manufactured(3, degree, 2 * cells, 0.005),
               0.25, 0.25);
}

TEST_CASE("Couette flow has its stress and temperature, on cells of any stretching", "[viscous]") {
  const Overrides mesh =
      GENERATE(Overrides{}, Overrides{"mesh.upper=[5000, 1]"},
               Overrides{"mesh.cells=[2, 12]", "mesh.mapping=[x, (exp(9*y) - 1)/(exp(9) - 1)]",
                         "space.degree=6"});
  CAPTURE(mesh);
  const auto run = solve(example("couette", mesh));
  CHECK(run->has_converged());
  CHECK(run->statistics().steps <= 35);
  check_guarantees(*run);
  const double length = run->statistics().balance.volume;
  CHECK(load_of(*run, "force_x") == Approx(29.19 * length).epsilon(1e-6));
  CHECK(load_of(*run, "friction_x") == Approx(29.19 * length).epsilon(1e-6));
  // Each wall takes half of the work.
  CHECK(load_of(*run, "heat_flow") == Approx(29.19 * 35 * length).epsilon(1e-4));
  const std::vector<double>& middle = run->readings().probes;
  CHECK(middle[3] / (middle[0] * 1005 * 0.4 / 1.4) == Approx(300.438806).epsilon(0).margin(2e-5));
}

TEST_CASE("An adiabatic wall under a moving one reaches the recovery temperature", "[viscous]") {
  const auto run =
      solve(example("couette", {"boundary.bottom={type='no-slip'}", "monitor.probes=[0.5, 0]"}));
  const std::vector<double>& wall = run->readings().probes;
  CHECK(wall[3] / (wall[0] * 1005 * 0.4 / 1.4) ==
        Approx(300 + 0.72 * 70 * 70 / (2 * 1005)).epsilon(1e-7));
  CHECK(load_of(*run, "heat_flow") == 0);
}

TEST_CASE("A cylinder that turns within another feels the exact torque, in a sector", "[viscous]") {
  const auto run = solve(case_from(R"toml(
    equation = {name = "navier-stokes", viscosity = 0.1}
    mesh = {lower = [1, 0], upper = [2, "pi/3"], cells = [6, 4], periodic = [false, true], mapping = ["x*cos(y)", "x*sin(y)"]}
    initial = {density = 1, velocity = [0, 0], pressure = 1}
    boundary.left = {type = "no-slip", velocity = ["-0.5*y", "0.5*x"]}
    boundary.right = {type = "no-slip", temperature = 1}
    time.method = "steady"
    monitor = {boundaries = ["left", "right"], integrals.heating = "dissipation"})toml"));
  CHECK(run->has_converged());
  // 4 pi mu omega a^2 b^2 / (b^2 - a^2), of which this is a sixth.
  const double torque = 4 * M_PI * 0.1 * 0.5 * 4 / 3 / 6;
  CHECK(load_of(*run, "moment") == Approx(-torque).epsilon(1e-4));
  CHECK(load_of(*run, "moment", 1) == Approx(torque).epsilon(1e-4));
  CHECK(load_of(*run, "heat_flow", 1) == Approx(0.5 * torque).epsilon(1e-4));
  CHECK(run->readings().integrals[0] == Approx(0.5 * torque).epsilon(1e-3));
}

TEST_CASE("A sheared flow passes through open boundaries undisturbed", "[viscous]") {
  const std::string type = GENERATE("far-field", "outflow", "outlet", "state");
  CAPTURE(type);
  // The source takes away the heat of friction.
  const auto run = solve(case_from(R"toml(
    equation = {name = "navier-stokes", viscosity = 0.1}
    mesh = {lower = [0, 0], upper = [1, 1], cells = [3, 3]}
    initial = {density = 1, velocity = ["0.5*y", 0], pressure = 1}
    exact = {density = 1, velocity = ["0.5*y", 0], pressure = 1}
    source.conserved = [0, 0, 0, -0.025]
    boundary.default = {type = "no-slip", velocity = ["0.5*y", 0]}
    boundary.left.type = "state"
    boundary.right = {type = "outlet", pressure = 1}
    time.end = 0.1)toml",
                                   {"boundary.right.type=" + type}));
  for (const ErrorNorms& norms : run->errors()) CHECK(norms.linf < 1e-12);
}

TEST_CASE("A plane of symmetry gives the flow of the mirrored domain", "[viscous]") {
  const auto part = solve(case_from(vortex));
  const auto whole = solve(case_from(
      vortex, {"mesh.upper=[2*pi, 2*pi]", "mesh.cells=[8, 8]", "boundary.default.type=periodic"}));
  const std::vector<Node> all = nodes_of(*whole);
  double largest = 0;
  const std::vector<Node> nodes = nodes_of(*part);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const Node& twin = all.at(k / 64 * 128 + k % 64);
    REQUIRE(length(twin.position - nodes[k].position) < 1e-12);
    for (int i = 0; i < 4; ++i)
      largest = std::max(largest, std::abs(twin.primitive.at(i) - nodes[k].primitive.at(i)));
  }
  CHECK(largest < 1e-11);
}

TEST_CASE("Without viscosity the equations are Euler's", "[viscous]") {
  const Overrides keys = {"mesh.cells=[15, 5]", "time.max_steps=20"};
  const auto viscous = solve(example(
      "forward-step", keys + Overrides{"equation.name=navier-stokes", "equation.viscosity=0"}));
  CHECK(distance(*viscous, *solve(example("forward-step", keys))) == 0);
}

TEST_CASE("The viscous terms do not depend on how hexahedra are numbered", "[viscous]") {
  const auto total = [](int turn) {
    const auto file = turned_hexahedra(2, [=](int cell) { return turn * cell % 48; });
    const auto run = solve(case_from(R"toml(
      equation = {name = "navier-stokes", viscosity = "0.1*temperature"}
      boundary = {default.type = "no-slip", 1.type = "far-field", 2.type = "wall"}
      initial = {density = "1 + x*y/3", velocity = ["z", "sin(3*x)", "x*y"], pressure = "2 + z"}
      time = {end = 1, step = 1e-4, max_steps = 5}
      monitor.integrals.a = "dissipation * (1 + x + 2*y + 3*z)")toml",
                                     {"mesh.file=" + file.string()}));
    check_guarantees(*run);
    return run->readings().integrals[0];
  };
  CHECK(total(7) == Approx(total(0)).epsilon(1e-11));
}

TEST_CASE("Monitors know the gradients of polynomial fields", "[viscous]") {
  const auto [name, expected] =
      GENERATE(table<std::string, double>({{"density_dz", 0.5},
                                           {"velocity_x_dy", 2},
                                           {"velocity_z_dx", 5},
                                           {"pressure_dx", 3},
                                           {"temperature_dx * density", 3},
                                           {"vorticity_x", -4},
                                           {"vorticity_y", -5},
                                           {"vorticity_z", -2},
                                           {"vorticity^2", 45},
                                           {"divergence", 3},
                                           {"viscosity / temperature", 0.1},
                                           {"dissipation / viscosity", 2 * 9 + 4 + 25 + 16 - 6}}));
  CAPTURE(name);
  const Simulation run(case_from(R"toml(
    equation = {name = "navier-stokes", viscosity = "0.1*temperature"}
    mesh = {lower = [0, 0, 0], upper = [1, 1, 1], cells = [2, 3, 2], mapping = ["x + y/2", "y - z/3", "z"]}
    initial = {density = "1 + z/2", velocity = ["3*x + 2*y", "4*z", "5*x"], pressure = "9 + 3*x"}
    boundary.default.type = "outflow"
    time.end = 0)toml",
                                 {"monitor.integrals.a=" + name}));
  CHECK(run.readings().integrals[0] == Approx(expected).epsilon(1e-10));
}

TEST_CASE("Every explicit step is stable where diffusion sets it", "[viscous]") {
  const std::string method =
      GENERATE("ssprk104", "ssprk93", "ssprk33", "rk4", "forward-euler", "adams-bashforth");
  const int degree = GENERATE(1, 2, 4, 7);
  CAPTURE(method, degree);
  const Overrides keys = {"time={end=1, max_steps=150}",
                          "time.method=" + method,
                          set("space.degree", degree),
                          "equation.viscosity=100",
                          "space.shock_capturing=none",
                          "boundary.default.type=no-slip",
                          "initial.velocity=[0.01*sin(1e3*x*y), 0.01*cos(1e3*(x + y))]",
                          "initial.density=1",
                          "monitor.integrals.energy=velocity_x^2 + velocity_y^2"};
  const double before = Simulation(case_from(vortex, keys)).readings().integrals[0];
  const auto run = solve(case_from(vortex, keys));
  CHECK(run->readings().integrals[0] < 0.5 * before);
  CHECK(run->statistics().retried_steps == 0);
  CHECK(run->statistics().counts.scaled_cells == 0);

  // A fixed step that is twice as long is not.
  const auto longer =
      solve(case_from(vortex, keys + Overrides{set("time.step", 2 * run->usual_step())}));
  CHECK(longer->statistics().counts.scaled_cells > 0);
}

}  // namespace corral::test
