#include "kernels/portable/launch.hpp"
#include "src/implicit/gmres.hpp"
#include "tests/support/catch.hpp"

namespace corral::test {
namespace {

constexpr int size = 4096;

/// Upwind differences on a ring, with a diagonal that takes five values.
struct Problem {
  double coupling;
  VectorSpace space{size};
  Vector right = space.allocate("corral::test::right", 1)[0];
  Vector solution = space.allocate("corral::test::solution", 1)[0];

  CORRAL_INLINE static double diagonal(int i) { return 1 + 3 * (i % 5); }

  static void divide_by_diagonal(const double* from, Vector to) {
    launch(
        "divide", size, KOKKOS_LAMBDA(int i) { to[i] = from[i] / diagonal(i); });
  }

  void multiply(const double* from, Vector to) const {
    const double weight = coupling;
    launch(
        "multiply", size, KOKKOS_LAMBDA(int i) {
          to[i] = diagonal(i) * from[i] + weight * (from[i] - from[(i + 1) % size]);
        });
  }

  Gmres::Result solve(int restart, double tolerance, int iterations,
                      const Gmres::Operator& preconditioner = {}) {
    std::vector<double> values(size);
    for (int i = 0; i < size; ++i) values[i] = std::sin(1.0 * i * i);
    copy_to_device(right, values.data(), size * sizeof(double));
    return Gmres(space, restart, preconditioner != nullptr)
        .solve([&](Vector from, Vector to) { multiply(from, to); }, preconditioner, right,
               tolerance, iterations, solution);
  }

  double true_reduction() {
    Vector rest = space.allocate("corral::test::rest", 1)[0];
    multiply(solution, rest);
    space.add(right, {1}, -1, rest);
    return space.norm(rest) / space.norm(right);
  }
};

}  // namespace

TEST_CASE("GMRES needs an iteration for each distinct eigenvalue", "[gmres]") {
  Problem problem{0};
  CHECK(problem.solve(16, 1e-5, 100).iterations == 5);
  CHECK(problem.true_reduction() < 1e-10);
  CHECK(problem.solve(16, 1e-5, 100, Problem::divide_by_diagonal).iterations == 1);
  CHECK(problem.true_reduction() < 1e-10);
}

TEST_CASE("GMRES reaches its tolerance over restarts, and reports where it stopped", "[gmres]") {
  const int restart = GENERATE(1, 4, 63);
  Problem problem{20};
  problem.solve(restart, 1e-12, 1000);
  CHECK(problem.true_reduction() <= 1.01e-12);
  const Gmres::Result early = problem.solve(restart, 1e-12, 7);
  CHECK(early.iterations == 7);
  CHECK(std::abs(early.reduction / problem.true_reduction() - 1) < 1e-6);
}

}  // namespace corral::test
