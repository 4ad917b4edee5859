#pragma once
// Fanizza and Renac's iterative limiter, on cell means.

#include "kernels/limiter/cost.hpp"
#include "kernels/limiter/passes.hpp"
#include "kernels/portable/reduction.hpp"

namespace corral {

struct IterationSettings {
  /// Limit only around cells whose HO mean leaves the admissible set. If false, limit every face,
  /// as the paper does.
  bool is_local = true;
  double beta = 0;          ///< The acceleration factor; 0 stands for each cell's face count.
  int max_iterations = 50;  ///< Every pass ends admissible, so a cap costs accuracy alone.
  double tolerance = 1e-8;  ///< On the squared change of a pass, over the squared distance to HO.
};

struct IterationCounts {
  long cells = 0;  ///< Cells next to an open face.
  int passes = 0;
};

/// Given admissible LO means, and an antidiffusive flux A for each face such that
///
///   HO mean = LO mean + sum(A) / volume,
///
/// finds admissible means of the form LO mean + sum(l A) / volume, with l in [0, 1] on each face. A
/// is what the face's first cell gains and its second loses, so the result is conservative.
///
/// A face is open if it is being limited. The others have l = 1, and so carry the HO flux.
template <int Variables>
class IterativeLimiter {
 public:
  using State = Vec<double, Variables>;

  IterativeLimiter(const CellGraph& graph, const IterationSettings& settings)
      : settings_(settings),
        work_list_("corral::limiter::work_list", graph.cell_count()),
        sum_("corral::limiter::distance", graph.cell_count()) {
    const int cells = graph.cell_count();
    passes_.graph = graph;
    passes_.beta = settings.beta;
    passes_.norm_weights = State::filled(1);
    passes_.means = Array<State>("corral::limiter::means", cells);
    passes_.candidates = Array<State>("corral::limiter::candidates", cells);
    passes_.alpha_k = Array<double>("corral::limiter::alpha_k", 2L * graph.face_count());
    passes_.outside = Array<bool>("corral::limiter::outside", graph.rows_with_ghosts());
    passes_.open = Array<bool>("corral::limiter::open", graph.face_count());
    passes_.accepted = Array<double>("corral::limiter::accepted", graph.face_count());
  }

  /// Typical sizes of the variables, which make the stopping test independent of units. The limiter
  /// may move a mean by `round_off` times those without a flux; see `absorbs_round_off`.
  void set_scales(const State& scales, double round_off = 0) {
    passes_.round_off = round_off;
    for (int i = 0; i < Variables; ++i) passes_.norm_weights[i] = 1 / scales[i];
  }

  /// Algorithm 1 of the paper, on the open faces.
  template <class AdmissibleSet>
  IterationCounts limit(const AdmissibleSet& admissible, const Array<State>& low,
                        const Array<State>& antidiffusive) {
    passes_.low = low;
    passes_.antidiffusive = antidiffusive;
    open_faces(admissible);
    const PassResult start = distance_to_high_order();
    if (start.cells == 0) return {};

    const double r0 = start.distance;
    double r = 0;
    int k = 0;
    do {
      find_coefficients(admissible);
      r = update_means(admissible);
      scale_fluxes();
      ++k;
    } while (k < settings_.max_iterations && r > settings_.tolerance * r0);
    return {start.cells, k};
  }

  /// The means, the open faces and their accumulated l, after `limit`.
  const LimiterPasses<Variables>& result() const { return passes_; }

  // The phases are public because CUDA allows no lambda in a private function.

  /// Opens all faces, or in the local mode those of the cells outside the admissible set, until no
  /// cell is outside. A cell whose faces are all open has its LO mean, so this ends.
  template <class AdmissibleSet>
  void open_faces(const AdmissibleSet& admissible) {
    const auto passes = passes_;
    const int cells = passes.graph.cell_count();
    fill(passes.open, !settings_.is_local);
    if (!settings_.is_local) fill(passes.accepted, 0.0);
    const auto start = KOKKOS_LAMBDA(int cell) { return passes.start(admissible, cell); };
    declare_cost([&] {
      return PassCosts{Variables, 1.0 * cells,
                       settings_.is_local ? 2.0 * passes.graph.face_count() : 0}
          .start();
    });
    long outside = count_if("corral::limiter::start", cells, start);
    if (settings_.is_local) outside = passes.graph.total(outside);
    list_cells_at_open_faces(outside);
    while (outside > 0) {
      const auto list = work_list_;
      const auto restart = KOKKOS_LAMBDA(int i) { return passes.start(admissible, list(i)); };
      outside = passes.graph.total(count_if("corral::limiter::restart", work_count_, restart));
      if (outside > 0) list_cells_at_open_faces(outside);
    }
  }

  void list_cells_at_open_faces(long outside) {
    const auto passes = passes_;
    if (outside > 0) {
      passes.graph.exchange(passes.outside);
      declare_cost([&] { return passes.graph.face_count() * Cost{0, 1.0 + sizeof(FaceCells)}; });
      launch(
          "corral::limiter::open", passes.graph.face_count(),
          KOKKOS_LAMBDA(int face) { passes.open_if_next_to_outside(face); });
    }
    declare_cost([&] {
      return Cost{0, 9.0 * passes.graph.face_count() + 4.0 * passes.graph.cell_count()};
    });
    work_count_ = list_if(
        "corral::limiter::list", passes.graph.cell_count(), work_list_,
        KOKKOS_LAMBDA(int cell) { return passes.open_faces(cell) > 0; });
    if (next_kernels_cost == nullptr) return;
    const auto is_open = KOKKOS_LAMBDA(int face) { return passes.open(face); };
    costs_ = {Variables, 1.0 * work_count_,
              2.0 * count_if("corral::limiter::count", passes.graph.face_count(), is_open)};
  }

  PassResult distance_to_high_order() const {
    const auto passes = passes_;
    const auto list = work_list_;
    const auto distance = KOKKOS_LAMBDA(int i) { return passes.distance_to_high_order(list(i)); };
    return passes.graph.joined(sum_(work_count_, distance));
  }

  template <class AdmissibleSet>
  void find_coefficients(const AdmissibleSet& admissible) const {
    const auto passes = passes_;
    const auto list = work_list_;
    declare_cost([&] { return costs_.coefficients(); });
    launch(
        "corral::limiter::coefficients", work_count_,
        KOKKOS_LAMBDA(int i) { passes.find_alpha_k(admissible, list(i)); });
  }

  /// In exact arithmetic every update stays in the admissible set. A cell that round-off takes out
  /// of it sets l = 0 on its faces for this pass, which keeps the means admissible and conserved.
  template <class AdmissibleSet>
  double update_means(const AdmissibleSet& admissible) const {
    const auto passes = passes_;
    const auto list = work_list_;
    const auto update = KOKKOS_LAMBDA(int i) { return passes.try_update(admissible, list(i)); };
    for (;;) {
      passes.graph.exchange_links(passes.alpha_k);
      declare_cost([&] { return costs_.update(); });
      const PassResult result = passes.graph.joined(sum_(work_count_, update));
      if (result.rejected == 0) return result.distance;
      launch(
          "corral::limiter::withdraw", work_count_,
          KOKKOS_LAMBDA(int i) { passes.withdraw_if_outside(list(i)); });
    }
  }

  void scale_fluxes() const {
    const auto passes = passes_;
    const auto list = work_list_;
    declare_cost([&] { return costs_.commit(); });
    launch(
        "corral::limiter::commit", work_count_, KOKKOS_LAMBDA(int i) { passes.commit(list(i)); });
  }

 private:
  IterationSettings settings_;
  LimiterPasses<Variables> passes_{};
  Array<int> work_list_;
  int work_count_ = 0;
  PassCosts costs_{};  // Only while a profile is being recorded.
  OrderedReduction<PassResult> sum_;
};

}  // namespace corral
