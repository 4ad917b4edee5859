#pragma once

#include <cmath>

#include "kernels/means/low_order.hpp"
#include "kernels/physics/flops.hpp"
#include "kernels/portable/reduction.hpp"
#include "src/means/low_order.hpp"

namespace corral {

/// A round CFL number makes dt * rate a whole number n, but for round-off. Up to this far above n,
/// a step takes n full substeps and a tiny one. With n + 1 equal ones, its result would depend on
/// that round-off.
inline constexpr double whole_number_slack = 1e-9;

/// `Model` is PlainMeans or WithEntropies.
template <class Model>
class LowOrderSchemeOf final : public LowOrderScheme {
 public:
  using State = typename Model::State;

  LowOrderSchemeOf(const Model& model, const MeanMesh& mesh, const EntropyConstants& constants)
      : constants_(constants),
        kernels_{mesh,
                 Array<State>("corral::low_order::means", mesh.graph.rows_with_ghosts()),
                 Array<State>("corral::low_order::fluxes", mesh.mesh_faces),
                 Array<double>("corral::low_order::speeds", mesh.mesh_faces),
                 Array<State>("corral::low_order::integrated_flux", mesh.graph.face_count()),
                 model},
        iterate_("corral::low_order::iterate", mesh.graph.rows_with_ghosts()),
        largest_("corral::low_order::rate", mesh.graph.cell_count()) {}

  const LowOrderKernels<Model>& kernels() const { return kernels_; }
  const Model& model() const { return kernels_.model; }
  const Array<State>& means() const { return kernels_.means; }
  const Array<State>& integrated_flux() const { return kernels_.integrated_flux; }

  void begin(const Field& start, const Limits& limits) override {
    kernels_.model.adapt(limits, constants_);
    kernels_.admissible = kernels_.model.admissible_set(limits);
    kernels_.start = start.means.view();
    const auto kernels = kernels_;
    launch(
        "corral::low_order::reset", cell_count(),
        KOKKOS_LAMBDA(int cell) { kernels.means(cell) = kernels.start_mean(cell); });
    fill(kernels_.integrated_flux, State::filled(0));
  }

  bool step_once(double duration) override {
    find_fluxes(kernels_);
    update(duration);
    const auto kernels = kernels_;
    const auto is_outside = KOKKOS_LAMBDA(int cell) { return kernels.is_outside(cell); };
    return graph().total(count_if("corral::low_order::check", cell_count(), is_outside)) == 0;
  }

  int subcycle(double duration, int max_substeps) override {
    const auto kernels = kernels_;
    const auto rate = KOKKOS_LAMBDA(int cell) { return kernels.rate(cell); };
    for (int substeps = 1;; ++substeps) {
      find_fluxes(kernels_);
      declare_cost([&] {
        return cell_count() * Cost{1, 12} + kernels.mesh.mesh_faces * Cost{2, 16};
      });
      const double largest = graph().joined(largest_(cell_count(), rate)).rate;
      const double needed = std::ceil(duration * largest - whole_number_slack);
      if (!(substeps + needed <= max_substeps)) return 0;
      const double step = min(duration / max(needed, 1.0), 1 / largest);
      update(step);
      if (step == duration) return substeps;
      duration -= step;
    }
  }

  int relax(const Limits& limits, double tolerance, int max_steps, Batched<double> means) override {
    const auto kernels = kernels_;
    const auto step = KOKKOS_LAMBDA(int cell) { return kernels.relax(cell, limits); };
    int steps = 0;
    for (double change = HUGE_VAL; change > tolerance && steps < max_steps; ++steps) {
      find_fluxes(kernels_);
      change = graph().joined(largest_(cell_count(), step)).rate;
    }
    const int cells = cell_count();
    launch(
        "corral::low_order::means", padded(cells),
        KOKKOS_LAMBDA(int cell) { means.set(cell, 0, kernels.mean(unpadded(cell, cells))); });
    return steps;
  }

  void compute_rhs(const Iterate& iterate, Batched<double> rhs) const override {
    find_fluxes_of(iterate);
    const auto kernels = kernels_;
    const int cells = cell_count();
    launch(
        "corral::low_order::rates", padded(cells), KOKKOS_LAMBDA(int cell) {
          const State loss = kernels.divergence(unpadded(cell, cells), kernels.fluxes);
          rhs.set(cell, 0, -1 * leading<Model::Base::variables>(loss));
        });
  }

  void linearise(const Jacobian& jacobian) const override {
    find_fluxes_of(jacobian.at);
    auto kernels = kernels_;
    kernels.means = iterate_;
    launch(
        "corral::low_order::jacobian", cell_count(), KOKKOS_LAMBDA(int cell) {
          if (jacobian.is_stale(cell)) kernels.linearise(cell, jacobian);
        });
  }

  void add_fluxes_of(const Iterate& iterate, double duration) const override {
    find_fluxes_of(iterate);
    const auto kernels = kernels_;
    launch(
        "corral::low_order::add_fluxes", kernels.mesh.mesh_faces, KOKKOS_LAMBDA(int face) {
          kernels.integrated_flux(face) += duration * kernels.fluxes(face);
        });
  }

  /// The difference from the present flux carries entropy as an antidiffusive flux does.
  void take_integrated_flux(Batched<double> side_fluxes) const override {
    using SchemeState = typename LowOrderKernels<Model>::SchemeState;
    const auto kernels = kernels_;
    graph().exchange_sides(side_fluxes, SchemeState::size);
    if (State::size > SchemeState::size) graph().exchange(kernels.means);
    launch(
        "corral::low_order::take_transport", kernels.mesh.mesh_faces, KOKKOS_LAMBDA(int face) {
          const FaceCells cells = kernels.mesh.graph.faces(face);
          const SchemeState moved =
              side_fluxes.get<SchemeState>(cells.first, kernels.mesh.first_sides(face));
          State& integrated_flux = kernels.integrated_flux(face);
          integrated_flux += kernels.model.lift_flux(
              moved - leading<SchemeState::size>(integrated_flux), kernels.means(cells.first),
              kernels.means(cells.second < 0 ? cells.first : cells.second));
        });
  }

  bool finish(Tolerance tolerance) const override {
    const auto kernels = kernels_;
    const auto is_outside = KOKKOS_LAMBDA(int cell) { return kernels.finish(cell, tolerance); };
    return graph().total(count_if("corral::low_order::settle", cell_count(), is_outside)) == 0;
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
    kernels.mesh.graph.exchange(kernels.means);
    declare_cost([&] {
      const PhysicsFlops physics = count_physics(kernels.model.base);
      const double means = 1.0 * kernels.mesh.graph.cell_count() / kernels.mesh.mesh_faces;
      return kernels.mesh.mesh_faces * Cost{2 * physics.primitive + physics.flux(FluxKind::rusanov),
                                            (1 + means) * sizeof(State) + 8 * (Model::dim + 2)};
    });
    launch(
        "corral::low_order::fluxes", kernels.mesh.mesh_faces,
        KOKKOS_LAMBDA(int face) { kernels.find_flux(face); });
  }

  void update(double step) const {
    const auto kernels = kernels_;
    declare_cost([&] {
      return cell_count() * Cost{2 * State::size, 2 * sizeof(State) + 12} +
             kernels.mesh.mesh_faces * Cost{4 * State::size, 3 * sizeof(State) + 8};
    });
    launch(
        "corral::low_order::update", cell_count(),
        KOKKOS_LAMBDA(int cell) { kernels.update(cell, step); });
  }

 private:
  const CellGraph& graph() const { return kernels_.mesh.graph; }
  int cell_count() const { return graph().cell_count(); }

  EntropyConstants constants_;
  LowOrderKernels<Model> kernels_;
  Array<State> iterate_;  // Its own array, as the limiter still needs the means of the LO step.
  OrderedReduction<LargestRate> largest_;
};

}  // namespace corral
