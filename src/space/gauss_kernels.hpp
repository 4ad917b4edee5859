#pragma once
// Where the equation becomes a template argument of modal DG and of finite volumes.

#include "kernels/portable/launch.hpp"
#include "kernels/space/fv/stage.hpp"
#include "kernels/space/modal/stage.hpp"
#include "src/space/scheme_kernels.hpp"

namespace corral {

template <class Equation>
void write_exterior_traces(const char* label, const ExteriorTraceKernel<Equation>& kernel) {
  const int points = kernel.boundary.face_count() * kernel.faces.points;
  if (points > 0) launch(label, points, kernel);
}

template <class Equation>
class ModalKernelsOf final : public SchemeKernels<modal::Scheme> {
 public:
  explicit ModalKernelsOf(const Equation& equation) : equation_(equation) {}

  void find_traces(const modal::Scheme& scheme, const Boundary& boundary,
                   const StageArguments& stage, const Limits& /*limits*/) const override {
    write_exterior_traces<Equation>(
        "corral::dg::exterior",
        {equation_, scheme.faces, boundary, stage.input.means, stage.input.points});
  }

  void advance(const modal::Scheme& scheme, const StageArguments& stage, const Limits& limits,
               Items some) const override {
    launch_balanced("corral::dg::stage", some.count,
                    OnItems<modal::StageKernel<Equation>>{{writer(scheme, limits), stage}, some});
  }

  void correct(const modal::Scheme& scheme, const Correction& correction,
               const Limits& limits) const override {
    launch("corral::dg::correct", items(scheme),
           modal::CorrectionKernel<Equation>{writer(scheme, limits), correction});
  }

  void load(const modal::Scheme& scheme, const Iterate& iterate,
            const FieldView& field) const override {
    launch("corral::dg::load", items(scheme),
           modal::LoadKernel<Equation>{scheme.basis, iterate, field}, cell_grain);
  }

 private:
  modal::CellWriter<Equation> writer(const modal::Scheme& scheme, const Limits& limits) const {
    return {equation_, scheme, limits, equation_.domain(limits)};
  }

  Equation equation_;
};

template <class Equation>
class FvKernelsOf final : public SchemeKernels<fv::Scheme> {
 public:
  explicit FvKernelsOf(const Equation& equation) : equation_(equation) {}

  void find_traces(const fv::Scheme& scheme, const Boundary& boundary, const StageArguments& stage,
                   const Limits& limits) const override {
    const fv::ReconstructionKernel<Equation> reconstruct{
        equation_,         scheme.faces,  scheme.stencils, limits, equation_.domain(limits),
        stage.input.means, scheme.traces, stage.is_limited};
    launch("corral::fv::reconstruct", items(scheme), reconstruct, cell_grain);
    write_exterior_traces<Equation>("corral::fv::exterior", {equation_, scheme.faces, boundary,
                                                             stage.input.means, scheme.traces});
  }

  void advance(const fv::Scheme& scheme, const StageArguments& stage, const Limits& limits,
               Items some) const override {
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

 private:
  fv::CellWriter<Equation> writer(const fv::Scheme& scheme, const Limits& limits) const {
    return {equation_, scheme, equation_.domain(limits)};
  }

  Equation equation_;
};

}  // namespace corral
