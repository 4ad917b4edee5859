#pragma once

#include <algorithm>

#include "kernels/limiter/iterative_limiter.hpp"
#include "kernels/physics/flops.hpp"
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

/// Of a mean, relative to its variable's scale: a few units for each face and each stage of a step.
inline constexpr double round_off_of_means = 32 * epsilon;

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
        low_order_(model_, mesh),
        limiter_(mesh.graph, {settings.mode == LimiterMode::local, settings.beta,
                              settings.max_iterations, settings.tolerance}),
        low_means_("corral::limiter::low", mesh.graph.rows_with_ghosts()),
        antidiffusive_("corral::limiter::antidiffusive", mesh.graph.face_count()),
        marks_("corral::limiter::marks", padded(mesh.graph.cell_count())),
        sum_("corral::balance", mesh.graph.cell_count() + mesh.boundary.face_count()) {}

  Balance balance(const Field& field) const override {
    const int cells = mesh_.graph.cell_count();
    const BalanceKernel<Equation> kernel{model_.base, mesh_, view_of(field), cells,
                                         mesh_.has_source()};
    declare_cost([&] {
      constexpr double variables = Equation::variables;
      return cells * Cost{count_physics(model_.base).point + 4 * variables, 8 * (variables + 2)};
    });
    const auto sums = mesh_.graph.joined(sum_(cells + mesh_.boundary.face_count(), kernel));
    return {to_variables(sums.total),
            to_variables(sums.size),
            to_variables(sums.lost),
            sums.rate,
            sums.volume,
            to_variables(sums.largest)};
  }

  void set_scales(const Variables& scales) override {
    // What a model adds to the state is measured like the first variable.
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

  void begin_low_order(const Field& start, const Limits& limits) override {
    model_.adapt(limits, settings_.entropy_constants);
    low_order_.prepare(model_, model_.domain(limits), start.means.view());
    low_order_.reset();
  }

  bool step_once(double duration) override { return low_order_.step_once(duration); }

  int subcycle(double duration, int max_substeps) override {
    return low_order_.subcycle(duration, max_substeps);
  }

  void find_rates(const Iterate& iterate, Batched<double> rates) override {
    low_order_.find_rates(iterate, rates);
  }

  void add_fluxes_of(const Iterate& iterate, double duration) override {
    low_order_.add_fluxes_of(iterate, duration);
  }

  void take_transport(Batched<double> outflow) override { low_order_.take_transport(outflow); }

  bool settle(Tolerance tolerance) override { return low_order_.settle(tolerance); }

  /// The tail of an implicit wave reaches cells that are next to empty. Against their own scales it
  /// would outweigh all else, so no scale is far below the average.
  void foretell(const Field& start, const Limits& limits, const Outlook& outlook) const override {
    using Mean = StateOf<Equation, double>;
    const Balance sums = balance(start);
    const Equation equation = model_.base;
    const Mean least = 0.01 * equation.scales((1 / sums.volume) * to_state<Mean::size>(sums.size));
    const auto old_means = start.means.view();
    const auto points = (start.points.view().data == nullptr ? start.values : start.points).view();
    const auto new_means = low_order_.means();
    const int cells = mesh_.graph.cell_count();
    launch(
        "corral::low_order::foretell", padded(cells), KOKKOS_LAMBDA(int cell) {
          corral::foretell(equation, limits, least, old_means.template get<Mean>(cell, 0),
                           leading<Mean::size>(new_means(unpadded(cell, cells))), points, cell,
                           outlook);
        });
  }

  int mark_low_means(Batched<double> means, const Outlook& outlook,
                     const Array<bool>& marks) const override {
    if (Equation::is_defined_everywhere || Equation::may_vanish) return 0;

    return count_if(
        "corral::implicit::mark_low_means", mesh_.graph.cell_count(), KOKKOS_LAMBDA(int cell) {
          const auto values =
              Equation::constrained(means.template get<StateOf<Equation, double>>(cell, 0));
          bool is_low = false;
          for (int q = 0; q < Equation::quantities; ++q)
            is_low = is_low || values[q] < outlook.floors(cell, q);
          if (is_low) marks(cell) = true;
          return is_low;
        });
  }

  void take_means(const Field& start, const Field& stage) const override {
    mesh_.graph.share_sides(stage.transport.view(), Equation::variables);
    launch("corral::limiter::high_means", padded(mesh_.graph.cell_count()),
           HighMeanKernel<Equation::variables>{mesh_, start.means.view(), view_of(stage)});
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
    mesh_.graph.share_sides(link.stage.transport, Equation::variables);
    if (Model::variables > Equation::variables) mesh_.graph.share(means);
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
  IterativeLimiter<Model::variables> limiter_;
  Array<State> low_means_;
  Array<State> antidiffusive_;
  Array<bool> marks_;
  OrderedReduction<BalanceSums<Equation::variables>> sum_;
};

}  // namespace corral
