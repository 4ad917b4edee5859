#pragma once
// Launches the viscous kernels, which take the dimension and the degree as template arguments.

#include <memory>

#include "corral_degrees.hpp"
#include "kernels/space/dgsem/viscous/boundary.hpp"
#include "kernels/space/dgsem/viscous/cost.hpp"
#include "kernels/space/dgsem/viscous/jacobian.hpp"
#include "kernels/space/dgsem/viscous/survey.hpp"
#include "kernels/space/dgsem/viscous/term.hpp"
#include "kernels/space/dgsem/viscous/traces.hpp"
#include "src/space/dgsem/viscous_kernels.hpp"

namespace corral {

template <int Dim, int Degree>
class ViscousKernelsOf final : public ViscousKernels {
 public:
  void find_traces(const ViscousPass<Lanes>& pass, Items some, const Boundary& boundary,
                   const Array<double>& loads) const override {
    write_records(pass, some, boundary, loads);
  }

  void find_traces(const ViscousPass<Dual>& pass, Items some,
                   const Boundary& boundary) const override {
    write_records(pass, some, boundary, {});
  }

  dgsem::AddedTerm term(const ViscousPass<Lanes>& pass, [[maybe_unused]] Items some,
                        [[maybe_unused]] Batched<double> values) const override {
    const Cost cost = dgsem::viscous_term_cost<Shape>(pass.tables);
    if constexpr (native_mapping == Mapping::teams) {
      declare_cost([&] { return some.count * lanes * cost; });
      run("corral::viscous::term", some,
          dgsem::ViscousTermKernel<Shape, Lanes>{pass.tables, pass.arrays, some, values});
      return {true, nullptr, nullptr, {0, 8.0 * values.components}, values};
    } else {
      return {true, add_term<Shape>, &pass, cost, {}};
    }
  }

  void add_derivative(const ViscousPass<Dual>& pass, Items some,
                      Batched<double> result) const override {
    run("corral::viscous::tangent", some,
        dgsem::ViscousTermKernel<Shape, Dual>{pass.tables, pass.arrays, some, result});
  }

  void linearise(const ViscousPass<Lanes>& pass, const Jacobian& jacobian) const override {
    launch_balanced("corral::viscous::jacobian", static_cast<int>(jacobian.stale_lanes.extent(0)),
                    dgsem::ViscousJacobianKernel<Dim>{pass.tables, pass.arrays, jacobian});
  }

  void survey(const ViscousPass<Lanes>& pass, const Array<Diffusion>& results,
              Batched<double> rates) const override {
    launch("corral::viscous::survey", static_cast<int>(results.extent(0)),
           dgsem::DiffusionKernel<Dim>{pass.tables, pass.arrays.states.values, results, rates},
           cell_grain);
  }

 private:
  using Shape = dgsem::Element<Dim, Degree>;

  template <class Element>
  static void add_term(const void* context, int cell, void* rhs, void* side_fluxes) {
    using State = Vec<Lanes, Dim + 2>;
    const auto& pass = *static_cast<const ViscousPass<Lanes>*>(context);
    dgsem::add_viscous_term<Element>(pass.tables, pass.arrays, cell, static_cast<State*>(rhs),
                                     static_cast<State*>(side_fluxes));
  }

  template <class Kernel>
  static void run(const char* label, Items some, const Kernel& kernel) {
    if constexpr (native_mapping == Mapping::teams) {
      launch_teams(label, some.count, kernel);
    } else {
      launch(label, some.count, kernel, heavy_grain);
    }
  }

  template <class Real>
  static void write_records(const ViscousPass<Real>& pass, Items some, const Boundary& boundary,
                            const Array<double>& loads) {
    if constexpr (native_mapping == Mapping::teams) {
      using Kernel = dgsem::ViscosityKernel<Dim, Real>;
      if (!pass.tables.viscosity.is_constant())
        launch("corral::viscous::viscosity", some.count,
               OnItems<Kernel>{{pass.tables, pass.arrays}, some});
    }
    if constexpr (std::is_same_v<Real, Lanes>)
      declare_cost(
          [&] { return some.count * lanes * dgsem::viscous_trace_cost<Shape>(pass.tables); });
    run("corral::viscous::traces", some,
        dgsem::ViscousTraceKernel<Shape, Real>{pass.tables, pass.arrays, some});
    if (boundary.face_count() == 0) return;
    launch("corral::viscous::boundary", boundary.face_count() * Shape::lines,
           dgsem::ViscousBoundaryKernel<Dim, Real>{pass.tables, pass.arrays, boundary, loads});
  }
};

/// Null if the degree was not built.
template <int Dim, int... Degrees>
std::unique_ptr<ViscousKernels> viscous_kernels_in(int degree) {
  std::unique_ptr<ViscousKernels> kernels;
  ((degree == Degrees ? kernels.reset(new ViscousKernelsOf<Dim, Degrees>) : void()), ...);
  return kernels;
}

}  // namespace corral
