#pragma once
// The LO scheme: first-order finite volumes on cell means, with Rusanov's flux.

#include "kernels/portable/reduction.hpp"
#include "kernels/space/mean_mesh.hpp"

namespace corral {

struct LargestRate {
  double rate = 0;
  CORRAL_INLINE void join(const LargestRate& other) { rate = max(other.rate, rate); }
};

template <class Equation>
struct LowOrderKernels {
  using State = StateOf<Equation, double>;

  Equation equation;
  MeanMesh mesh;
  Array<State> means;
  Array<State> fluxes;     ///< Out of each face's first cell.
  Array<double> speeds;    ///< Of each face, times its size.
  Array<State> transport;  ///< The fluxes, integrated over time.

  CORRAL_INLINE State beyond(int boundary_face, const State& u,
                             const Normal<double, Equation::dim>& normal) const {
    const BoundaryKind kind = mesh.boundary.faces(boundary_face).kind;
    if (kind == BoundaryKind::state) return mesh.boundary.template mean_state<State>(boundary_face);
    if (kind == BoundaryKind::outflow) return u;
    return equation.wall_state(u, (1 / normal.length) * normal.vector);
  }

  CORRAL_INLINE void find_flux(int face) const {
    const FaceCells cells = mesh.graph.faces(face);
    const auto normal =
        Normal<double, Equation::dim>::along(mesh.template normal<Equation::dim>(face));
    const State u = means(cells.first);
    PointOf<Equation, double> left;
    PointOf<Equation, double> right;
    equation.fill(left, u);
    equation.fill(right,
                  cells.second >= 0 ? means(cells.second) : beyond(-1 - cells.second, u, normal));
    fluxes(face) = RusanovFlux{}(equation, left, right, normal);
    speeds(face) = equation.wave_speed(left, right, normal);
  }

  /// While step * rate <= 1, the new mean is a convex combination of the old one and of averages
  /// of Riemann solutions (Guermond and Popov, 2016), and so stays in the domain.
  CORRAL_INLINE LargestRate rate(int cell) const {
    double sum = 0;
    mesh.graph.for_each_link(cell, [&](Link link) {
      if (link.face() < mesh.mesh_faces) sum += speeds(link.face());
    });
    return {sum / mesh.graph.volumes(cell)};
  }

  CORRAL_INLINE void update(int cell, double step) const {
    State outflow = State::filled(0);
    mesh.graph.for_each_link(cell, [&](Link link) {
      if (link.face() >= mesh.mesh_faces) return;
      outflow += link.sign() * fluxes(link.face());
      if (link.is_first()) transport(link.face()) += step * fluxes(link.face());
    });
    means(cell) -= (step / mesh.graph.volumes(cell)) * outflow;
  }
};

template <class Equation>
class LowOrderScheme {
 public:
  using State = StateOf<Equation, double>;

  /// Beyond this, the step is taken to be a mistake.
  static constexpr int max_substeps = 1000000;

  LowOrderScheme(const Equation& equation, const MeanMesh& mesh)
      : kernels_{equation,
                 mesh,
                 Array<State>("corral::low_order::means", mesh.graph.cell_count()),
                 Array<State>("corral::low_order::fluxes", mesh.mesh_faces),
                 Array<double>("corral::low_order::speeds", mesh.mesh_faces),
                 Array<State>("corral::low_order::transport", mesh.graph.face_count())},
        largest_("corral::low_order::rate", mesh.graph.cell_count()) {}

  const Array<State>& means() const { return kernels_.means; }
  const Array<State>& transport() const { return kernels_.transport; }

  /// One forward-Euler step. Returns whether its result is in the domain: past the CFL limit it
  /// need not be.
  bool step_once(Batched<double> start, double duration, const typename Equation::Set& domain) {
    reset(start);
    find_fluxes();
    update(duration);
    const auto kernels = kernels_;
    const auto is_outside = KOKKOS_LAMBDA(int cell) {
      const State& u = kernels.means(cell);
      return !is_physical<Equation>(u) || !contains(domain, u, start.get<State>(cell, 0));
    };
    return count_if("corral::low_order::check", cell_count(), is_outside) == 0;
  }

  /// As many forward-Euler steps as it takes to stay in the domain. Returns their number, or 0 if
  /// that would exceed `max_substeps`.
  int subcycle(Batched<double> start, double duration) {
    reset(start);
    const auto kernels = kernels_;
    const auto rate = KOKKOS_LAMBDA(int cell) { return kernels.rate(cell); };
    for (int substeps = 1;; ++substeps) {
      find_fluxes();
      const double needed = std::ceil(duration * largest_(cell_count(), rate).rate);
      if (!(substeps + needed <= max_substeps)) return 0;
      const double step = duration / max(needed, 1.0);
      update(step);
      if (needed <= 1) return substeps;
      duration -= step;
    }
  }

  // Public because CUDA allows no lambda in a private function.

  void reset(Batched<double> start) const {
    const auto means = kernels_.means;
    launch(
        "corral::low_order::reset", cell_count(),
        KOKKOS_LAMBDA(int cell) { means(cell) = start.get<State>(cell, 0); });
    fill(kernels_.transport, State::filled(0));
  }

  void find_fluxes() const {
    const auto kernels = kernels_;
    launch(
        "corral::low_order::fluxes", kernels.mesh.mesh_faces,
        KOKKOS_LAMBDA(int face) { kernels.find_flux(face); });
  }

  void update(double step) const {
    const auto kernels = kernels_;
    launch(
        "corral::low_order::update", cell_count(),
        KOKKOS_LAMBDA(int cell) { kernels.update(cell, step); });
  }

 private:
  int cell_count() const { return kernels_.mesh.graph.cell_count(); }

  LowOrderKernels<Equation> kernels_;
  OrderedReduction<LargestRate> largest_;
};

}  // namespace corral
