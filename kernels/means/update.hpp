#pragma once
// Newton's update, cut short where it would empty a state or carry it too far.

#include "kernels/means/predictor.hpp"
#include "kernels/physics/fluxes.hpp"
#include "kernels/space/iterate.hpp"

namespace corral {

/// A cut update moves no unknown by more than its scale, and takes at most this part of a positive
/// quantity.
inline constexpr double largest_loss = 0.5;

/// to = from - direction, where the direction is in units of the scales.
struct Update {
  Iterate from;
  Batched<double> direction;
  Batched<double> to;
  Batched<double> parts;  ///< Per cell: receives the least part of its update that a state took.
  bool is_modal;  ///< All states of a cell then take the same part, and only the mean is tested.
  bool is_cut;    ///< If not, every state takes all of its update.
};

template <class Equation>
struct UpdateKernel {
  using State = StateOf<Equation, Lanes>;

  Update update;

  CORRAL_INLINE Lanes part_in_reach(int cell, int state) const {
    const State direction = update.direction.get<State>(cell, state);
    Lanes most = 0;
    CORRAL_UNROLL
    for (int i = 0; i < State::size; ++i) most = max(abs(direction[i]), most);
    return update.is_cut ? 1 / max((Equation::is_scalar ? scalar_change_factor : 1) * most, 1) : 1;
  }

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const int states = update.to.components / State::size;
    const State scales = update.from.scales.get<State>(cell, 0);
    Lanes least = 1;
    for (int k = 0; k < states && update.is_modal; ++k) least = min(part_in_reach(cell, k), least);
    for (int k = 0; k < states; ++k) {
      const State u = update.from.values.get<State>(cell, k);
      const State direction = update.direction.get<State>(cell, k);
      const State change = State::from([&](int i) { return -scales[i] * direction[i]; });
      Lanes part = update.is_modal ? least : part_in_reach(cell, k);
      if (update.is_cut && (!update.is_modal || k == 0))
        part = positive_part(cell, u, change, part);
      update.to.set(cell, k, u + part * change);
      least = min(part, least);
    }
    update.parts.set(cell, 0, Vec<Lanes, 1>{{least}});
  }

  /// The quantities are concave, so each lies above its chord. A state that is at its floors
  /// already is left to them.
  CORRAL_INLINE Lanes positive_part([[maybe_unused]] int cell, [[maybe_unused]] const State& u,
                                    [[maybe_unused]] const State& change, Lanes part) const {
    if constexpr (!Equation::is_scalar) {
      const auto before = Equation::constrained(u);
      MaskOf<Lanes> is_free = part > 0;
      CORRAL_UNROLL
      for (int q = 0; q < Equation::quantities; ++q) {
        is_free = is_free && before[q] > update.from.floors.get<Vec<Lanes, 1>>(cell, q)[0];
        const Lanes loss = before[q] - Equation::constrained(u + part * change)[q];
        const Lanes room = largest_loss * before[q];
        part = select(is_free && loss > room, part * room / loss, part);
      }
    }
    return part;
  }
};

}  // namespace corral
