#pragma once
// Launches the viscous kernels, which take the dimension and the degree as template arguments.

#include <memory>

#include "corral_degrees.hpp"
#include "kernels/space/dgsem/viscous/cost.hpp"
#include "kernels/space/dgsem/viscous/jacobian.hpp"
#include "kernels/space/dgsem/viscous/survey.hpp"
#include "kernels/space/dgsem/viscous/team_passes.hpp"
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
      declare_cost([&] {
        return some.count * lanes * (cost + Cost{0, state_bytes + 8.0 * values.components});
      });
      launch_teams("corral::viscous::term", some.count,
                   dgsem::TeamTermKernel<Shape, Lanes>{pass.tables, pass.arrays, some, values});
      return {nullptr, nullptr, {0, 8.0 * values.components}, values};
    } else {
      return {add_term<Shape>, &pass, cost, {}};
    }
  }

  void add_derivative(const ViscousPass<Dual>& pass, Items some,
                      Batched<double> result) const override {
    declare_cost([&] {
      return some.count * lanes *
             on_dual_numbers(dgsem::viscous_term_cost<Shape>(pass.tables) +
                             Cost{0, 2 * state_bytes});
    });
    if constexpr (native_mapping == Mapping::teams) {
      launch_teams("corral::viscous::tangent", some.count,
                   dgsem::TeamTermKernel<Shape, Dual>{pass.tables, pass.arrays, some, result});
    } else {
      launch("corral::viscous::tangent", some.count,
             OnItems<dgsem::ViscousTangentKernel<Shape>>{{pass.tables, pass.arrays, result}, some},
             heavy_grain);
    }
  }

  void linearise(const ViscousPass<Lanes>& pass, const Jacobian& jacobian) const override {
    declare_cost([&] {
      return jacobian.stale_part * pass.tables.geometry.cells *
             dgsem::viscous_jacobian_cost<Shape>(jacobian.blocks.is_single);
    });
    launch_balanced("corral::viscous::jacobian", static_cast<int>(jacobian.stale_lanes.extent(0)),
                    dgsem::ViscousJacobianKernel<Dim>{pass.tables, pass.arrays, jacobian});
  }

  void survey(const ViscousPass<Lanes>& pass, const Array<Diffusion>& results,
              Batched<double> rates) const override {
    declare_cost(
        [&] { return pass.tables.geometry.cells * dgsem::diffusion_cost<Shape>(pass.tables); });
    launch("corral::viscous::survey", static_cast<int>(results.extent(0)),
           dgsem::DiffusionKernel<Dim>{pass.tables, pass.arrays.states.values, results, rates},
           cell_grain);
  }

 private:
  using Shape = dgsem::Element<Dim, Degree>;
  static constexpr double state_bytes = 8 * (Dim + 2) * Shape::nodes;

  template <class Element>
  static void add_term(const void* context, int cell, void* rhs, void* side_fluxes) {
    using State = Vec<Lanes, Dim + 2>;
    const auto& pass = *static_cast<const ViscousPass<Lanes>*>(context);
    dgsem::add_viscous_term<Element>(pass.tables, pass.arrays, cell, static_cast<State*>(rhs),
                                     static_cast<State*>(side_fluxes));
  }

  template <class Real>
  static void write_records(const ViscousPass<Real>& pass, Items some, const Boundary& boundary,
                            const Array<double>& loads) {
    using Kernel = dgsem::ViscousTraceKernel<Shape, Real>;
    const Kernel kernel{pass.tables, pass.arrays, boundary, loads};
    declare_cost([&] {
      const Cost cost = some.count * lanes * dgsem::viscous_trace_cost<Shape>(pass.tables);
      return std::is_same_v<Real, Dual> ? on_dual_numbers(cost) : cost;
    });
    if constexpr (native_mapping == Mapping::teams) {
      launch_teams("corral::viscous::traces", some.count,
                   dgsem::TeamTraceKernel<Shape, Real>{kernel, some});
    } else {
      launch("corral::viscous::traces", some.count, OnItems<Kernel>{kernel, some}, heavy_grain);
    }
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
