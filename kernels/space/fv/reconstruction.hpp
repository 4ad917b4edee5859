#pragma once
// From cell means to traces at the points of the faces.

#include "kernels/limiter/scaling.hpp"
#include "kernels/space/face_points.hpp"
#include "kernels/space/fv/slope_limiter.hpp"

namespace corral::fv {

/// A trace is the cell's mean, plus a weight times the difference to each mean of its stencil.
struct Stencils {
  /// Batch b has the entries from first_entry(b) up to first_entry(b + 1).
  Array<int> first_entry;
  Array<int> offsets;     ///< [entry][cell in batch]: where the other mean is stored.
  Array<double> weights;  ///< [entry][trace][cell in batch]
  /// Two numbers per cell for the slope limiter `relaxed`, relative to the size of a variable: the
  /// room that it adds for a smooth extremum, and the largest variation next to a boundary that it
  /// takes to be smooth.
  Batched<double> allowances;
  SlopeLimiter limiter = SlopeLimiter::none;
  /// Limit each trace by itself, as MUSCL does with a parabola in 1D. Otherwise one factor serves
  /// the cell.
  bool limits_each_trace = false;
  /// A solver's coefficient b for each cell, which scales its slopes by 1 - b; null for none.
  Batched<double> blending = {};
};

template <class Equation>
struct ReconstructionKernel {
  static constexpr int dim = Equation::dim;
  /// The weights are read once and in order, so they are prefetched a page of 4 KiB ahead.
  static constexpr int prefetch_distance = 512;
  using State = StateOf<Equation, Lanes>;

  Equation equation;
  FacePoints faces;
  Stencils stencils;
  Limits limits;
  typename Equation::AdmissibleSet admissible;
  Batched<double> means;
  Batched<double> traces;
  bool scales_traces;  ///< Scale the traces into the admissible set, if the fluxes need that.
  /// Unless null, it receives the most by which a slope is limited, from 0 to 1.
  Batched<double> losses = {};

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const State mean = means.get<State>(cell, 0);
    State storage[dim == 1 ? 2 : 8];  // At most two points on each of four sides.
    const Span<State> values = span_of(storage, faces.traces());
    State rise = State::filled(0);
    State fall = State::filled(0);
    for (State& value : values) value = State::filled(0);

    const int batch = cell / batch_width;
    for (long entry = stencils.first_entry(batch); entry < stencils.first_entry(batch + 1);
         ++entry) {
      const int* offsets = &stencils.offsets(entry * batch_width + cell % batch_width);
      const double* weights =
          &stencils.weights(entry * values.size * batch_width + cell % batch_width);
      State difference;
      CORRAL_UNROLL
      for (int i = 0; i < State::size; ++i) {
        difference[i] = gather(means.data + i * batch_width, offsets) - mean[i];
        rise[i] = max(difference[i], rise[i]);
        fall[i] = max(-difference[i], fall[i]);
      }
      for (long k = 0; k < values.size; ++k) {
        prefetch<batch_width>(weights + k * batch_width + prefetch_distance);
        Lanes weight;
        load(weight, weights + k * batch_width);
        values[k] += weight * difference;
      }
    }

    if (stencils.limiter == SlopeLimiter::relaxed) relax(cell, mean, rise, fall);
    const int group = dim == 1 && stencils.limits_each_trace ? 1 : values.size;
    Lanes least = 1;
    for (int k = 0; k < values.size && stencils.limiter != SlopeLimiter::none; k += group) {
      least = min(limit(rise, fall, {&values[k], group}), least);
    }
    if (losses.data != nullptr) return losses.set(cell, 0, Vec<Lanes, 1>{{1 - least}});
    if (stencils.blending.data != nullptr) {
      const Lanes kept = 1 - stencils.blending.get<Vec<Lanes, 1>>(cell, 0)[0];
      for (State& value : values) value = kept * value;
    }
    for (State& value : values) value += mean;
    if constexpr (!Equation::is_scalar) {
      MaskOf<Lanes> is_inside = Lanes(0) < Lanes(1);
      for (const State& value : values)
        is_inside = is_inside && meets_targets(admissible, value, mean);
      if (scales_traces && !all(is_inside)) scale_toward_mean(admissible, mean, !is_inside, values);
    }
    for (int k = 0; k < values.size; ++k) {
      traces.set(cell, k, values[k]);
      traces.prefetch_next<State::size>(cell, k);
    }
  }

  /// At a boundary the stencil is one-sided, so a gentle variation may go on beyond it.
  CORRAL_INLINE void relax(int cell, const State& mean, State& rise, State& fall) const {
    const auto allowance = stencils.allowances.get<Vec<Lanes, 2>>(cell, 0);
    const State sizes = equation.variation_scales(mean, limits);
    CORRAL_UNROLL
    for (int i = 0; i < State::size; ++i) {
      const Lanes variation = max(rise[i], fall[i]);
      const Lanes beyond = min(variation, 2 * allowance[1] * sizes[i] - variation);
      rise[i] = max(beyond, rise[i]) + allowance[0] * sizes[i];
      fall[i] = max(beyond, fall[i]) + allowance[0] * sizes[i];
    }
  }

  /// Returns the least factor.
  CORRAL_INLINE Lanes limit(const State& rise, const State& fall, Span<State> increments) const {
    Lanes least = 1;
    for (int i = 0; i < State::size; ++i) {
      Lanes largest = 0;
      for (const State& increment : increments) largest = max(abs(increment[i]), largest);
      const Lanes ratio = select(largest > 0, min(rise[i], fall[i]) / largest, 2);
      const Lanes factor = slope_factor(stencils.limiter, ratio);
      for (State& increment : increments) increment[i] *= factor;
      least = min(factor, least);
    }
    return least;
  }
};

}  // namespace corral::fv
