#pragma once
// How the dissipation of a steady run follows what the state asks for.

#include "kernels/implicit/stage_equation.hpp"
#include "kernels/physics/choices.hpp"

namespace corral::implicit {

/// An iteration closes these parts of the gap to a higher and to a lower value. Dissipation hides
/// the roughness that asks for it, so closing all of it would only flip back and forth.
inline constexpr double rising_part = 0.5;
inline constexpr double falling_part = 0.3;
/// A smaller gap is closed at once, so that smooth flow ends with none.
inline constexpr double closed_gap = 0.01;
/// A frozen value still rises to one that is higher by this much.
inline constexpr double frozen_gap = 0.2;
/// Where an update was cut, dissipation rises by this times the part that was lost.
inline constexpr double rise_per_cut = 0.5;

struct AdaptationSums {
  double blending = 0;
  double change = 0;

  CORRAL_INLINE void join(const AdaptationSums& other) {
    blending += other.blending;
    change += other.change;
  }
};

struct AdaptationKernel {
  int cells;
  Batched<double> asked_blending;
  Batched<double> asked_levels;
  Batched<double> blending;
  Batched<double> levels;  ///< Null for none.
  Batched<double> parts;   ///< Of the last update.
  double least;
  bool is_frozen;
  bool may_blend;  ///< If not, the blending must end at 0, and is never frozen.

  /// All values are from 0 to 1.
  CORRAL_INLINE double adapted(double value, double asked, double part, bool freezes) const {
    asked = max(asked, least);
    const double gap = asked - value;
    double next = asked;
    if (freezes) {
      next = gap > frozen_gap ? asked : value;
    } else if (least == 0 ? abs(gap) > closed_gap : gap > 0) {
      next = max(value + (gap > 0 ? rising_part : falling_part) * gap, least);
    }
    return part < 1 ? min(max(next, value) + rise_per_cut * (1 - part), 1) : next;
  }

  CORRAL_INLINE AdaptationSums operator()(int cell) const {
    const double before = blending(cell, 0);
    const double part = parts(cell, 0);
    blending(cell, 0) = adapted(before, asked_blending(cell, 0), part, is_frozen && may_blend);
    if (levels.data != nullptr) {
      levels(cell, 0) =
          rusanov_level * adapted(levels(cell, 0) / rusanov_level,
                                  asked_levels(cell, 0) / rusanov_level, part, is_frozen);
    }
    if (cell >= cells) return {};
    return {blending(cell, 0), abs(blending(cell, 0) - before)};
  }
};

/// Adds weight * rate to one over each step.
inline void shorten_steps(double weight, Batched<double> rates, Batched<double> steps) {
  launch(
      "corral::steady::shorten", steps.cells,
      KOKKOS_LAMBDA(int cell) { steps(cell, 0) /= 1 + weight * rates(cell, 0) * steps(cell, 0); });
}

/// The shortest step, 1 / rate, over that of a cell.
struct StepRatioKernel {
  double rate;
  Batched<double> steps;

  CORRAL_INLINE Least operator()(int cell) const { return {1 / (rate * steps(cell, 0))}; }
};

/// Sets the shift to 1 / CFL. If the step is to be the same in all cells, `rate` is one over
/// that at the CFL number 1; else it is 0.
inline void set_pseudo_time(double cfl, double rate, Batched<double> steps) {
  launch(
      "corral::steady::shift", steps.cells,
      KOKKOS_LAMBDA(int cell) { steps(cell, 1) = (rate > 0 ? rate * steps(cell, 0) : 1) / cfl; });
}

/// Adds factor times each value of a variable, which keeps its signs. If that `raises_total`, the
/// factor takes the sign of each cell's mean.
inline void rescale(int variable, double factor, bool raises_total, Batched<double> means,
                    Batched<double> values) {
  launch(
      "corral::steady::rescale", values.cells / lanes,
      KOKKOS_LAMBDA(int item) {
        const int cell = item * lanes;
        const Lanes gain = select(entry(means, cell, variable) < 0,
                                  Lanes(raises_total ? -factor : factor), Lanes(factor));
        for (int c = variable; c < values.components; c += means.components)
          set_entry(values, cell, c, entry(values, cell, c) + gain * entry(values, cell, c));
      },
      cell_grain);
}

}  // namespace corral::implicit
