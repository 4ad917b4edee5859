#pragma once
// Launches the DGSEM kernels, which take the equation and the degree as template arguments.

#include <memory>
#include <utility>

#include "corral_degrees.hpp"
#include "kernels/portable/launch.hpp"
#include "kernels/space/dgsem/correction.hpp"
#include "kernels/space/dgsem/cost.hpp"
#include "kernels/space/dgsem/survey.hpp"
#include "kernels/space/dgsem/tangent.hpp"
#include "kernels/space/dgsem/team_stage.hpp"
#include "src/space/dgsem/info.hpp"
#include "src/space/scheme_kernels.hpp"

namespace corral {

class DgsemKernels : public SchemeKernels<dgsem::Scheme> {
 public:
  /// Writes the survey of each work item.
  virtual void survey(const dgsem::Scheme& scheme, const SurveyedStep& step, const Limits& limits,
                      const Array<Survey>& surveys) const = 0;

  /// Writes an iterate and its direction, with what lies beyond the boundary.
  virtual void load_tangent(const dgsem::Scheme& scheme, const Boundary& boundary,
                            const Iterate& iterate, Batched<double> values,
                            Batched<double> tangent) const = 0;
  virtual void differentiate(const dgsem::Scheme& scheme, const FieldView& input,
                             Batched<double> tangent, Batched<double> result, Items some) const = 0;
};

template <class Equation, int Degree, Mapping How = native_mapping>
class DgsemKernelsOf final : public DgsemKernels {
 public:
  explicit DgsemKernelsOf(const Equation& equation) : equation_(equation) {}

  void find_traces(const dgsem::Scheme& scheme, const Boundary& boundary,
                   const StageArguments& stage, const Limits& /*limits*/) const override {
    on_boundary(
        "corral::dgsem::exterior", boundary, 1,
        Exterior{equation_, scheme.operators, scheme.geometry, boundary, stage.input.values});
  }

  void advance(const dgsem::Scheme& scheme, const StageArguments& stage, const Limits& limits,
               Items some) const override {
    using Kernel = dgsem::StageKernel<Equation, Shape>;
    const Kernel kernel{writer(scheme, limits), stage};
    declare_cost([&] {
      return some.count * lanes * dgsem::stage_cost<Equation, Shape>(equation_, scheme, stage);
    });
    if constexpr (How == Mapping::teams) {
      launch_teams("corral::dgsem::stage", some.count,
                   dgsem::TeamStageKernel<Equation, Shape>{kernel, some});
    } else {
      launch_balanced("corral::dgsem::stage", some.count, OnItems<Kernel>{kernel, some});
    }
  }

  void correct(const dgsem::Scheme& scheme, const Correction& correction,
               const Limits& limits) const override {
    const dgsem::CorrectionKernel<Equation, Shape> kernel{writer(scheme, limits), correction};
    if constexpr (How == Mapping::teams) {
      launch_teams("corral::dgsem::correct", items(scheme), kernel);
    } else {
      launch("corral::dgsem::correct", items(scheme), kernel);
    }
  }

  void load(const dgsem::Scheme& scheme, const Iterate& iterate,
            const FieldView& field) const override {
    declare_cost([&] {
      const bool moves = iterate.direction.data != nullptr;
      return scheme.geometry.cells *
             (field.values.components * Cost{moves ? 2.0 : 0, moves ? 24.0 : 16});
    });
    launch("corral::dgsem::load", items(scheme), LoadKernel<Equation>{iterate, field.values},
           cell_grain);
  }

  void indicate(const dgsem::Scheme& scheme, const FieldView& input, const Limits& limits,
                Batched<double> blending) const override {
    StageArguments stage{};
    stage.input = input;
    launch("corral::dgsem::blending", items(scheme),
           dgsem::BlendingKernel<Equation, Shape>{{writer(scheme, limits), stage}, blending},
           cell_grain);
  }

  void linearise(const dgsem::Scheme& scheme, const Boundary& boundary, const FieldView& input,
                 const Limits& /*limits*/, const Jacobian& jacobian) const override {
    declare_cost([&] {
      return jacobian.stale_part * scheme.geometry.cells *
             dgsem::jacobian_cost<Equation, Shape>(equation_, scheme, jacobian);
    });
    launch_balanced("corral::dgsem::jacobian", items(scheme),
                    dgsem::JacobianKernel<Equation>{equation_, scheme, {Degree}, input, jacobian});
    on_boundary("corral::jacobian::boundary", boundary,
                jacobian.stale_part * (Equation::variables + 1),
                BoundaryJacobianKernel<Equation, Exterior>{
                    {equation_, scheme.operators, scheme.geometry, boundary, input.values},
                    scheme.face_flux,
                    input.levels,
                    jacobian});
  }

  void survey(const dgsem::Scheme& scheme, const SurveyedStep& step, const Limits& limits,
              const Array<Survey>& surveys) const override {
    declare_cost([&] {
      return scheme.geometry.cells * dgsem::survey_cost<Equation, Shape>(equation_, step);
    });
    launch("corral::dgsem::survey", items(scheme),
           dgsem::SurveyKernel<Equation, Shape>{equation_, scheme, limits, step, surveys},
           cell_grain);
  }

  void load_tangent(const dgsem::Scheme& scheme, const Boundary& boundary, const Iterate& iterate,
                    Batched<double> values, Batched<double> tangent) const override {
    declare_cost([&] { return 1.0 * scheme.geometry.cells * values.components * Cost{2, 32}; });
    launch("corral::dgsem::load", items(scheme),
           LoadTangentKernel<Equation>{iterate, values, tangent}, cell_grain);
    const Exterior exterior{equation_, scheme.operators, scheme.geometry, boundary, values};
    on_boundary("corral::dgsem::exterior", boundary, 3,
                dgsem::ExteriorTangentKernel<Equation, Shape>{exterior, tangent, iterate.scales});
  }

  void differentiate(const dgsem::Scheme& scheme, const FieldView& input, Batched<double> tangent,
                     Batched<double> result, Items some) const override {
    declare_cost([&] {
      return some.count * lanes * dgsem::tangent_cost<Equation, Shape>(equation_, scheme);
    });
    launch_balanced("corral::dgsem::tangent", some.count,
                    OnItems<dgsem::TangentKernel<Equation>>{
                        {equation_, scheme, {Degree}, input, tangent, result}, some});
  }

 private:
  using Shape = dgsem::Element<Equation::dim, Degree>;
  using Exterior = dgsem::ExteriorKernel<Equation, Shape>;

  /// For a kernel that evaluates the condition so many times at each point.
  template <class Kernel>
  static void on_boundary(const char* label, const Boundary& boundary, double evaluations,
                          const Kernel& kernel) {
    const int points = boundary.face_count() * Shape::lines;
    if (points == 0) return;
    declare_cost([&] { return evaluations * points * dgsem::exterior_cost<Equation>(); });
    launch(label, points, kernel);
  }

  dgsem::CellWriter<Equation, Shape> writer(const dgsem::Scheme& scheme,
                                            const Limits& limits) const {
    return {equation_, scheme, limits, equation_.admissible_set(limits)};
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

struct DgsemEntry {
  static const SchemeInfo& info() { return dgsem_info(); }

  template <class Equation>
  static std::unique_ptr<AnySchemeKernels> kernels(const Equation& equation, int degree) {
    return make_dgsem_kernels(equation, degree, BuiltDegrees{});
  }
};

}  // namespace corral
