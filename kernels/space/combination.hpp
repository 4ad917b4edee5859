#pragma once
// The weighted sums that a time integrator asks of a scheme.

#include "kernels/physics/choices.hpp"
#include "kernels/portable/span.hpp"
#include "kernels/space/field.hpp"

namespace corral {

/// sum(weight * field) + rate_weight * (time derivative), for values and transport alike.
struct Combination {
  struct Term {
    Batched<double> values;
    Batched<double> transport;  ///< Null at the start of a step, where it is zero.
    double weight;
  };

  double rate_weight = 0;
  int term_count = 0;
  Term terms[max_terms] = {};

  /// `result` may be `rates`.
  template <class State>
  CORRAL_INLINE void sum(Batched<double> Term::*part, int cell, int first, Span<State> rates,
                         State* result) const {
    // Most stages have one or two terms, and one pass over them saves stores.
    const auto is_whole = [&](int t) {
      return (terms[t].*part).components >= (first + rates.size) * State::size;
    };
    if (term_count > 0 && term_count <= 2 && is_whole(0) && is_whole(term_count - 1)) {
      const Batched<double> a = terms[0].*part;
      const Batched<double> b = terms[term_count - 1].*part;
      const typename State::Value weights[3] = {rate_weight, terms[0].weight,
                                                terms[term_count - 1].weight};
      const bool has_two = term_count == 2;
      for (int i = 0; i < rates.size; ++i) {
        const State sum = weights[0] * rates[i] + weights[1] * a.get<State>(cell, first + i);
        result[i] = has_two ? sum + weights[2] * b.get<State>(cell, first + i) : sum;
      }
      return;
    }
    for (int i = 0; i < rates.size; ++i) result[i] = rate_weight * rates[i];
    for (int t = 0; t < term_count; ++t) {
      const Batched<double> from = terms[t].*part;
      const typename State::Value weight = terms[t].weight;
      if (from.data == nullptr) continue;
      const int stored = from.components / State::size;
      for (int i = 0; i < rates.size; ++i) {
        if (first + i < stored) result[i] += weight * from.get<State>(cell, first + i);
      }
    }
  }
};

struct StageArguments {
  Batched<double> start_means;  ///< At the start of the step.
  FieldView input;
  Combination next_sum;
  FieldView next;
  Combination saved_sum;
  FieldView saved;  ///< Null if the stage saves nothing.
  bool scales;      ///< Scale at once the cells whose mean is in the domain.
  bool is_limited;  ///< False if the HO scheme runs alone.
  /// Form no sums: `next` takes du/dt, and the flux out of each side unless its transport is null.
  bool is_bare;
};

/// Writes as many of the states as `to` has room for.
template <class State>
CORRAL_INLINE void store_states(Span<State> states, int cell, Batched<double> to) {
  const int stored = to.components / State::size;
  for (int i = 0; i < states.size; ++i) {
    if (i < stored) to.set(cell, i, states[i]);
  }
}

template <class State>
CORRAL_INLINE void store_rates(const StageArguments& stage, int cell, Span<State> rates,
                               Span<State> outflow) {
  store_states(rates, cell, stage.next.values);
  store_states(outflow, cell, stage.next.transport);
}

/// Forms a stage's sums from du/dt of the unknowns from `first` on, which it spoils. The next
/// values go to `values`, before the saved ones are written, as they may read that field.
template <class State>
CORRAL_INLINE void combine_values(const StageArguments& stage, int cell, int first,
                                  Span<State> rates, State* values) {
  stage.next_sum.sum(&Combination::Term::values, cell, first, rates, values);
  if (stage.saved.transport.data == nullptr) return;
  stage.saved_sum.sum(&Combination::Term::values, cell, first, rates, rates.items);
  for (int i = 0; i < rates.size; ++i) stage.saved.values.set(cell, first + i, rates[i]);
}

/// The same for the flux out of each side. Returns what has left the cell since the step began.
template <class State>
CORRAL_INLINE State combine_transport(const StageArguments& stage, int cell, Span<State> outflow) {
  State storage[5];  // The sides of a quadrilateral, and a source.
  const Span<State> transport = span_of(storage, outflow.size);
  stage.next_sum.sum(&Combination::Term::transport, cell, 0, outflow, storage);
  store_states(transport, cell, stage.next.transport);
  State lost = State::filled(0);
  for (const State& side : transport) lost += side;
  if (stage.saved.transport.data == nullptr) return lost;
  stage.saved_sum.sum(&Combination::Term::transport, cell, 0, outflow, outflow.items);
  store_states(outflow, cell, stage.saved.transport);
  return lost;
}

/// Both, for a whole cell.
template <class State>
CORRAL_PHASE State combine(const StageArguments& stage, int cell, Span<State> rates,
                           Span<State> outflow, State* __restrict__ values) {
  combine_values(stage, cell, 0, rates, values);
  return combine_transport(stage, cell, outflow);
}

}  // namespace corral
