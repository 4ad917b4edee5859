// Seeded random cases. CORRAL_SWEEP=FIRST:COUNT chooses others than the everyday ones.

#include <fmt/format.h>

#include "tests/support/catch.hpp"
#include "tests/support/random_text.hpp"
#include "tests/support/runs.hpp"

namespace corral::test {
namespace {

class RandomCase : public RandomText {
 public:
  RandomCase(unsigned seed, bool is_solid, bool is_viscous = false)
      : RandomText(seed), is_viscous_(is_viscous) {
    equation_ = pick({"euler", "euler", "euler", "shallow-water", "shallow-water", "advection",
                      "burgers", "kpp"});
    dim_ = 1 + random_.below(2);
    if (is_solid) {
      equation_ = pick({"euler", "euler", "euler", "advection", "burgers"});
      dim_ = 3;
    }
    if (is_viscous) equation_ = "euler";
    add("equation.name = '{}'", is_viscous ? "navier-stokes" : equation_);
    if (equation_ == "euler") add("equation.gamma = {}", random_.uniform(1.1, 3));
    if (equation_ == "advection")
      add("equation.velocity = {}", per_axis([&] { return random_.uniform(-1, 1); }));
    add_mesh();
    add_state();
    add_method();
    if (random_.chance(0.4)) add_forcing();
    if (is_viscous) add_viscosity();
  }

  std::optional<Bounds> bounds;  ///< The range of the data, for a scalar law.

 private:
  void add_mesh() {
    add_unit_box(
        [&] { return dim_ == 3 ? 2 + random_.below(2) : 3 + random_.below(dim_ == 1 ? 30 : 3); });
    if (dim_ == 3 && random_.chance(0.5)) {
      add("mesh.mapping = ['x + 0.03*sin(2*pi*y)', 'y + 0.03*sin(2*pi*z)*cos(2*pi*x)', 'z + "
          "0.03*sin(2*pi*(x + y))']");
    } else if (dim_ < 3 && random_.chance(0.3)) {
      add(dim_ == 1 ? "mesh.mapping = 'x + 0.1*sin(2*pi*x)'"
                    : "mesh.mapping = ['x + 0.03*sin(2*pi*y)', 'y + 0.03*sin(2*pi*x)']");
    }
    const bool has_no_slip = is_viscous_ && random_.chance(0.5);
    add("boundary.default.type = '{}'",
        has_no_slip ? "no-slip" : pick({"periodic", "wall", "outflow", "state"}));
  }

  /// The first region has a Reynolds number from 0.1 to 1e9, and the others any.
  void add_viscosity() {
    const double temperature = sound_ * sound_;
    const double mu = 1e-4 * random_.magnitude(5) * pressure_ / sound_;
    add("equation.viscosity = '{}*(temperature/{})^{}'", mu, temperature,
        pick({"0", "0.5", "0.76"}));
    add("equation.prandtl = {}", random_.magnitude(1));
    if (text.find("'no-slip'") == std::string::npos) return;
    if (random_.chance(0.5))
      add("boundary.default.temperature = {}", temperature * random_.magnitude(2));
    if (dim_ == 1 || text.find("mapping") != std::string::npos) return;
    add("boundary.top = {{type = 'no-slip', velocity = [{}, 0{}]}}",
        sound_ * random_.uniform(-10, 10), dim_ == 3 ? ", 0" : "");
  }

  /// Three regions, whose positive values lie anywhere in twelve orders of magnitude.
  void add_state() {
    const double edge = random_.uniform(0.2, 0.8);
    const auto formula = [&](const std::array<double, 3>& values) {
      return fmt::format("'x < {} ? {} : {} > 0.85 ? {} : {}'", edge, values[0],
                         std::array{"x", "x*y + 0.4", "x*y + 0.7*z"}.at(dim_ - 1), values[1],
                         values[2]);
    };
    std::array<double, 3> first{};
    std::array<double, 3> pressure{};
    std::array<double, 3> sound{};
    for (int i = 0; i < 3; ++i) {
      first.at(i) = random_.magnitude(6);
      pressure.at(i) = random_.magnitude(6);
      sound.at(i) =
          std::sqrt(equation_ == "euler" ? pressure.at(i) / first.at(i) : 10 * first.at(i));
    }
    pressure_ = pressure[0];
    sound_ = sound[0];
    const auto velocity = [&] {
      std::array<double, 3> values = sound;
      for (double& value : values) value *= random_.uniform(-10, 10);
      return formula(values);
    };
    if (equation_ == "euler") {
      add("initial = {{density = {}, velocity = {}, pressure = {}}}", formula(first),
          per_axis(velocity), formula(pressure));
    } else if (equation_ == "shallow-water") {
      if (random_.chance(0.5)) first.at(1 + random_.below(2)) = 0;
      add("initial = {{height = {}, velocity = {}}}", formula(first), per_axis(velocity));
    } else {
      for (double& value : first)
        value = (equation_ == "kpp" ? 10 : value) * random_.uniform(-1, 1);
      const auto [lowest, highest] = std::minmax_element(first.begin(), first.end());
      bounds = Bounds{*lowest, *highest};
      add("initial.u = {}", formula(first));
    }
  }

  void add_method() {
    const std::string space =
        is_viscous_ ? "dgsem" : pick({"dgsem", "dgsem", dim_ == 3 ? "dgsem" : "dg", "fv"});
    const bool is_implicit = random_.chance(0.5);
    const std::string time =
        is_implicit ? pick({"backward-euler", "dirk22", "dirk33", "adams-moulton", "dg", "esdirk43",
                            "steady"})
                    : pick({"forward-euler", "ssprk22", "ssprk33", "rk4", "carpenter-kennedy",
                            "adams-bashforth", "ssprk93", "ssprk104", "ssprk104"});
    const int most_degree = is_implicit && dim_ > 1 ? (is_viscous_ && dim_ == 3 ? 2 : 3)
                            : space == "dg"         ? 5
                                                    : 7;
    add("space.method = '{}'", space);
    add("space.degree = {}",
        space == "fv" ? random_.below(dim_ == 3 ? 1 : 3) : 1 + random_.below(most_degree));
    if (random_.chance(0.5))
      add("space.shock_capturing = '{}'", pick({"none", "none", "subcell", "muscl"}));
    if (random_.chance(0.5))
      add("space.face_flux = '{}'",
          random_.chance(0.5) ? riemann_flux_of(equation_) : pick({"rusanov", "hybrid"}));
    if (equation_ == "euler" && space == "dgsem" && random_.chance(0.4))
      add("space.volume_flux = '{}'", pick({"chandrashekar", "ranocha", "shima"}));
    add("time.method = '{}'", time);
    if (time == "dg") add("time.degree = {}", 1 + random_.below(dim_ == 1 ? 3 : 1));
    is_steady_ = time == "steady";
    if (is_implicit && (time != "esdirk43" || random_.chance(0.5)))
      add("time.cfl = {}", std::pow(10, random_.uniform(-0.5, 2)));
    add("time.end = 1e30");
    add("time.max_steps = {}", is_steady_ ? 8 : is_implicit ? 3 : 20);
    add("limiter.mode = '{}'",
        pick({"local", "local", "global", is_steady_ || is_viscous_ ? "local" : "low-order"}));
    add("limiter.low_order = '{}'", pick({"subcycled", "auto", "finite-volume",
                                          space == "dgsem" ? "graph-viscosity" : "linearised"}));
  }

  /// Boundaries by characteristics, sources and monitors, on the scales of the first region.
  void add_forcing() {
    const bool is_periodic = text.find("'periodic'") != std::string::npos;
    for (const std::string side : {"left", "right"}) {
      const std::string type =
          equation_ == "euler" ? pick({"far-field", "inlet", "outlet"}) : "far-field";
      if (is_periodic || random_.chance(0.3)) continue;
      add("boundary.{}.type = '{}'", side, type);
      const std::string pressure =
          fmt::format("'{}*(1.5 + sin({}*{}))'", pressure_ * random_.magnitude(2),
                      random_.chance(0.5) ? 10 * sound_ : 0, is_steady_ ? "x" : "t");
      if (type == "outlet") add("boundary.{}.pressure = {}", side, pressure);
      if (type == "inlet")
        add("boundary.{0}.total_pressure = {1}\nboundary.{0}.total_temperature = {2}", side,
            pressure, sound_ * sound_ * random_.magnitude(1));
    }
    if (!is_periodic) add("monitor.boundaries = ['left']");
    add("monitor.probes = [{}]", per_axis([&] { return random_.uniform(0.1, 0.9); }));
    add("monitor.integrals.size = 'abs({})'", bounds ? "u" : "velocity_x");

    const double rate = sound_ * random_.magnitude(2);
    if (equation_ == "euler" && random_.chance(0.5))
      add("source.gravity = {}", per_axis([&] { return sound_ * rate * random_.uniform(-1, 1); }));
    if (random_.chance(0.5)) return;
    // A scalar decays toward one of its bounds, and so keeps them.
    if (bounds)
      return add("source.conserved = ['{}*({} - u)']", random_.magnitude(2), bounds->lower);
    const std::string first = equation_ == "euler" ? "density" : "height";
    const std::string energy =
        equation_ == "euler" ? fmt::format(", '{}*pressure'", rate * random_.uniform(-3, 1)) : "";
    add("source.conserved = ['{0}*sin(9*x)*{1}', '-{0}*{1}*velocity_x'{2}{3}]", rate, first,
        std::array{"", ", 0", ", 0, 0"}.at(dim_ - 1), energy);
  }

  bool is_viscous_;
  std::string equation_;
  double pressure_ = 1;
  double sound_ = 1;
  bool is_steady_ = false;
};

void sweep(unsigned count, bool is_solid, bool is_viscous) {
  for (const unsigned seed : sweep_seeds(count)) {
    const RandomCase drawn(seed, is_solid, is_viscous);
    CAPTURE(seed);
    INFO(drawn.text);
    std::unique_ptr<Simulation> run;
    CHECK_NOTHROW(run = solve(case_from(drawn.text)));
    if (!run) continue;
    check_guarantees(*run, drawn.bounds);
  }
}

}  // namespace

TEST_CASE("Random cases all finish, admissible and conservative", "[sweep]") {
  sweep(500, false, false);
  sweep(100, true, false);
}

TEST_CASE("So do viscous ones, over ten orders of magnitude of viscosity", "[viscous-sweep]") {
  sweep(150, false, true);
  sweep(20, true, true);
}

TEST_CASE("Gas that enters through an outflow, next to a vacuum, stays bounded", "[sweep]") {
  const Overrides method =
      GENERATE(Overrides{}, first_order_subcells + Overrides{"space.face_flux=hllc"});
  check_guarantees(*solve(case_from(R"toml(
    equation = {name = "euler", gamma = 2.14724}
    mesh = {lower = [0, 0], upper = [1, 1], cells = [3, 4]}
    boundary.default.type = "outflow"
    space.degree = 2
    time = {end = 1e30, max_steps = 20}
    limiter.low_order = "graph-viscosity"
    [initial]
    density = "x < 0.734 ? 348.841 : x*y > 0.45 ? 2.79828e-5 : 208215"
    velocity = ["x < 0.734 ? 0.0103 : x*y > 0.45 ? -25.8777 : -0.476572",
                "x < 0.734 ? -0.0106 : x*y > 0.45 ? -38.2355 : 0.155981"]
    pressure = "x < 0.734 ? 0.00101638 : x*y > 0.45 ? 0.00246728 : 1046.85")toml",
                                    method)));
}

}  // namespace corral::test
