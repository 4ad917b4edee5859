#pragma once

#include <algorithm>

#include "kernels/limiter/iterative_limiter.hpp"
#include "kernels/physics/kruzhkov.hpp"
#include "kernels/physics/plain_means.hpp"
#include "kernels/space/antidiffusion.hpp"
#include "kernels/space/balance.hpp"
#include "kernels/space/low_order.hpp"
#include "src/space/mean_operators.hpp"

namespace corral {

template <int N>
Vec<double, N> to_state(const Variables& values) {
  Vec<double, N> state;
  std::copy_n(values.begin(), N, state.items);
  return state;
}

template <int N>
Variables to_variables(const Vec<double, N>& state) {
  Variables values = {};
  std::copy_n(state.items, N, values.begin());
  return values;
}

/// `Model` is PlainMeans or WithEntropies.
template <class Model>
class MeanOperatorsOf final : public MeanOperators {
 public:
  using Equation = typename Model::Base;
  using State = typename Model::State;

  MeanOperatorsOf(const Equation& equation, const MeanMesh& mesh, const LimiterSettings& settings)
      : model_{equation},
        mesh_(mesh),
        settings_(settings),
        low_order_(mesh),
        limiter_(mesh.graph, {settings.mode == LimiterMode::local, settings.beta,
                              settings.max_iterations, settings.tolerance}),
        low_means_("corral::limiter::low", mesh.graph.cell_count()),
        antidiffusive_("corral::limiter::antidiffusive", mesh.graph.face_count()),
        marks_("corral::limiter::marks", padded(mesh.graph.cell_count())),
        sum_("corral::balance", mesh.graph.cell_count() + mesh.boundary.face_count()) {}

  Balance balance(const Field& field) const override {
    const int cells = mesh_.graph.cell_count();
    const BalanceKernel<Equation> kernel{model_.base, mesh_, view_of(field), cells,
                                         mesh_.has_source()};
    const auto sums = sum_(cells + mesh_.boundary.face_count(), kernel);
    return {to_variables(sums.total), to_variables(sums.size), to_variables(sums.lost), sums.rate};
  }

  void set_scales(const Variables& scales) override {
    // What a model adds to the state is measured like the first variable.
    State all = State::filled(scales[0]);
    std::copy_n(scales.begin(), Equation::variables, all.items);
    limiter_.set_scales(all);
  }

  bool run_low_order(const Field& start, double duration, const Limits& limits,
                     LimiterCounts& counts) override {
    const Region region("corral::low_order");
    model_.adapt(limits, settings_.entropy_constants);
    low_order_.prepare(model_, model_.domain(limits), start.means.view());
    if (settings_.low_order == LowOrderKind::finite_volume) {
      if (low_order_.step_once(duration)) {
        ++counts.low_order_steps;
        return true;
      }
      ++counts.low_order_fallbacks;
    }
    const int substeps = low_order_.subcycle(duration);
    counts.low_order_steps += substeps;
    return substeps > 0;
  }

  Array<bool> limit(const Field& start, const Field& stage, double fraction, const Limits& limits,
                    LimiterCounts& counts) override {
    const Region region("corral::limiter");
    const Antidiffusion<Model> link{
        model_,   mesh_,         start.means.view(), low_order_.means(), low_order_.transport(),
        fraction, view_of(stage)};
    gather(link, model_.domain(limits));
    const IterationCounts done = limiter_.limit(model_.domain(limits), low_means_, antidiffusive_);
    apply(link, model_.base.domain(limits));
    counts.limited_stages += done.cells > 0 ? 1 : 0;
    counts.limited_cells += done.cells;
    counts.passes += done.passes;
    return marks_;
  }

  // Public because CUDA allows no lambda in a private function.

  /// In the mode `low_order`, a source is all that is added to the LO scheme.
  void gather(const Antidiffusion<Model>& link, const typename Model::Set& domain) const {
    const auto means = low_means_;
    const auto fluxes = antidiffusive_;
    const bool has_source = mesh_.has_source();
    launch(
        "corral::limiter::low_means", mesh_.graph.cell_count(), KOKKOS_LAMBDA(int cell) {
          means(cell) = link.low_mean(cell);
          if (has_source)
            fluxes(link.mesh.mesh_faces + cell) = link.take_source(cell, domain, means(cell));
        });
    if (settings_.mode == LimiterMode::low_order) return;
    launch(
        "corral::limiter::fluxes", mesh_.mesh_faces,
        KOKKOS_LAMBDA(int face) { fluxes(face) = link.flux(face, means); });
  }

  void apply(const Antidiffusion<Model>& link, const typename Equation::Set& domain) const {
    const auto marks = marks_;
    const auto limited = limiter_.result();
    launch(
        "corral::limiter::apply", padded(mesh_.graph.cell_count()),
        KOKKOS_LAMBDA(int cell) { marks(cell) = link.apply(cell, domain, limited); });
  }

 private:
  Model model_;
  MeanMesh mesh_;
  LimiterSettings settings_;
  LowOrderScheme<Model> low_order_;
  IterativeLimiter<Model::variables, typename Model::Set> limiter_;
  Array<State> low_means_;
  Array<State> antidiffusive_;
  Array<bool> marks_;
  OrderedReduction<BalanceSums<Equation::variables>> sum_;
};

}  // namespace corral
