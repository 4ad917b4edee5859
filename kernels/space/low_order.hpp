#pragma once
// The LO scheme: first-order finite volumes on cell means, with Rusanov's flux.

#include "kernels/portable/reduction.hpp"
#include "kernels/space/mean_mesh.hpp"

namespace corral {

struct LargestRate {
  double rate = 0;
  CORRAL_INLINE void join(const LargestRate& other) { rate = max(other.rate, rate); }
};

/// `Model` is PlainMeans or WithEntropies.
template <class Model>
struct LowOrderKernels {
  using State = typename Model::State;
  using SchemeState = StateOf<typename Model::Base, double>;

  MeanMesh mesh;
  Array<State> means;
  Array<State> fluxes;     ///< Out of each face's first cell.
  Array<double> speeds;    ///< Of each face, times its size.
  Array<State> transport;  ///< The fluxes, integrated over time.
  Model model = {};
  typename Model::Set domain = {};
  Batched<double> start = {};

  CORRAL_INLINE State start_mean(int cell) const {
    return model.lift(start.get<SchemeState>(cell, 0));
  }
  CORRAL_INLINE SchemeState mean(int cell) const { return leading<SchemeState::size>(means(cell)); }

  CORRAL_INLINE SchemeState beyond(int boundary_face, const SchemeState& u,
                                   const Normal<double, Model::dim>& normal) const {
    const BoundaryKind kind = mesh.boundary.faces(boundary_face).kind;
    if (kind == BoundaryKind::outflow) return u;
    if (kind == BoundaryKind::wall)
      return model.base.wall_state(u, (1 / normal.length) * normal.vector);
    return mesh.boundary.template mean_state<SchemeState>(boundary_face);
  }

  CORRAL_INLINE void find_flux(int face) const {
    const FaceCells cells = mesh.graph.faces(face);
    const auto normal = Normal<double, Model::dim>::along(mesh.template normal<Model::dim>(face));
    const SchemeState left = mean(cells.first);
    const SchemeState right =
        cells.second >= 0 ? mean(cells.second) : beyond(-1 - cells.second, left, normal);
    fluxes(face) = model.low_order_flux(domain, left, right, normal, speeds(face));
  }

  CORRAL_INLINE bool is_outside(int cell) const {
    return !is_physical<typename Model::Base>(mean(cell)) ||
           !contains(domain, means(cell), start_mean(cell));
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

template <class Model>
class LowOrderScheme {
 public:
  using State = typename Model::State;

  /// Beyond this, the step is taken to be a mistake.
  static constexpr int max_substeps = 1000000;

  explicit LowOrderScheme(const MeanMesh& mesh)
      : kernels_{mesh, Array<State>("corral::low_order::means", mesh.graph.cell_count()),
                 Array<State>("corral::low_order::fluxes", mesh.mesh_faces),
                 Array<double>("corral::low_order::speeds", mesh.mesh_faces),
                 Array<State>("corral::low_order::transport", mesh.graph.face_count())},
        largest_("corral::low_order::rate", mesh.graph.cell_count()) {}

  const Array<State>& means() const { return kernels_.means; }
  const Array<State>& transport() const { return kernels_.transport; }

  /// Sets where the steps below begin.
  void prepare(const Model& model, const typename Model::Set& domain, Batched<double> start) {
    kernels_.model = model;
    kernels_.domain = domain;
    kernels_.start = start;
  }

  /// One forward-Euler step. Returns whether its result is in the domain: past the CFL limit it
  /// need not be.
  bool step_once(double duration) {
    reset();
    find_fluxes();
    update(duration);
    const auto kernels = kernels_;
    const auto is_outside = KOKKOS_LAMBDA(int cell) { return kernels.is_outside(cell); };
    return count_if("corral::low_order::check", cell_count(), is_outside) == 0;
  }

  /// As many forward-Euler steps as it takes to stay in the domain. Returns their number, or 0 if
  /// that would exceed `max_substeps`.
  int subcycle(double duration) {
    reset();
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

  void reset() const {
    const auto kernels = kernels_;
    launch(
        "corral::low_order::reset", cell_count(),
        KOKKOS_LAMBDA(int cell) { kernels.means(cell) = kernels.start_mean(cell); });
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

  LowOrderKernels<Model> kernels_;
  OrderedReduction<LargestRate> largest_;
};

}  // namespace corral
