#pragma once

#include "kernels/space/field.hpp"
#include "src/space/diagnostics.hpp"
#include "src/space/settings.hpp"

namespace corral {

/// All that is done on cell means, and so is the same for every space scheme.
class MeanOperators {
 public:
  virtual ~MeanOperators() = default;

  virtual Balance balance(const Field& field) const = 0;

  /// Typical sizes of the conserved variables, for the limiter's stopping test.
  virtual void set_scales(const Variables& scales) = 0;

  /// Advances the LO scheme from the means of `start`. False if that takes too many substeps.
  virtual bool run_low_order(const Field& start, double duration, const Limits& limits,
                             LimiterCounts& counts) = 0;

  /// Limits the means of a stage that lies `fraction` of the way through that LO step, and returns
  /// which cells the scheme must now correct.
  virtual Array<bool> limit(const Field& start, const Field& stage, double fraction,
                            const Limits& limits, LimiterCounts& counts) = 0;
};

}  // namespace corral
