#pragma once

#include "kernels/portable/items.hpp"
#include "kernels/space/dgsem/added_term.hpp"
#include "kernels/space/dgsem/viscous/tables.hpp"
#include "kernels/space/jacobian.hpp"
#include "kernels/space/step_survey.hpp"

namespace corral {

/// What a pass of the viscous terms works on.
template <class Real>
struct ViscousPass {
  dgsem::ViscousTables tables;
  dgsem::ViscousArrays<Real> arrays;
};

/// The viscous kernels of one dimension and degree.
class ViscousKernels {
 public:
  virtual ~ViscousKernels() = default;

  /// Writes the records of some cells, and those beyond their boundary faces. `loads` may be empty.
  virtual void find_traces(const ViscousPass<Lanes>& pass, Items some, const Boundary& boundary,
                           const Array<double>& loads) const = 0;
  virtual void find_traces(const ViscousPass<Dual>& pass, Items some,
                           const Boundary& boundary) const = 0;

  // These need the records beyond the sides of their cells.

  /// The term for a stage on some cells. A GPU first writes it to `values`. The pass must outlive
  /// the stage.
  virtual dgsem::AddedTerm term(const ViscousPass<Lanes>& pass, Items some,
                                Batched<double> values) const = 0;
  virtual void add_derivative(const ViscousPass<Dual>& pass, Items some,
                              Batched<double> result) const = 0;
  virtual void linearise(const ViscousPass<Lanes>& pass, const Jacobian& jacobian) const = 0;

  virtual void survey(const ViscousPass<Lanes>& pass, const Array<Diffusion>& results,
                      Batched<double> rates) const = 0;
};

}  // namespace corral
