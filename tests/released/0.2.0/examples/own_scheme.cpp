// A little scheme of its own, with Corral's limiter alone.
//
// Two streams of gas part at Mach 2.7 and leave almost a vacuum (Einfeldt et al., 1991).
// Richtmyer's second-order scheme turns the pressure negative at once, as `own_scheme --unlimited`
// shows.

#include <corral/limiter.hpp>
#include <cstdio>

namespace {

using State = corral::Vec<double, 3>;
using Rows = Kokkos::View<double* [3]>;

constexpr int cells = 400;
constexpr double width = 1.0 / cells;
constexpr double end_time = 0.15;

KOKKOS_INLINE_FUNCTION double pressure(const State& u) {
  return 0.4 * (u[2] - 0.5 * u[1] * u[1] / u[0]);
}

KOKKOS_INLINE_FUNCTION double speed(const State& u) {
  return fabs(u[1] / u[0]) + sqrt(1.4 * pressure(u) / u[0]);
}

KOKKOS_INLINE_FUNCTION State flux(const State& u) {
  const double velocity = u[1] / u[0];
  return {{u[1], u[1] * velocity + pressure(u), (u[2] + pressure(u)) * velocity}};
}

/// Beyond each end lies a copy of the last cell.
KOKKOS_INLINE_FUNCTION State state(const Rows& u, int cell) {
  const int at = cell < 0 ? 0 : cell < cells ? cell : cells - 1;
  return {{u(at, 0), u(at, 1), u(at, 2)}};
}

/// Rusanov's, between cells face - 1 and face.
KOKKOS_INLINE_FUNCTION State low_flux(const Rows& u, int face) {
  const State left = state(u, face - 1);
  const State right = state(u, face);
  return 0.5 * (flux(left) + flux(right) - fmax(speed(left), speed(right)) * (right - left));
}

KOKKOS_INLINE_FUNCTION State high_flux(const Rows& u, int face, double step) {
  const State left = state(u, face - 1);
  const State right = state(u, face);
  return flux(0.5 * (left + right - step / width * (flux(right) - flux(left))));
}

}  // namespace

int solve(bool is_limited) {
  // The fluxes at the two ends are the same in both schemes, so the limiter needs only inner faces.
  const Kokkos::View<double*> volumes("volumes", cells);
  const Kokkos::View<int* [2]> face_cells("face_cells", cells - 1);
  Rows u("u", cells);
  Rows next("next", cells);
  const Rows antidiffusive("antidiffusive", cells - 1);
  Kokkos::parallel_for(
      cells, KOKKOS_LAMBDA(int cell) {
        volumes(cell) = width;
        u(cell, 0) = 1;
        u(cell, 1) = cell < cells / 2 ? -2 : 2;
        u(cell, 2) = 3;
        for (int end = 0; end < 2 && cell + 1 < cells; ++end) face_cells(cell, end) = cell + end;
      });

  corral::Limiter<3> limiter(volumes, face_cells);
  const auto has_mass = corral::at_least(
      1e-3, KOKKOS_LAMBDA(const State& w) { return w[0]; });
  const auto has_pressure = corral::at_least(
      1e-3, KOKKOS_LAMBDA(const State& w) { return pressure(w); });

  for (double left = end_time; left > 0;) {
    double fastest = 0;
    Kokkos::parallel_reduce(
        cells, KOKKOS_LAMBDA(int cell, double& most) { most = fmax(most, speed(state(u, cell))); },
        Kokkos::Max<double>(fastest));
    const double step = std::min(0.8 * width / fastest, left);
    left -= step;
    Kokkos::parallel_for(
        cells, KOKKOS_LAMBDA(int cell) {
          const State low = low_flux(u, cell + 1);
          const State high = high_flux(u, cell + 1, step);
          const State outflow =
              is_limited ? low - low_flux(u, cell) : high - high_flux(u, cell, step);
          for (int i = 0; i < 3; ++i) {
            next(cell, i) = u(cell, i) - step / width * outflow[i];
            if (cell + 1 < cells) antidiffusive(cell, i) = step * (low[i] - high[i]);
          }
        });
    if (is_limited) limiter.limit(next, antidiffusive, has_mass, has_pressure);
    std::swap(u, next);

    int broken = 0;
    Kokkos::parallel_reduce(
        cells,
        KOKKOS_LAMBDA(int cell, int& sum) {
          sum += u(cell, 0) > 0 && pressure(state(u, cell)) > 0 ? 0 : 1;
        },
        broken);
    if (broken == 0) continue;
    std::printf("crashed at t = %g: %d cells have no positive pressure\n", end_time - left, broken);
    return 1;
  }

  double mass = 0;
  Kokkos::parallel_reduce(
      cells, KOKKOS_LAMBDA(int cell, double& sum) { sum += width * u(cell, 0); }, mass);
  std::printf("finished with the mass %.12f; the exact solution has 0.4\n", mass);
  return 0;
}

int main(int argc, char** argv) try {
  const Kokkos::ScopeGuard kokkos(argc, argv);
  return solve(argc < 2 || std::string(argv[1]) != "--unlimited");
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
