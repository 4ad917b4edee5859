#pragma once
// Between the unknowns of cells and their means.

#include "kernels/implicit/arrays.hpp"
#include "kernels/means/predictor.hpp"
#include "kernels/space/jacobian.hpp"

namespace corral::implicit {

/// Unknown c of a cell that is constant.
CORRAL_INLINE Lanes flat_unknown(Batched<double> means, bool is_modal, int cell, int c) {
  return is_modal && c >= means.components ? 0 : entry(means, cell, c % means.components);
}

/// Makes one variable 1 throughout each cell, and the others 0.
inline void set_constant(int variable, int variables, bool is_modal, Batched<double> values) {
  launch(
      "corral::implicit::set_constant", values.cells / lanes,
      KOKKOS_LAMBDA(int item) {
        for (int c = 0; c < values.components; ++c)
          set_entry(values, item * lanes, c, (is_modal ? c : c % variables) == variable ? 1 : 0);
      },
      cell_grain);
}

/// One column of d(mean of the source)/d(mean), from the side fluxes after that variable has moved
/// by a `difference_step`. Those of the unmoved state come first, with a negative column.
struct SourceColumnKernel {
  int by;
  Array<double> volumes;
  Batched<double> scales;
  Batched<double> side_fluxes;
  Batched<double> source;

  CORRAL_INLINE void operator()(int cell) const {
    const int variables = scales.components;
    for (int i = 0; i < variables; ++i) {
      const double loss = side_fluxes(cell, side_fluxes.components - variables + i);
      for (int k = 0; k < variables && by < 0; ++k) source(cell, k * variables + i) = loss;
      if (by < 0) continue;
      double& entry = source(cell, by * variables + i);
      entry = (entry - loss) / (difference_step * scales(cell, by) * volumes(cell));
      if (!is_finite(entry)) entry = 0;
    }
  }
};

struct SumOfSquares {
  double value = 0;
  CORRAL_INLINE void join(const SumOfSquares& other) { value += other.value; }
};

/// The squared distance of a cell's means from their averages over the mesh, in units of its
/// scales.
template <int Capacity>
struct VariationKernel {
  Batched<double> means;
  Batched<double> scales;
  Vec<double, Capacity> averages;

  CORRAL_INLINE SumOfSquares operator()(int cell) const {
    double sum = 0;
    for (int i = 0; i < scales.components; ++i) {
      const double distance = (means(cell, i) - averages[i]) / scales(cell, i);
      sum += distance * distance;
    }
    return {sum};
  }
};

/// A cell whose mean the LO step changes by more than this lies in the path of a shock.
inline constexpr double strong_change = 1;

/// Newton's first guess: the latest values, but where the LO scheme changes a cell by more than
/// `threshold`, its mean at `fraction` of the way.
struct GuessKernel {
  Batched<double> latest;
  Batched<double> start_means;
  LowOrderPrediction prediction;
  bool is_modal;
  double fraction;
  double threshold;
  Batched<double> guess;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const MaskOf<Lanes> is_flat = fraction * entry(prediction.changes, cell, 0) > threshold;
    for (int c = 0; c < guess.components; ++c) {
      const Lanes flat = (1 - fraction) * flat_unknown(start_means, is_modal, cell, c) +
                         fraction * flat_unknown(prediction.means, is_modal, cell, c);
      set_entry(guess, cell, c, select(is_flat, flat, entry(latest, cell, c)));
    }
  }
};

}  // namespace corral::implicit
