#pragma once

#include <algorithm>

#include "kernels/limiter/iterative_limiter.hpp"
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

template <class Equation>
class MeanOperatorsOf final : public MeanOperators {
 public:
  static constexpr int variables = Equation::variables;
  using State = StateOf<Equation, double>;

  MeanOperatorsOf(const Equation& equation, const MeanMesh& mesh, const LimiterSettings& settings)
      : equation_(equation),
        mesh_(mesh),
        settings_(settings),
        low_order_(equation, mesh),
        limiter_(mesh.graph, {settings.mode == LimiterMode::local, settings.beta,
                              settings.max_iterations, settings.tolerance}),
        low_means_("corral::limiter::low", mesh.graph.cell_count()),
        antidiffusive_("corral::limiter::antidiffusive", mesh.graph.face_count()),
        marks_("corral::limiter::marks", padded(mesh.graph.cell_count())),
        sum_("corral::balance", mesh.graph.cell_count() + mesh.boundary.face_count()) {}

  Balance balance(const Field& field) const override {
    const int cells = mesh_.graph.cell_count();
    const BalanceKernel<Equation> kernel{equation_, mesh_, view_of(field), cells,
                                         mesh_.has_source()};
    const auto sums = sum_(cells + mesh_.boundary.face_count(), kernel);
    return {to_variables(sums.total), to_variables(sums.size), to_variables(sums.lost), sums.rate};
  }

  void set_scales(const Variables& scales) override {
    limiter_.set_scales(to_state<variables>(scales));
  }

  bool run_low_order(const Field& start, double duration, const Limits& limits,
                     LimiterCounts& counts) override {
    const Region region("corral::low_order");
    if (settings_.low_order == LowOrderKind::finite_volume) {
      if (low_order_.step_once(start.means.view(), duration, Equation::domain(limits))) {
        ++counts.low_order_steps;
        return true;
      }
      ++counts.low_order_fallbacks;
    }
    const int substeps = low_order_.subcycle(start.means.view(), duration);
    counts.low_order_steps += substeps;
    return substeps > 0;
  }

  Array<bool> limit(const Field& start, const Field& stage, double fraction, const Limits& limits,
                    LimiterCounts& counts) override {
    const Region region("corral::limiter");
    const Antidiffusion<State> link{
        mesh_,    start.means.view(), low_order_.means(), low_order_.transport(),
        fraction, view_of(stage)};
    gather(link);
    const IterationCounts done =
        limiter_.limit(Equation::domain(limits), low_means_, antidiffusive_);
    apply(link);
    counts.limited_stages += done.cells > 0 ? 1 : 0;
    counts.limited_cells += done.cells;
    counts.passes += done.passes;
    return marks_;
  }

  // Public because CUDA allows no lambda in a private function.

  /// In the mode `low_order`, a source is all that is added to the LO scheme.
  void gather(const Antidiffusion<State>& link) const {
    const auto means = low_means_;
    const auto fluxes = antidiffusive_;
    const int first_face = settings_.mode == LimiterMode::low_order ? mesh_.mesh_faces : 0;
    launch(
        "corral::limiter::low_means", mesh_.graph.cell_count(),
        KOKKOS_LAMBDA(int cell) { means(cell) = link.low_mean(cell); });
    launch(
        "corral::limiter::fluxes", mesh_.graph.face_count() - first_face,
        KOKKOS_LAMBDA(int i) { fluxes(first_face + i) = link.flux(first_face + i); });
  }

  void apply(const Antidiffusion<State>& link) const {
    const auto marks = marks_;
    const auto limited = limiter_.result();
    launch(
        "corral::limiter::apply", padded(mesh_.graph.cell_count()),
        KOKKOS_LAMBDA(int cell) { marks(cell) = link.apply(cell, limited); });
  }

 private:
  Equation equation_;
  MeanMesh mesh_;
  LimiterSettings settings_;
  LowOrderScheme<Equation> low_order_;
  IterativeLimiter<variables, typename Equation::Set> limiter_;
  Array<State> low_means_;
  Array<State> antidiffusive_;
  Array<bool> marks_;
  OrderedReduction<BalanceSums<variables>> sum_;
};

}  // namespace corral
