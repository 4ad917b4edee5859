#pragma once

#include "kernels/portable/items.hpp"
#include "kernels/space/combination.hpp"
#include "kernels/space/correction.hpp"
#include "kernels/space/jacobian.hpp"

namespace corral {

/// The kernels of some scheme, as an Equation hands them out.
class AnySchemeKernels {
 public:
  virtual ~AnySchemeKernels() = default;
};

/// The kernels of a scheme for one equation. `Tables` is what they read that never changes.
template <class Tables>
class SchemeKernels : public AnySchemeKernels {
 public:
  /// Computes the face values that the stage's input still lacks, except those of other ranks.
  virtual void find_traces(const Tables& tables, const Boundary& boundary,
                           const StageArguments& stage, const Limits& limits) const = 0;
  virtual void advance(const Tables& tables, const StageArguments& stage, const Limits& limits,
                       Items some) const = 0;
  virtual void correct(const Tables& tables, const Correction& correction,
                       const Limits& limits) const = 0;
  virtual void load(const Tables& tables, const Iterate& iterate, const FieldView& field) const = 0;

  // These need the traces of `input`.

  /// Writes the blending coefficients that the input asks for.
  virtual void indicate(const Tables& tables, const FieldView& input, const Limits& limits,
                        Batched<double> blending) const = 0;
  virtual void linearise(const Tables& tables, const Boundary& boundary, const FieldView& input,
                         const Limits& limits, const Jacobian& jacobian) const = 0;

 protected:
  static int items(const Tables& tables) {
    return static_cast<int>(tables.reports.of_items.extent(0));
  }
};

}  // namespace corral
