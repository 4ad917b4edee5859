#pragma once

#include "kernels/limiter/scaling.hpp"
#include "kernels/means/standing_shocks.hpp"
#include "src/means/balance.hpp"
#include "src/means/low_order_of.hpp"
#include "src/means/predictor.hpp"
#include "src/space/host_state.hpp"

namespace corral {

/// The tail of an implicit wave reaches cells that are nearly empty, and against their own scales
/// it would outweigh the rest of the residual. So no scale is below this part of the mesh's mean.
inline constexpr double least_relative_scale = 0.01;

/// The balance and the LO scheme must outlive it.
template <class Model>
class LowOrderPredictorOf final : public LowOrderPredictor {
 public:
  using Equation = typename Model::Base;

  LowOrderPredictorOf(const MeanBalance& balance, const LowOrderSchemeOf<Model>& low_order,
                      int cells)
      : balance_(balance),
        low_order_(low_order),
        cells_(cells),
        largest_("corral::steady::contraction", padded(cells) / lanes) {}

  void predict(const Field& start, const Limits& limits,
               const LowOrderPrediction& arrays) const override {
    LowOrderPrediction prediction = arrays;
    if (is_defined_at_zero<Equation>()) prediction.least_weight = 0;
    using Mean = StateOf<Equation, double>;
    const Balance sums = balance_(start);
    const Equation equation = low_order_.model().base;
    const Mean least =
        least_relative_scale * equation.scales((1 / sums.volume) * to_state<Mean::size>(sums.size));
    const auto old_means = start.means.view();
    const auto points = (start.points.view().data == nullptr ? start.values : start.points).view();
    const auto new_means = low_order_.means();
    const int cells = cells_;
    launch(
        "corral::low_order::foretell", padded(cells), KOKKOS_LAMBDA(int cell) {
          corral::predict(equation, limits, least, old_means.template get<Mean>(cell, 0),
                          leading<Mean::size>(new_means(unpadded(cell, cells))), points, cell,
                          prediction);
        });
  }

  void find_local_steps(double idle_step, Batched<double> steps) const override {
    const auto kernels = low_order_.kernels();
    LowOrderSchemeOf<Model>::find_fluxes(kernels);
    const int cells = cells_;
    launch(
        "corral::steady::local_steps", padded(cells), KOKKOS_LAMBDA(int cell) {
          steps(cell, 0) =
              min(2 * Model::dim / kernels.rate(unpadded(cell, cells)).rate, idle_step);
        });
  }

  void keep_at_shocks([[maybe_unused]] Batched<double> blending,
                      [[maybe_unused]] Batched<double> levels) const override {
    const auto kernels = low_order_.kernels();
    kernels.mesh.graph.exchange(kernels.means);
    if constexpr (Equation::is_gas)
      launch("corral::steady::shocks", padded(cells_),
             StandingShockKernel<Model>{kernels, blending, levels});
  }

  void update(const Update& update) const override {
    declare_cost([&] { return 1.0 * cells_ * update.to.components * Cost{3, 24}; });
    launch("corral::newton::update", padded(cells_) / lanes, UpdateKernel<Equation>{update},
           cell_grain);
  }

  int cut_at_floors(Batched<double> points, const LowOrderPrediction& prediction, double part,
                    Batched<double> parts) const override {
    if (is_defined_at_zero<Equation>()) return 0;
    return count_if(
        "corral::steady::floors", padded(cells_), KOKKOS_LAMBDA(int cell) {
          // A floored internal energy is its floor only to round-off.
          constexpr double margin = 1.01;
          bool binds = false;
          for (int point = 0; point < points.components / Equation::variables; ++point) {
            const auto values =
                Equation::constrained(points.template get<StateOf<Equation, double>>(cell, point));
            for (int q = 0; q < Equation::quantities; ++q)
              binds = binds || values[q] < margin * prediction.floors(cell, q);
          }
          if (binds) parts(cell, 0) = min(parts(cell, 0), part);
          return binds;
        });
  }

  void contract_means(const Variables& centre, Batched<double> means,
                      const Limits& limits) const override {
    using State = StateOf<Equation, Lanes>;
    const auto admissible = low_order_.model().base.admissible_set(limits);
    const auto safe = to_state<State::size>(centre);
    const auto loss = KOKKOS_LAMBDA(int item) {
      State mean = means.template get<State>(item * lanes, 0);
      const Lanes theta = scale_toward_mean(admissible, State::from([&](int i) { return safe[i]; }),
                                            !contains(admissible, mean), Span<State>{&mean, 1});
      return LargestRate{1 - lane_min(theta)};
    };
    const double largest =
        low_order_.kernels().mesh.graph.joined(largest_(padded(cells_) / lanes, loss)).rate;
    if (largest == 0) return;
    // Away from the bound, so that round-off leaves no mean beyond it.
    const double theta = (1 - largest) * (1 - largest);
    launch(
        "corral::steady::contract", padded(cells_), KOKKOS_LAMBDA(int cell) {
          means.set(cell, 0,
                    safe + theta * (means.template get<StateOf<Equation, double>>(cell, 0) - safe));
        });
  }

  void limit_means(const Field& start, const Field& next, const Limits& limits) const override {
    const auto admissible = low_order_.model().base.admissible_set(limits);
    const Batched<double> from = start.means.view();
    const Batched<double> to = next.means.view();
    launch(
        "corral::steady::limit_means", padded(cells_) / lanes,
        KOKKOS_LAMBDA(int item) {
          using State = StateOf<Equation, Lanes>;
          const State safe = from.template get<State>(item * lanes, 0);
          State mean = to.template get<State>(item * lanes, 0);
          scale_toward_mean(admissible, safe, !contains(admissible, mean), Span<State>{&mean, 1});
          to.set(item * lanes, 0, mean);
        },
        cell_grain);
  }

 private:
  const MeanBalance& balance_;
  const LowOrderSchemeOf<Model>& low_order_;
  int cells_;
  OrderedReduction<LargestRate> largest_;
};

}  // namespace corral
