#pragma once
// The LO scheme: first-order finite volumes on cell means, with Rusanov's flux.

#include "kernels/physics/flops.hpp"
#include "kernels/portable/reduction.hpp"
#include "kernels/space/iterate.hpp"
#include "kernels/space/mean_mesh.hpp"

namespace corral {

/// A round CFL makes step * rate a whole number n, but for round-off. Up to this far above n, a
/// step takes n full substeps and a tiny one, as n + 1 equal ones would give another result.
inline constexpr double whole_number_slack = 1e-9;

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
  Model model;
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
      if (mesh.graph.is_keeper(link)) transport(link.face()) += step * fluxes(link.face());
    });
    means(cell) -= (step / mesh.graph.volumes(cell)) * outflow;
  }

  /// The sum of what leaves a cell through its faces, over its volume.
  CORRAL_INLINE State divergence(int cell, const Array<State>& through) const {
    State outflow = State::filled(0);
    mesh.graph.for_each_link(cell, [&](Link link) {
      if (link.face() < mesh.mesh_faces) outflow += link.sign() * through(link.face());
    });
    return (1 / mesh.graph.volumes(cell)) * outflow;
  }

  /// Takes the mean from the transport, and returns whether it is outside the domain. A mean on a
  /// bound of a scalar passes it by the round-off of a solver, and is put back.
  CORRAL_INLINE bool settle(int cell, Tolerance tolerance) const {
    means(cell) = model.tidy(domain, start_mean(cell) - divergence(cell, transport), tolerance);
    return is_outside(cell);
  }
};

template <class Model>
class LowOrderScheme {
 public:
  using State = typename Model::State;

  LowOrderScheme(const Model& model, const MeanMesh& mesh)
      : kernels_{mesh,
                 Array<State>("corral::low_order::means", mesh.graph.rows_with_ghosts()),
                 Array<State>("corral::low_order::fluxes", mesh.mesh_faces),
                 Array<double>("corral::low_order::speeds", mesh.mesh_faces),
                 Array<State>("corral::low_order::transport", mesh.graph.face_count()),
                 model},
        iterate_("corral::low_order::iterate", mesh.graph.rows_with_ghosts()),
        largest_("corral::low_order::rate", mesh.graph.cell_count()) {}

  const Array<State>& means() const { return kernels_.means; }
  const Array<State>& transport() const { return kernels_.transport; }

  /// Sets where the steps below begin. Each needs a `reset` before it.
  void prepare(const Model& model, const typename Model::Set& domain, Batched<double> start) {
    kernels_.model = model;
    kernels_.domain = domain;
    kernels_.start = start;
  }

  /// One forward-Euler step. Returns whether its result is in the domain: past the CFL limit it
  /// need not be.
  bool step_once(double duration) {
    find_fluxes(kernels_);
    update(duration);
    const auto kernels = kernels_;
    const auto is_outside = KOKKOS_LAMBDA(int cell) { return kernels.is_outside(cell); };
    return graph().total(count_if("corral::low_order::check", cell_count(), is_outside)) == 0;
  }

  /// As many forward-Euler steps as it takes to stay in the domain. Returns their number, or 0 if
  /// that would exceed `max_substeps`.
  int subcycle(double duration, int max_substeps) {
    const auto kernels = kernels_;
    const auto rate = KOKKOS_LAMBDA(int cell) { return kernels.rate(cell); };
    for (int substeps = 1;; ++substeps) {
      find_fluxes(kernels_);
      const double largest = graph().joined(largest_(cell_count(), rate)).rate;
      const double needed = std::ceil(duration * largest - whole_number_slack);
      if (!(substeps + needed <= max_substeps)) return 0;
      const double step = min(duration / max(needed, 1.0), 1 / largest);
      update(step);
      if (step == duration) return substeps;
      duration -= step;
    }
  }

  /// du/dt of the means of an iterate.
  void find_rates(const Iterate& iterate, Batched<double> rates) const {
    find_fluxes_of(iterate);
    const auto kernels = kernels_;
    const int cells = cell_count();
    launch(
        "corral::low_order::rates", padded(cells), KOKKOS_LAMBDA(int cell) {
          const State loss = kernels.divergence(unpadded(cell, cells), kernels.fluxes);
          rates.set(cell, 0, -1 * leading<Model::Base::variables>(loss));
        });
  }

  // A step whose fluxes come from a solver: `add_fluxes_of` or `take_transport`, then `settle`.

  void add_fluxes_of(const Iterate& iterate, double duration) const {
    find_fluxes_of(iterate);
    const auto kernels = kernels_;
    launch(
        "corral::low_order::add_fluxes", kernels.mesh.mesh_faces,
        KOKKOS_LAMBDA(int face) { kernels.transport(face) += duration * kernels.fluxes(face); });
  }

  /// Replaces the transport by what has left each side of each cell. Entropy goes with the
  /// difference as it does with an antidiffusive flux.
  void take_transport(Batched<double> outflow) const {
    using SchemeState = typename LowOrderKernels<Model>::SchemeState;
    const auto kernels = kernels_;
    graph().share_sides(outflow, SchemeState::size);
    if (State::size > SchemeState::size) graph().share(kernels.means);
    launch(
        "corral::low_order::take_transport", kernels.mesh.mesh_faces, KOKKOS_LAMBDA(int face) {
          const FaceCells cells = kernels.mesh.graph.faces(face);
          const SchemeState moved =
              outflow.get<SchemeState>(cells.first, kernels.mesh.first_sides(face));
          State& transport = kernels.transport(face);
          transport += kernels.model.lift_flux(
              moved - leading<SchemeState::size>(transport), kernels.means(cells.first),
              kernels.means(cells.second < 0 ? cells.first : cells.second));
        });
  }

  /// Returns whether the result is in the domain.
  bool settle(Tolerance tolerance) const {
    const auto kernels = kernels_;
    const auto is_outside = KOKKOS_LAMBDA(int cell) { return kernels.settle(cell, tolerance); };
    return graph().total(count_if("corral::low_order::settle", cell_count(), is_outside)) == 0;
  }

  void reset() const {
    const auto kernels = kernels_;
    launch(
        "corral::low_order::reset", cell_count(),
        KOKKOS_LAMBDA(int cell) { kernels.means(cell) = kernels.start_mean(cell); });
    fill(kernels_.transport, State::filled(0));
  }

  // Public because CUDA allows no lambda in a private function.

  void find_fluxes_of(const Iterate& iterate) const {
    using Base = typename Model::Base;
    auto kernels = kernels_;
    kernels.means = iterate_;
    launch(
        "corral::low_order::load", cell_count(), KOKKOS_LAMBDA(int cell) {
          const auto u = iterate.get<StateOf<Base, double>>(cell, 0);
          kernels.means(cell) = kernels.model.lift(iterate.floored<Base>(cell, u));
        });
    find_fluxes(kernels);
  }

  static void find_fluxes(const LowOrderKernels<Model>& kernels) {
    kernels.mesh.graph.share(kernels.means);
    declare_cost([&] {
      const PhysicsFlops physics = count_physics(kernels.model.base);
      const double means = 1.0 * kernels.mesh.graph.cell_count() / kernels.mesh.mesh_faces;
      return kernels.mesh.mesh_faces * Cost{2 * physics.point + physics.flux(FluxKind::rusanov),
                                            (1 + means) * sizeof(State) + 8 * (Model::dim + 2)};
    });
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
  const CellGraph& graph() const { return kernels_.mesh.graph; }
  int cell_count() const { return graph().cell_count(); }

  LowOrderKernels<Model> kernels_;
  Array<State> iterate_;  // Its own array, as the limiter still needs the means of the LO step.
  OrderedReduction<LargestRate> largest_;
};

}  // namespace corral
