#pragma once

#include "kernels/space/jacobian.hpp"

namespace corral {

/// The low-order (LO) scheme: first-order finite volumes on cell means, with Rusanov's flux. It
/// holds the means at the end of its step and the time-integrated flux through each face, which the
/// limiter and the predictor read. All of it is collective.
class LowOrderScheme {
 public:
  virtual ~LowOrderScheme() = default;

  /// Starts a step from the means of `start`, with no integrated flux.
  virtual void begin(const Field& start, const Limits& limits) = 0;

  // An explicit step is one of these two.

  /// One forward-Euler step. Returns whether the means are admissible: past the CFL limit they need
  /// not be.
  virtual bool step_once(double duration) = 0;

  /// As many forward-Euler steps as it takes to stay admissible. Returns their number, or 0 if that
  /// would exceed `max_substeps`.
  virtual int subcycle(double duration, int max_substeps) = 0;

  /// Marches toward a steady state, each cell at its own step, until no mean changes by more than
  /// `tolerance` of its size in a step. Writes the means, and returns the number of steps.
  virtual int relax(const Limits& limits, double tolerance, int max_steps,
                    Batched<double> means) = 0;

  // A step whose fluxes come from a solver calls `add_fluxes_of` or `take_integrated_flux`, and
  // then `finish`.

  /// du/dt at an iterate of cell means.
  virtual void compute_rhs(const Iterate& iterate, Batched<double> rhs) const = 0;

  /// Its derivatives at `jacobian.at`, with one trace on each side.
  virtual void linearise(const Jacobian& jacobian) const = 0;

  /// Adds the fluxes of an iterate, times the duration, to the integrated flux.
  virtual void add_fluxes_of(const Iterate& iterate, double duration) const = 0;

  /// Replaces the integrated flux by that of a space scheme, which has it for each side of a cell.
  virtual void take_integrated_flux(Batched<double> side_fluxes) const = 0;

  /// Derives the means from the integrated flux, and returns whether they are admissible.
  virtual bool finish(Tolerance tolerance) const = 0;
};

}  // namespace corral
