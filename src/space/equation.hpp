#pragma once
// An equation as host code sees it.

#include <memory>

#include "src/space/settings.hpp"

namespace corral {

namespace dgsem {
struct Scheme;
}
namespace modal {
struct Scheme;
}
namespace fv {
struct Scheme;
}
template <class Tables>
class SchemeKernels;
class MeanOperators;
struct MeanMesh;

/// The primitive variables at x / t, in the solution of a Riemann problem.
using RiemannSolution = std::function<Variables(double speed)>;

class Equation {
 public:
  virtual ~Equation() = default;

  virtual int variables() const = 0;
  virtual Variables to_conserved(const Variables& primitive) const = 0;
  virtual Variables to_primitive(const Variables& conserved) const = 0;

  /// The constrained quantities, in the leading entries. Those of searched constraints are
  /// costly, and are left out unless asked for.
  virtual Variables constrained(const Variables& conserved, bool with_searched) const = 0;

  /// Whether the fluxes are defined.
  virtual bool is_physical(const Variables& conserved) const = 0;

  virtual double signal_speed(const Variables& conserved) const = 0;

  /// The size against which each variable is measured, given the integrals of absolute values over
  /// a volume.
  virtual Variables scales(const Variables& size, double volume) const = 0;

  /// The exact solution for a jump between primitive states, normal to an axis; empty if unknown.
  virtual RiemannSolution solve_riemann(const Variables& left, const Variables& right,
                                        int axis) const = 0;

  virtual std::unique_ptr<SchemeKernels<dgsem::Scheme>> dgsem_kernels(int degree) const = 0;
  virtual std::unique_ptr<SchemeKernels<modal::Scheme>> modal_kernels() const = 0;
  virtual std::unique_ptr<SchemeKernels<fv::Scheme>> fv_kernels() const = 0;
  virtual std::unique_ptr<MeanOperators> mean_operators(const MeanMesh& mesh,
                                                        const LimiterSettings& settings) const = 0;
};

}  // namespace corral
