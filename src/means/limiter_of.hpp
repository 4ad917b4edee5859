#pragma once

#include <algorithm>

#include "kernels/limiter/iterative_limiter.hpp"
#include "kernels/means/antidiffusion.hpp"
#include "src/means/limiter.hpp"
#include "src/means/low_order_of.hpp"
#include "src/means/settings.hpp"

namespace corral {

/// The round-off of a mean, relative to its variable's scale: a few units for each face and each
/// stage of a step.
inline constexpr double round_off_of_means = 32 * epsilon;

/// A source counts as cut if the limiter withholds this fraction of it. The passes stop short of
/// all of a flux by far less.
inline constexpr double least_cut = 0.01;

/// The LO scheme must outlive it.
template <class Model>
class MeanLimiterOf final : public MeanLimiter {
 public:
  using Equation = typename Model::Base;
  using State = typename Model::State;

  MeanLimiterOf(const LowOrderSchemeOf<Model>& low_order, const MeanMesh& mesh,
                const LimiterSettings& settings)
      : low_order_(low_order),
        mesh_(mesh),
        mode_(settings.mode),
        limiter_(mesh.graph, {settings.mode == LimiterMode::local, settings.beta,
                              settings.max_iterations, settings.tolerance}),
        low_means_("corral::limiter::low", mesh.graph.rows_with_ghosts()),
        antidiffusive_("corral::limiter::antidiffusive", mesh.graph.face_count()),
        marks_("corral::limiter::marks", padded(mesh.graph.cell_count())) {}

  void set_scales(const Variables& scales) override {
    // Entropy budgets are measured like the first variable.
    State all = State::filled(scales[0]);
    std::copy_n(scales.begin(), Equation::variables, all.items);
    double round_off = round_off_of_means;
    for (double& scale : all.items) {
      if (std::isnormal(scale)) continue;
      scale = 1;
      round_off = 0;
    }
    limiter_.set_scales(all, round_off);
  }

  void take_means(const Field& start, const Field& stage) const override {
    mesh_.graph.exchange_sides(stage.integrated_flux.view(), Equation::variables);
    launch("corral::limiter::high_means", padded(mesh_.graph.cell_count()),
           HighMeanKernel<Equation::variables>{mesh_, start.means.view(), view_of(stage)});
  }

  Array<bool> limit(const Field& start, const Field& stage, double fraction, const Limits& limits,
                    LimiterCounts& counts) override {
    const Region region("corral::limiter");
    const Model& model = low_order_.model();
    const Antidiffusion<Model> link{model,
                                    mesh_,
                                    start.means.view(),
                                    low_order_.means(),
                                    low_order_.integrated_flux(),
                                    fraction,
                                    view_of(stage)};
    gather(link, model.admissible_set(limits));
    const IterationCounts done =
        limiter_.limit(model.admissible_set(limits), low_means_, antidiffusive_);
    apply(link, model.base.admissible_set(limits));
    counts.limited_stages += done.cells > 0 ? 1 : 0;
    counts.limited_cells += done.cells;
    counts.passes += done.passes;
    if (mesh_.has_source()) counts.cut_sources += count_cut_sources(limits);
    return marks_;
  }

  // Public because CUDA allows no lambda in a private function.

  /// Forms the limiter's input: the LO means and the antidiffusive fluxes. In the mode `low_order`
  /// the fluxes of faces stay zero, so that only a source is added to the LO scheme.
  void gather(const Antidiffusion<Model>& link,
              const typename Model::AdmissibleSet& admissible) const {
    const auto means = low_means_;
    const auto fluxes = antidiffusive_;
    const bool has_source = mesh_.has_source();
    declare_cost([&] {
      return mesh_.graph.cell_count() * Cost{3.0 * Model::variables, 3.0 * sizeof(State)};
    });
    launch(
        "corral::limiter::low_means", mesh_.graph.cell_count(), KOKKOS_LAMBDA(int cell) {
          means(cell) = link.low_mean(cell);
          if (has_source)
            fluxes(link.mesh.mesh_faces + cell) = link.take_source(cell, admissible, means(cell));
        });
    if (mode_ == LimiterMode::low_order) return;
    mesh_.graph.exchange_sides(link.stage.integrated_flux, Equation::variables);
    if (Model::variables > Equation::variables) mesh_.graph.exchange(means);
    declare_cost([&] {
      return mesh_.mesh_faces * Cost{2.0 * Model::variables, 3.0 * sizeof(State)};
    });
    launch(
        "corral::limiter::fluxes", mesh_.mesh_faces,
        KOKKOS_LAMBDA(int face) { fluxes(face) = link.flux(face, means); });
  }

  void apply(const Antidiffusion<Model>& link,
             const typename Equation::AdmissibleSet& admissible) const {
    const auto marks = marks_;
    const auto limited = limiter_.result();
    // In a cell that it leaves alone, it reads only whether the faces are open.
    declare_cost([&] {
      return Cost{0, 5.0 * mesh_.graph.cell_count() + 9.0 * mesh_.graph.face_count()};
    });
    launch(
        "corral::limiter::apply", padded(mesh_.graph.cell_count()),
        KOKKOS_LAMBDA(int cell) { marks(cell) = link.apply(cell, admissible, limited); });
  }

  long count_cut_sources(const Limits& limits) const {
    const bool may_vanish = !Equation::is_scalar && is_defined_at_zero<Equation>();
    const double film = may_vanish ? film_fraction * limits.upper[0] : -largest_double;
    const auto limited = limiter_.result();
    const int first = mesh_.mesh_faces;
    const auto is_cut = KOKKOS_LAMBDA(int cell) {
      const int face = first + cell;
      return limited.open(face) && 1 - limited.accepted(face) > least_cut &&
             !is_zero(limited.antidiffusive(face)) && limited.low(cell)[0] > film;
    };
    return mesh_.graph.total(
        count_if("corral::limiter::cut_sources", mesh_.graph.cell_count(), is_cut));
  }

 private:
  const LowOrderSchemeOf<Model>& low_order_;
  MeanMesh mesh_;
  LimiterMode mode_;
  IterativeLimiter<Model::variables> limiter_;
  Array<State> low_means_;
  Array<State> antidiffusive_;
  Array<bool> marks_;
};

}  // namespace corral
