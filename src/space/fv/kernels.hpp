#pragma once
// Launches the finite-volume kernels, which take the equation as a template argument.

#include "kernels/portable/launch.hpp"
#include "kernels/space/face_jacobian.hpp"
#include "kernels/space/fv/cost.hpp"
#include "kernels/space/mean_levels.hpp"
#include "src/space/fv/info.hpp"
#include "src/space/scheme_kernels.hpp"

namespace corral {

template <class Equation>
class FvKernelsOf final : public SchemeKernels<fv::Scheme> {
 public:
  explicit FvKernelsOf(const Equation& equation) : equation_(equation) {}

  void find_traces(const fv::Scheme& scheme, const Boundary& boundary, const StageArguments& stage,
                   const Limits& limits) const override {
    const fv::ReconstructionKernel<Equation> reconstruct{
        equation_,         scheme.faces,  scheme.stencils, limits, equation_.admissible_set(limits),
        stage.input.means, scheme.traces, stage.is_limited};
    declare_cost([&] { return scheme.faces.cells * fv::reconstruction_cost(equation_, scheme); });
    launch("corral::fv::reconstruct", items(scheme), reconstruct, cell_grain);
    write_levels<Equation>("corral::fv::levels",
                           {equation_, scheme.faces, limits, stage.input.means});
    write_exterior_traces<Equation>("corral::fv::exterior", {equation_, scheme.faces, boundary,
                                                             stage.input.means, scheme.traces});
  }

  void advance(const fv::Scheme& scheme, const StageArguments& stage, const Limits& limits,
               Items some) const override {
    declare_cost([&] { return some.count * lanes * fv::stage_cost(equation_, scheme, stage); });
    launch("corral::fv::stage", some.count,
           OnItems<fv::StageKernel<Equation>>{{writer(scheme, limits), stage}, some}, cell_grain);
  }

  void correct(const fv::Scheme& scheme, const Correction& correction,
               const Limits& limits) const override {
    launch("corral::fv::correct", items(scheme),
           fv::CorrectionKernel<Equation>{writer(scheme, limits), correction});
  }

  void load(const fv::Scheme& scheme, const Iterate& iterate,
            const FieldView& field) const override {
    launch("corral::fv::load", items(scheme), LoadKernel<Equation>{iterate, field.means});
  }

  void indicate(const fv::Scheme& scheme, const FieldView& input, const Limits& limits,
                Batched<double> blending) const override {
    launch("corral::fv::indicate", items(scheme),
           fv::ReconstructionKernel<Equation>{equation_, scheme.faces, scheme.stencils, limits,
                                              equation_.admissible_set(limits), input.means,
                                              scheme.traces, false, blending},
           cell_grain);
  }

  void linearise(const fv::Scheme& scheme, const Boundary& boundary, const FieldView& input,
                 const Limits& /*limits*/, const Jacobian& jacobian) const override {
    differentiate_faces<Equation>({equation_, scheme.faces, boundary, input.means, scheme.traces},
                                  jacobian);
  }

 private:
  fv::CellWriter<Equation> writer(const fv::Scheme& scheme, const Limits& limits) const {
    return {equation_, scheme, equation_.admissible_set(limits)};
  }

  Equation equation_;
};

struct FiniteVolumesEntry {
  static const SchemeInfo& info() { return finite_volumes_info(); }

  template <class Equation>
  static std::unique_ptr<AnySchemeKernels> kernels(const Equation& equation, int /*degree*/) {
    return std::make_unique<FvKernelsOf<Equation>>(equation);
  }
};

}  // namespace corral
