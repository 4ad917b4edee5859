#pragma once

#include <memory>

#include "src/formula/expression.hpp"

namespace corral {

class ViscousKernels;

/// The viscous terms of a gas. This header needs no Kokkos.
struct ViscousSettings {
  /// It is null if that degree was not built.
  using MakeKernels = std::unique_ptr<ViscousKernels> (*)(int dim, int degree);

  formula::Expression viscosity;  ///< Of `formula::temperature_input`.
  double gamma;
  double gas_constant;
  double prandtl;
  MakeKernels make_kernels;
};

}  // namespace corral
