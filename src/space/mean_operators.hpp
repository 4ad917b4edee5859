#pragma once

#include "kernels/space/iterate.hpp"
#include "kernels/space/outlook.hpp"
#include "src/space/diagnostics.hpp"
#include "src/space/settings.hpp"

namespace corral {

/// All that is done on cell means, and so is the same for every space scheme.
class MeanOperators {
 public:
  virtual ~MeanOperators() = default;

  virtual Balance balance(const Field& field) const = 0;

  /// Typical values of the conserved variables, against which the limiter measures its changes; 0
  /// for one that has none.
  virtual void set_scales(const Variables& scales) = 0;

  /// Starts the LO scheme from the means of `start`, with no transport.
  virtual void begin_low_order(const Field& start, const Limits& limits) = 0;

  /// One forward-Euler step. Returns whether its result is in the domain.
  virtual bool step_once(double duration) = 0;

  /// Returns the number of substeps, or 0 if it would take more than `max_substeps`.
  virtual int subcycle(double duration, int max_substeps) = 0;

  /// du/dt of the LO scheme, at an iterate of cell means.
  virtual void find_rates(const Iterate& iterate, Batched<double> rates) = 0;

  /// Adds the LO fluxes of an iterate to the LO transport.
  virtual void add_fluxes_of(const Iterate& iterate, double duration) = 0;

  /// Replaces the LO transport by that of a scheme.
  virtual void take_transport(Batched<double> outflow) = 0;

  /// Ends the LO step with that transport. Returns whether its result is in the domain.
  virtual bool settle(Tolerance tolerance) = 0;

  /// Writes what the LO step foretells.
  virtual void foretell(const Field& start, const Limits& limits, const Outlook& outlook) const = 0;

  /// Marks the cells whose mean is below the floors of an outlook, and returns how many of them
  /// this rank has. Other marks stay.
  virtual int mark_low_means(Batched<double> means, const Outlook& outlook,
                             const Array<bool>& marks) const = 0;

  /// Gives a stage the means that its transport defines.
  virtual void take_means(const Field& start, const Field& stage) const = 0;

  /// Limits the means of a stage that lies `fraction` of the way through that LO step, and returns
  /// which cells the scheme must now correct.
  virtual Array<bool> limit(const Field& start, const Field& stage, double fraction,
                            const Limits& limits, LimiterCounts& counts) = 0;
};

}  // namespace corral
