#pragma once

#include "kernels/means/predictor.hpp"
#include "kernels/means/update.hpp"
#include "kernels/space/field.hpp"
#include "src/base/position.hpp"

namespace corral {

/// What an implicit solver needs of the equation, and of the last LO step.
class LowOrderPredictor {
 public:
  virtual ~LowOrderPredictor() = default;

  /// Fills the arrays of the prediction, for the LO step from `start`. Collective.
  virtual void predict(const Field& start, const Limits& limits,
                       const LowOrderPrediction& arrays) const = 0;

  /// Writes the step of each cell at the CFL number 1, by the LO means, as the first of its
  /// components. It is at most `idle_step`. Collective.
  virtual void find_local_steps(double idle_step, Batched<double> steps) const = 0;

  /// Takes the dissipation out of the cells in which no shock can stand, by the LO means. The
  /// levels may be null. Collective.
  virtual void keep_at_shocks(Batched<double> blending, Batched<double> levels) const = 0;

  virtual void update(const Update& update) const = 0;

  /// Lowers to `part` the parts of the cells that have a floored point, and returns their number on
  /// this rank. States that may vanish have none.
  virtual int cut_at_floors(Batched<double> points, const LowOrderPrediction& prediction,
                            double part, Batched<double> parts) const = 0;

  /// Draws all means toward an admissible state by one factor, until they are admissible. That
  /// keeps the totals that they share with it. Collective.
  virtual void contract_means(const Variables& centre, Batched<double> means,
                              const Limits& limits) const = 0;

  /// Brings each mean of `next` into the admissible set, along the line to that of `start`.
  virtual void limit_means(const Field& start, const Field& next, const Limits& limits) const = 0;
};

}  // namespace corral
