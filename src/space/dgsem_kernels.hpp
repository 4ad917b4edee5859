#pragma once
// Where the equation and the degree become template arguments.

#include <memory>
#include <utility>

#include "corral_degrees.hpp"
#include "kernels/portable/launch.hpp"
#include "kernels/space/dgsem/stage.hpp"

namespace corral {

class DgsemKernels {
 public:
  virtual ~DgsemKernels() = default;
  virtual void advance(const dgsem::Scheme& scheme, const Boundary& boundary,
                       const StageArguments& stage, const Limits& limits) const = 0;
  virtual void correct(const dgsem::Scheme& scheme, const FieldView& field,
                       const Array<bool>& marks, bool flattens, const Limits& limits) const = 0;
};

template <class Equation, int Degree>
class DgsemKernelsOf final : public DgsemKernels {
 public:
  explicit DgsemKernelsOf(const Equation& equation) : equation_(equation) {}

  void advance(const dgsem::Scheme& scheme, const Boundary& boundary, const StageArguments& stage,
               const Limits& limits) const override {
    if (boundary.face_count() > 0) {
      launch("corral::dgsem::exterior", boundary.face_count() * Shape::lines,
             dgsem::ExteriorKernel<Equation, Shape>{equation_, scheme.operators, scheme.geometry,
                                                    boundary, stage.input.values});
    }
    launch_balanced("corral::dgsem::stage", items(scheme),
                    dgsem::StageKernel<Equation, Shape>{writer(scheme, limits), stage});
  }

  void correct(const dgsem::Scheme& scheme, const FieldView& field, const Array<bool>& marks,
               bool flattens, const Limits& limits) const override {
    launch(
        "corral::dgsem::correct", items(scheme),
        dgsem::CorrectionKernel<Equation, Shape>{writer(scheme, limits), field, marks, flattens});
  }

 private:
  using Shape = dgsem::Element<Equation::dim, Degree>;

  static int items(const dgsem::Scheme& scheme) {
    return static_cast<int>(scheme.reports.extent(0));
  }

  dgsem::CellWriter<Equation, Shape> writer(const dgsem::Scheme& scheme,
                                            const Limits& limits) const {
    return {equation_, scheme, limits, Equation::domain(limits)};
  }

  Equation equation_;
};

using BuiltDegrees = std::integer_sequence<int, CORRAL_DEGREES>;

/// Null if the degree was not built.
template <class Equation, int... Degrees>
std::unique_ptr<DgsemKernels> make_dgsem_kernels(const Equation& equation, int degree,
                                                 std::integer_sequence<int, Degrees...> /*built*/) {
  std::unique_ptr<DgsemKernels> kernels;
  ((degree == Degrees ? kernels.reset(new DgsemKernelsOf<Equation, Degrees>(equation)) : void()),
   ...);
  return kernels;
}

}  // namespace corral
