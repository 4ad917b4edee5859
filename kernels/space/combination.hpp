#pragma once
// The linear combinations of fields that a time integrator asks of a scheme, in its stage kernel.

#include "kernels/physics/choices.hpp"
#include "kernels/portable/span.hpp"
#include "kernels/space/field.hpp"

namespace corral {

/// sum(weight * field) + rhs_weight * (time derivative), for values and integrated flux alike.
struct Combination {
  struct Term {
    Batched<double> values;
    Batched<double> integrated_flux;  ///< Null at the start of a step, where it is zero.
    double weight;
  };

  double rhs_weight = 0;
  int term_count = 0;
  Term terms[max_terms] = {};

  /// Forms the sum for one part of the fields, from its state `first` on. `result` may be `rhs`.
  template <class State>
  CORRAL_INLINE void sum(Batched<double> Term::*part, int cell, int first, Span<State> rhs,
                         State* result) const {
    // Most stages have one or two terms, and one pass over them saves stores.
    const auto has_all_states = [&](int t) {
      return (terms[t].*part).components >= (first + rhs.size) * State::size;
    };
    if (term_count > 0 && term_count <= 2 && has_all_states(0) && has_all_states(term_count - 1)) {
      const Batched<double> a = terms[0].*part;
      const Batched<double> b = terms[term_count - 1].*part;
      const typename State::Value weights[3] = {rhs_weight, terms[0].weight,
                                                terms[term_count - 1].weight};
      const bool has_two = term_count == 2;
      for (int i = 0; i < rhs.size; ++i) {
        const State sum = weights[0] * rhs[i] + weights[1] * a.get<State>(cell, first + i);
        result[i] = has_two ? sum + weights[2] * b.get<State>(cell, first + i) : sum;
      }
      return;
    }
    for (int i = 0; i < rhs.size; ++i) result[i] = rhs_weight * rhs[i];
    for (int t = 0; t < term_count; ++t) {
      const Batched<double> from = terms[t].*part;
      const typename State::Value weight = terms[t].weight;
      if (from.data == nullptr) continue;
      const int stored = from.components / State::size;
      for (int i = 0; i < rhs.size; ++i) {
        if (first + i < stored) result[i] += weight * from.get<State>(cell, first + i);
      }
    }
  }
};

/// One stage evaluates du/dt at `input`, and writes `next_sum` to `next`. It may also write a
/// second combination, which later stages read, to `saved`.
struct StageArguments {
  Batched<double> start_means;  ///< At the start of the step.
  FieldView input;
  Combination next_sum;
  FieldView next;
  Combination saved_sum;
  FieldView saved;  ///< Null if the stage saves nothing.
  bool scales;      ///< Scale at once the cells whose mean is in the admissible set.
  bool is_limited;  ///< False if the HO scheme runs alone.
  /// Form no sums: `next` takes du/dt, and the flux out of each side unless its integrated flux is
  /// null.
  bool is_residual_only;
};

/// Writes as many of the states as `to` has room for, from its state `first` on.
template <class State>
CORRAL_INLINE void store_states(Span<State> states, int cell, Batched<double> to, int first = 0) {
  const int stored = to.components / State::size;
  for (int i = 0; i < states.size; ++i) {
    if (first + i < stored) to.set(cell, first + i, states[i]);
  }
}

template <class State>
CORRAL_INLINE void store_rhs(const StageArguments& stage, int cell, Span<State> rhs,
                             Span<State> side_fluxes) {
  store_states(rhs, cell, stage.next.values);
  store_states(side_fluxes, cell, stage.next.integrated_flux);
}

/// Forms a stage's sums from du/dt of the unknowns from `first` on, which it overwrites. The next
/// values go to `values`, before the saved ones are written, as they may read that field.
template <class State>
CORRAL_INLINE void combine_values(const StageArguments& stage, int cell, int first, Span<State> rhs,
                                  State* values) {
  stage.next_sum.sum(&Combination::Term::values, cell, first, rhs, values);
  if (stage.saved.integrated_flux.data == nullptr) return;
  stage.saved_sum.sum(&Combination::Term::values, cell, first, rhs, rhs.items);
  if (first == 0) return stage.saved.values.set_all(cell, rhs.items, rhs.size);
  for (int i = 0; i < rhs.size; ++i) stage.saved.values.set(cell, first + i, rhs[i]);
}

/// The same for the flux out of each side, from `first` on. Returns the outflow through those since
/// the step began.
template <class State>
CORRAL_INLINE State combine_integrated_flux(const StageArguments& stage, int cell,
                                            Span<State> side_fluxes, int first = 0) {
  State storage[max_sides + 1];  // The last is the source.
  const Span<State> integrated_flux = span_of(storage, side_fluxes.size);
  stage.next_sum.sum(&Combination::Term::integrated_flux, cell, first, side_fluxes, storage);
  store_states(integrated_flux, cell, stage.next.integrated_flux, first);
  State net_outflow = State::filled(0);
  for (int side = 0; side < side_fluxes.size; ++side) net_outflow += storage[side];
  if (stage.saved.integrated_flux.data == nullptr) return net_outflow;
  stage.saved_sum.sum(&Combination::Term::integrated_flux, cell, first, side_fluxes,
                      side_fluxes.items);
  store_states(side_fluxes, cell, stage.saved.integrated_flux, first);
  return net_outflow;
}

/// Forms the sums of the values and of the fluxes, for a whole cell. Returns its net outflow.
template <class State>
CORRAL_PHASE State combine(const StageArguments& stage, int cell, Span<State> rhs,
                           Span<State> side_fluxes, State* values) {
  combine_values(stage, cell, 0, rhs, values);
  return combine_integrated_flux(stage, cell, side_fluxes);
}

}  // namespace corral
