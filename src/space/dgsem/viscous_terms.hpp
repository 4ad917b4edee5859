#pragma once

#include <optional>

#include "kernels/portable/reduction.hpp"
#include "kernels/space/dgsem/scheme.hpp"
#include "src/space/dgsem/viscous_kernels.hpp"
#include "src/space/neighbour_table.hpp"
#include "src/space/point_table.hpp"
#include "src/space/scheme_input.hpp"

namespace corral {

/// The host side of the viscous terms of DGSEM. A first pass writes a record for each point of each
/// side. The scheme exchanges those between ranks, and a second pass gives the term.
class ViscousTerms {
 public:
  ViscousTerms(const SchemeInput& input, const dgsem::Operators& operators,
               const dgsem::Scheme& scheme);

  dgsem::CellViscosity cell_viscosity() const {
    return {pass_.tables.viscosity.constant, values_.viscosities.view()};
  }

  /// Each is a first pass, and returns what is to be exchanged.
  std::vector<Halo::Part> find_traces(Batched<double> values, const Boundary& boundary);
  std::vector<Halo::Part> find_traces(Batched<double> values, Batched<double> tangent,
                                      const Boundary& boundary);

  // Each is a second pass, at the values of the last first one.
  dgsem::AddedTerm term(Items some) const { return kernels_->term(pass_, some, term_.view()); }
  void add_derivative(Items some, Batched<double> result) const {
    kernels_->add_derivative(dual_pass_, some, result);
  }
  void linearise(const Jacobian& jacobian) const { kernels_->linearise(pass_, jacobian); }

  /// Collective. `rates` may be null.
  Diffusion survey(Batched<double> values, Batched<double> rates);

  /// See `ViscousBoundary::loads`. They are valid until the next call.
  const Array<double>& loads(Batched<double> values, const Boundary& boundary);

 private:
  struct Arrays {
    BatchedArray<double> traces;
    BatchedArray<double> viscosities;
  };

  Arrays allocate() const;
  std::vector<Halo::Part> parts_of(std::initializer_list<Batched<double>> traces) const;

  int items_;
  int nodes_;
  TraceStorage storage_;
  NeighbourTable records_;
  FaceExchange* ghosts_;
  std::optional<Halo::Plan> plan_;
  std::unique_ptr<ViscousKernels> kernels_;
  DeviceProgram viscosity_;
  Array<dgsem::FoldedDerivative> derivative_;
  Array<int> boundary_batches_;
  ViscousPass<Lanes> pass_;
  ViscousPass<Dual> dual_pass_;
  Arrays values_;
  std::optional<Arrays> slopes_;
  BatchedArray<double> fadings_;
  BatchedArray<double> term_;
  Array<double> loads_;
  Array<Diffusion> surveys_;
  OrderedReduction<Diffusion> join_surveys_;
};

}  // namespace corral
