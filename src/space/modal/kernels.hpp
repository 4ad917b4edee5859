#pragma once
// Launches the modal DG kernels, which take the equation as a template argument.

#include "kernels/portable/launch.hpp"
#include "kernels/space/face_jacobian.hpp"
#include "kernels/space/mean_levels.hpp"
#include "kernels/space/modal/cost.hpp"
#include "kernels/space/modal/jacobian.hpp"
#include "src/space/modal/info.hpp"
#include "src/space/scheme_kernels.hpp"

namespace corral {

template <class Equation>
class ModalKernelsOf final : public SchemeKernels<modal::Scheme> {
 public:
  explicit ModalKernelsOf(const Equation& equation) : equation_(equation) {}

  void find_traces(const modal::Scheme& scheme, const Boundary& boundary,
                   const StageArguments& stage, const Limits& limits) const override {
    write_levels<Equation>("corral::dg::levels",
                           {equation_, scheme.faces, limits, stage.input.means});
    write_exterior_traces<Equation>(
        "corral::dg::exterior",
        {equation_, scheme.faces, boundary, stage.input.means, stage.input.points});
  }

  void advance(const modal::Scheme& scheme, const StageArguments& stage, const Limits& limits,
               Items some) const override {
    declare_cost([&] { return some.count * lanes * modal::stage_cost(equation_, scheme, stage); });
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

  void indicate(const modal::Scheme& scheme, const FieldView& input, const Limits& limits,
                Batched<double> blending) const override {
    launch("corral::dg::blending", items(scheme),
           modal::BlendingKernel<Equation>{equation_, scheme, limits, input, blending}, cell_grain);
  }

  void linearise(const modal::Scheme& scheme, const Boundary& boundary, const FieldView& input,
                 const Limits& limits, const Jacobian& jacobian) const override {
    if (jacobian.states > 1) {
      launch_balanced("corral::dg::jacobian", items(scheme),
                      modal::JacobianKernel<Equation>{equation_, scheme, limits, input, jacobian});
    }
    differentiate_faces<Equation>({equation_, scheme.faces, boundary, input.means, input.points},
                                  jacobian);
  }

 private:
  modal::CellWriter<Equation> writer(const modal::Scheme& scheme, const Limits& limits) const {
    return {equation_, scheme, limits, equation_.admissible_set(limits)};
  }

  Equation equation_;
};

struct ModalDgEntry {
  static const SchemeInfo& info() { return modal_dg_info(); }

  template <class Equation>
  static std::unique_ptr<AnySchemeKernels> kernels([[maybe_unused]] const Equation& equation,
                                                   int /*degree*/) {
    if constexpr (Equation::dim < 3) return std::make_unique<ModalKernelsOf<Equation>>(equation);
    return nullptr;
  }
};

}  // namespace corral
