#pragma once
// The weighted sums that a time integrator asks of a scheme.

#include "kernels/physics/choices.hpp"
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

  template <class State, int N>
  CORRAL_INLINE void sum(Batched<double> Term::*part, int cell, const State (&rates)[N],
                         State (&result)[N]) const {
    for (int i = 0; i < N; ++i) result[i] = rate_weight * rates[i];
    for (int t = 0; t < term_count; ++t) {
      const Batched<double> from = terms[t].*part;
      const typename State::Value weight = terms[t].weight;
      if (from.data == nullptr) continue;
      const int stored = from.components / State::size;
      for (int i = 0; i < N && i < stored; ++i) result[i] += weight * from.get<State>(cell, i);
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
};

/// Writes as many of the states as `to` has room for.
template <class State, int N>
CORRAL_INLINE void store_states(const State (&states)[N], int cell, Batched<double> to) {
  const int stored = to.components / State::size;
  for (int i = 0; i < N && i < stored; ++i) to.set(cell, i, states[i]);
}

}  // namespace corral
