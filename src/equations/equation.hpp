#pragma once
// An equation as host code sees it.

#include <deque>
#include <memory>

#include "src/equations/description.hpp"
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

/// What case files and output need to know of an equation.
struct EquationInfo : Description {
  /// Those of the quantities. A further one is a minimum principle on a quantity of that name, or
  /// for a scalar law the entropy inequality.
  std::vector<std::string> constraints;
  std::vector<std::string> default_constraints;
  /// Those quantities obey a maximum principle. Otherwise they are just positive.
  bool is_bounded = false;
  bool may_vanish = false;  ///< The one quantity may be zero too: a dry state.
  /// The equation's own fluxes; empty where it has none.
  std::string entropy_conservative_flux;
  std::string riemann_flux;
  std::shared_ptr<const Equation> (*make)(int dim, const ParameterValues& values) = nullptr;
};

/// Every equation that a case can name. Adding one leaves the others where they are.
const std::deque<EquationInfo>& equations();

/// Throws std::invalid_argument if the description is not sound, or its name is taken.
void add_equation(EquationInfo info);

/// One entry for each component: velocity becomes velocity_x and velocity_y.
std::vector<Variable> components(const std::vector<Variable>& variables, int dim);

/// The description that all scalar laws share.
EquationInfo scalar_law_info(const std::string& name);

}  // namespace corral
