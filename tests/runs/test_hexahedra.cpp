// The schemes in three dimensions.

#include <fmt/format.h>

#include "tests/support/catch.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/runs.hpp"

namespace corral::test {
namespace {

const std::string gas = R"toml(
equation.name = "euler"
boundary.default.type = "wall"
time.end = 1
[initial]
density = "1 + 0.2*sin(2*pi*(x + y - z))"
velocity = ["0.3*cos(2*pi*z)", "0.2*sin(2*pi*x)", "0.4*sin(2*pi*y)"]
pressure = "1 + 0.2*cos(2*pi*(x - z))"
)toml";

const Overrides periodic = {"boundary.1={type='periodic', partner='2'}",
                            "boundary.3={type='periodic', partner='4'}",
                            "boundary.5={type='periodic', partner='6'}"};

std::string turned(int order, int first) {
  return "mesh.file=" + turned_hexahedra(order, [=](int cell) {
                          return first < 0 ? 0 : (first + 7 * cell) % 48;
                        }).string();
}

std::string tetrahedra() {
  return "mesh.file=" + gmsh_file("SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1};",
                                  "-3 -clmin 1 -order 3")
                            .string();
}

const std::string bent =
    "mesh.mapping=['x + 0.05*sin(3*y)*cos(2*z)', 'y + 0.05*sin(3*z + x)', 'z + 0.1*x*y^2']";

/// The largest difference of a variable between the nodes of one element that lie in one place.
double distance_by_place(const Simulation& a, const Simulation& b) {
  std::multimap<std::int64_t, Node> others;
  for (const Node& node : nodes_of(b)) others.emplace(b.mesh().tags[node.cell], node);
  double largest = 0;
  for (const Node& node : nodes_of(a)) {
    const auto [first, last] = others.equal_range(a.mesh().tags[node.cell]);
    const auto twin = std::find_if(first, last, [&](const auto& other) {
      return length(other.second.position - node.position) < 1e-12;
    });
    if (twin == last) return HUGE_VAL;
    for (int i = 0; i < max_variables; ++i)
      largest = std::max(largest, std::abs(node.conserved.at(i) - twin->second.conserved.at(i)));
  }
  return largest;
}

double total_entropy(const Simulation& simulation) {
  long double sum = 0;
  for (const Node& node : nodes_of(simulation)) {
    const Variables& w = node.primitive;
    sum += node.weight * w[0] * std::log(w[4] / std::pow(w[0], 1.4));
  }
  return static_cast<double>(sum);
}

/// A blast and a shear layer between walls, in the plane of the axes `u` and `v` of a mesh.
std::string plane_case(int dim, int u, int v, double thickness) {
  const auto list = [&](const std::string& first, const std::string& second,
                        const std::string& across) {
    std::vector<std::string> entries(dim, across);
    entries[u] = first;
    entries[v] = second;
    return fmt::format("[{}]", fmt::join(entries, ", "));
  };
  const auto formula = [&](const char* text) {
    return fmt::format(fmt::runtime(text), axis_names.at(u), axis_names.at(v));
  };
  return fmt::format(
      "equation.name = 'euler'\nboundary.default.type = "
      "'wall'\nsource.gravity = {}\n"
      "mesh = {{lower = {}, upper = {}, cells = {}, mapping = {}}}\n"
      "initial = {{density = {}, velocity = {}, pressure = {}}}\n"
      "time = {{end = 1, max_steps = 4, step = 0.002}}",
      list("0.3", "-1", "0"), list("0", "0", "0"), list("1", "1", fmt::format("{}", thickness)),
      list("7", "5", "2"),
      list(formula("'{0} + 0.1*{1}^2'"), formula("'{1} + 0.1*{0}*{1}'"),
           fmt::format("'{}'", axis_names.at(3 - u - v))),
      formula("'{1} < 0.33 ? 2 : 1'"),
      list(formula("'{1} < 0.33 ? 0.5 : -0.5'"), formula("'0.2*sin(6*{0})'"), "0"),
      formula("'({0} - 0.5)^2 + ({1} - 0.6)^2 < 0.05 ? 50 : 0.1'"));
}

}  // namespace

TEST_CASE("A free stream stays uniform on curved, unstructured hexahedra", "[hexahedra]") {
  std::vector<Overrides> schemes = {{"space.method=fv"}, {"limiter.mode=low-order"}};
  for (const int degree : built_degrees()) schemes.push_back({set("space.degree", degree)});
  for (const Overrides& scheme : schemes) {
    CAPTURE(scheme);
    const Overrides keys =
        scheme + Overrides{tetrahedra(), bent, "boundary.default.type=far-field",
                           "time.max_steps=2",
                           "initial={density=1, velocity=[0.5, -0.3, 0.8], pressure=1}"};
    CHECK(distance(*solve(case_from(gas, keys)), Simulation(case_from(gas, keys))) < 1e-12);
  }
}

TEST_CASE("DGSEM has the order p + 1 on curved, unstructured hexahedra", "[hexahedra]") {
  const bool is_gas = GENERATE(false, true);
  const int degree = GENERATE(2, 3);
  const std::string wave =
      is_gas ? "density='1 + 0.2*sin(2*(x + y + z - t))', velocity=[0.5, -0.3, 0.8], pressure=1"
             : "u='sin(2*(x + y + z - t))'";
  // The error takes the time of a cell's crossing to settle, which sound makes dear on tetrahedra.
  const Overrides problem =
      is_gas ? Overrides{turned(3, 0)}
             : Overrides{tetrahedra(), "equation={name='advection', velocity=[0.5, -0.3, 0.8]}",
                         "limiter.stages=last"};
  const auto error = [&](int refinements) {
    const auto run = solve(case_from(
        gas,
        problem + Overrides{bent, set("mesh.refine", refinements), set("space.degree", degree),
                            fmt::format("initial={{{}}}", wave), fmt::format("exact={{{}}}", wave),
                            fmt::format("boundary.default={{type='state', {}}}", wave),
                            "time.end=0.3"}));
    check_conservation(*run);
    return run->errors()[0].l2;
  };
  const int coarse = is_gas && degree > 2 ? 0 : 1;
  CAPTURE(degree, is_gas);
  CHECK(std::log2(error(coarse) / error(coarse + 1)) > degree + 0.6);
}

TEST_CASE("On curved hexahedra, only dissipation changes the total entropy", "[hexahedra]") {
  const auto gain = [](const std::string& flux) {
    const Overrides keys = periodic + Overrides{turned(3, 0),
                                                "space.shock_capturing=none",
                                                "limiter.mode=off",
                                                "space.volume_flux=chandrashekar",
                                                "space.face_flux=" + flux,
                                                "time.step=2e-4",
                                                "time.max_steps=20"};
    const auto run = solve(case_from(gas, keys));
    check_conservation(*run);
    return total_entropy(*run) - total_entropy(Simulation(case_from(gas, keys)));
  };
  CHECK(std::abs(gain("chandrashekar")) < 1e-12);
  CHECK(gain("rusanov") > 1e-10);
}

TEST_CASE("No numbering of a hexahedron's nodes changes the solution", "[hexahedra]") {
  const Overrides blast = {
      "initial.pressure=(x - 0.4)^2 + (y - 0.55)^2 + (z - 0.3)^2 < 0.1 ? 30 : 0.1",
      "time.max_steps=2", "boundary.1={type='periodic', partner='2'}", "boundary.4.type=outflow",
      "source.gravity=[0.2, -1, 0.5]"};
  const auto check = [&](const Overrides& scheme, int step, double tolerance) {
    CAPTURE(scheme);
    const auto plain = solve(case_from(gas, blast + scheme + Overrides{turned(2, -1)}));
    check_guarantees(*plain);
    for (int first = 0; first < 48; first += step)
      CHECK(distance_by_place(
                *plain, *solve(case_from(gas, blast + scheme + Overrides{turned(2, first)}))) <
            tolerance);
  };
  check({}, 1, 1e-9);
  check(first_order_subcells + Overrides{"time.cfl=0.3"}, 16, 1e-9);
  check({"space.method=fv"}, 16, 1e-9);
  // At a strong blast, Newton's path sets the blending, and round-off can change that path.
  check({"initial.pressure=(x - 0.4)^2 + (y - 0.55)^2 + (z - 0.3)^2 < 0.1 ? 3 : 1",
         "time.method=dirk22", "time.cfl=0.2", "solver.newton_tolerance=1e-10", "space.degree=2"},
        16, 1e-8);
}

TEST_CASE("A plane problem gives the same along any axis of a box", "[hexahedra]") {
  const Overrides scheme = GENERATE(
      Overrides{}, Overrides{"space.degree=1"}, Overrides{"space.degree=4", "time.step=0.001"},
      first_order_subcells, Overrides{"space.method=fv", "space.degree=0"},
      Overrides{"time.method=dirk22", "space.degree=2", "time.step=0.001",
                "solver.newton_tolerance=1e-11"});
  const std::vector<Node> plane = nodes_of(*solve(case_from(plane_case(2, 0, 1, 0), scheme)));
  const int axis = GENERATE(0, 1, 2);
  const int u = axis == 0 ? 1 : 0;
  const int v = axis == 2 ? 1 : 2;
  CAPTURE(scheme, axis);
  const int per_cell = static_cast<int>(plane.size()) / 35;
  double largest = 0;
  for (const Node& node : nodes_of(
           *solve(case_from(plane_case(3, u, v, std::array{0.2, 1.0, 9.0}.at(axis)), scheme)))) {
    const int cell = axis == 0   ? node.cell / 2
                     : axis == 1 ? node.cell % 7 + node.cell / 14 * 7
                                 : node.cell % 35;
    const auto first = plane.begin() + cell * per_cell;
    const auto twin = std::find_if(first, first + per_cell, [&](const Node& other) {
      return length(other.position - Position{node.position[u], node.position[v]}) < 1e-12;
    });
    REQUIRE(twin != first + per_cell);
    const Variables& found = node.conserved;
    const Variables turned_back = {found[0], found.at(1 + u), found.at(1 + v), found[4],
                                   found.at(1 + axis)};
    for (int i = 0; i < max_variables; ++i)
      largest = std::max(largest, std::abs(turned_back.at(i) - twin->conserved.at(i)));
  }
  CHECK(largest < 1e-8);
}

TEST_CASE("An isothermal atmosphere stays at rest on hexahedra", "[hexahedra]") {
  const std::string mesh =
      GENERATE(turned(2, 0),
               std::string("mesh={lower=[0, 0, 0], upper=[1, 1, 1], cells=[2, 3, 2], mapping=['x + "
                           "y/4', 'y', 'z + x/2']}"),
               std::string("mesh={lower=[0, 0, 0], upper=[1, 1, 1], cells=[2, 3, 2]}"));
  const Overrides keys = {
      mesh, "source.gravity=[0.2, -0.5, -1]", "time.max_steps=5",
      "initial={density='exp(0.2*x - 0.5*y - z)', velocity=[0, 0, 0], temperature=1}"};
  CHECK(distance(*solve(case_from(gas, keys)), Simulation(case_from(gas, keys))) < 1e-12);
}

TEST_CASE("Sedov's shock is a sphere of the exact radius", "[hexahedra]") {
  const auto run = solve(example("sedov-3d", {"constants.n=10"}));
  check_guarantees(*run);
  // Where the density first reaches 2.5, along an axis, and along the diagonals of a side and of
  // the box.
  for (const Position along :
       {Position{0, 0, 1}, Position{1, 0, 0}, Position{0, 1, 1}, Position{1, 1, 1}}) {
    std::multimap<double, double> densities;
    for (const Node& node : nodes_of(*run)) {
      if (length(cross(node.position, along)) < 1e-12)
        densities.emplace(-length(node.position), node.primitive[0]);
    }
    const auto behind = std::find_if(densities.begin(), densities.end(),
                                     [](const auto& entry) { return entry.second > 2.5; });
    REQUIRE((behind != densities.end() && behind != densities.begin()));
    const auto ahead = std::prev(behind);
    const double radius = -ahead->first + (ahead->first - behind->first) * (2.5 - ahead->second) /
                                              (behind->second - ahead->second);
    CAPTURE(along.x, along.y, along.z);
    CHECK(std::abs(radius - 1) < 0.03);
  }
}

TEST_CASE("What has no form in 3D is refused by name", "[hexahedra]") {
  using Catch::Matchers::Contains;
  CHECK_THROWS_WITH(example("sedov-3d", {"space.method=dg"}),
                    Contains("modal DG has no form in 3D"));
  CHECK_THROWS_WITH(example("sedov-3d", {"space.method=fv", "space.degree=1"}),
                    Contains("highest degree of finite volumes is 0"));
  CHECK_THROWS_WITH(example("sedov-3d", {"equation.name=kpp"}),
                    Contains("\"kpp\" has no form in 3D"));
  CHECK_THROWS_WITH(example("sedov-3d", {"constants.z=1"}), Contains("z is a coordinate"));
  CHECK(example("sedov", {"constants.z=2", "initial.density=z"}).initial[0]({}, 0) == 2);
}

}  // namespace corral::test
