// DGSEM maps its work onto teams on a GPU, and onto single items on a CPU. These tests run the
// mapping that this back end does not use, and compare it with the one that it does.

#include "kernels/physics/burgers.hpp"
#include "kernels/physics/euler.hpp"
#include "kernels/portable/reduction.hpp"
#include "src/means/operators.hpp"
#include "src/means/settings.hpp"
#include "src/space/dgsem/kernels.hpp"
#include "src/space/equation.hpp"
#include "src/space/point_kernels.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/runs.hpp"

namespace corral::test {
namespace {

constexpr Mapping other_mapping =
    native_mapping == Mapping::teams ? Mapping::items : Mapping::teams;

/// Wraps an equation, and gives it the DGSEM kernels of the other mapping.
template <class Physics, int Degree>
class Remapped final : public Equation {
 public:
  Remapped(std::shared_ptr<const Equation> other, const Physics& physics)
      : other_(std::move(other)), physics_(physics) {}

  std::unique_ptr<AnySchemeKernels> scheme_kernels(
      const SpaceSettings& /*settings*/) const override {
    return std::make_unique<DgsemKernelsOf<Physics, Degree, other_mapping>>(physics_);
  }

  int variables() const override { return other_->variables(); }
  Variables to_conserved(const Variables& w) const override { return other_->to_conserved(w); }
  Variables to_primitive(const Variables& u) const override { return other_->to_primitive(u); }
  Variables constrained(const Variables& u, bool all) const override {
    return other_->constrained(u, all);
  }
  bool is_physical(const Variables& u) const override { return other_->is_physical(u); }
  Variables flux(const Variables& u, Position n) const override { return other_->flux(u, n); }
  double signal_speed(const Variables& u) const override { return other_->signal_speed(u); }
  Variables scales(const Variables& size, double volume) const override {
    return other_->scales(size, volume);
  }
  RiemannSolution solve_riemann(const Variables& left, const Variables& right,
                                int axis) const override {
    return other_->solve_riemann(left, right, axis);
  }
  std::unique_ptr<PointKernels> point_kernels() const override { return other_->point_kernels(); }
  MeanOperatorSet mean_operators(const MeanMesh& mesh,
                                 const LimiterSettings& settings) const override {
    return other_->mean_operators(mesh, settings);
  }

 private:
  std::shared_ptr<const Equation> other_;
  Physics physics_;
};

/// Runs a case with both mappings, and returns the statistics of the other mapping.
template <int Degree, class Physics>
Statistics check_agreement(const Physics& physics, const std::string& name, Overrides overrides,
                           double tolerance, std::optional<Bounds> bounds = {}) {
  CAPTURE(name, overrides);
  overrides.push_back(set("space.degree", Degree));
  Case setup = example(name, overrides);
  setup.equation = std::make_shared<Remapped<Physics, Degree>>(setup.equation, physics);
  const auto remapped = solve(std::move(setup));
  const auto native = solve(example(name, overrides));
  check_guarantees(*remapped, bounds);
  double size = 0;
  for (const Node& node : nodes_of(*native)) {
    for (const double value : node.primitive) size = std::max(size, std::abs(value));
  }
  CHECK(distance(*remapped, *native) < tolerance * size);
  return remapped->statistics();
}

struct Sum {
  long total = 0;
  CORRAL_INLINE void join(const Sum& other) { total += other.total; }
};

}  // namespace

TEST_CASE("Both mappings of DGSEM give the same solution", "[teams]") {
  const auto gas = Euler<2>::with_gamma(1.4);
  const Overrides step = {"mesh.cells=[30,10]", "time.max_steps=12"};
  for (const Overrides& choices :
       std::vector<Overrides>{{},
                              first_order_subcells,
                              {"space.shock_capturing=subcell", "space.volume_flux=ranocha"},
                              {"time.method=rk4", "space.face_flux=hllc"},
                              {"time.method=adams-bashforth", "space.volume_flux=central"},
                              {"mesh.mapping=[x + 0.05*sin(4*y), y + 0.03*sin(3*x)]"},
                              {"mesh.shape=triangle", "source.conserved=[0.1*x, 0, -y, 1]"},
                              {"source.gravity=[0.1, -0.3]", "limiter.constraints=[entropy]"}}) {
    check_agreement<3>(gas, "forward-step", step + choices, 1e-11);
  }
  check_agreement<3>(gas, "forward-step",
                     {"mesh.cells=[15,5]", "time.max_steps=2", "time.method=dirk22", "time.cfl=0.2",
                      "solver.newton_tolerance=1e-11"},
                     1e-8);
  // At degree 2 the jumps at the faces count, and in 3D the sides have more points than the cell.
  check_agreement<2>(Euler<3>::with_gamma(1.4), "sedov-3d", {"constants.n=4", "time.max_steps=3"},
                     1e-10);
  check_agreement<1>(Burgers<1>{}, "burgers",
                     {"mesh.lower=[0]", "mesh.upper=[1]", "mesh.cells=[75]", "mesh.periodic=true",
                      "boundary={}", "initial.u=x < 0.5 ? sin(9*x) : -1"},
                     1e-11, Bounds{-1, 1});
}

TEST_CASE("Both mappings of DGSEM give the same solution where the limiter acts", "[teams]") {
  const Statistics run =
      check_agreement<3>(Euler<2>::with_gamma(1.4), "sedov",
                         {"constants.n=12", "time.cfl=1.5", "time.max_steps=3"}, 1e-9);
  CHECK(run.counts.limited_cells > 0);
  CHECK(run.counts.scaled_cells > 0);
}

TEST_CASE("A reduction by teams takes every item once", "[teams]") {
  const OrderedReduction<Sum, Mapping::teams> sum("corral::test", 300000);
  for (const int count : {0, 1, 2, 255, 256, 257, 65536, 70000, 300000}) {
    CHECK(sum(
              count, KOKKOS_LAMBDA(int i) { return Sum{i + 1L}; })
              .total == count * (count + 1L) / 2);
    if (count == 0) continue;
    Sum on_host;
    copy_to_host(&on_host,
                 sum.on_device(
                     count, KOKKOS_LAMBDA(int /*i*/) { return Sum{1}; }),
                 sizeof on_host);
    CHECK(on_host.total == count);
  }
}

}  // namespace corral::test
