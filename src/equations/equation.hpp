#pragma once
// An equation as host code sees it.

#include <map>
#include <memory>
#include <string>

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

  /// The size against which each variable is measured, given the absolute values of a state.
  virtual Variables scales(const Variables& size) const = 0;

  /// The exact solution for a jump between primitive states, normal to an axis.
  virtual RiemannSolution solve_riemann(const Variables& left, const Variables& right,
                                        int axis) const = 0;

  virtual std::unique_ptr<SchemeKernels<dgsem::Scheme>> dgsem_kernels(int degree) const = 0;
  virtual std::unique_ptr<SchemeKernels<modal::Scheme>> modal_kernels() const = 0;
  virtual std::unique_ptr<SchemeKernels<fv::Scheme>> fv_kernels() const = 0;
  virtual std::unique_ptr<MeanOperators> mean_operators(const MeanMesh& mesh,
                                                        const LimiterSettings& settings) const = 0;
};

/// A named scalar or vector among an equation's variables.
struct Variable {
  std::string name;
  bool is_vector = false;
  bool is_positive = false;
};

/// A key of the table [equation].
struct Parameter {
  std::string name;
  std::string fallback;  ///< In TOML; empty if the key is required.
  std::string help;
  bool is_vector = false;
  double above = -HUGE_VAL;  ///< Values must exceed this.
};

using ParameterValues = std::map<std::string, std::vector<double>>;

/// What case files and output need to know of an equation.
struct EquationInfo {
  std::string name;
  std::vector<Parameter> parameters;
  std::vector<Variable> primitive;
  std::vector<Variable> conserved;
  /// The quantities that are always reported. Each has the constraint of its own index.
  std::vector<std::string> quantities;
  /// A further one is a minimum principle on a quantity of that name, or for a scalar law the
  /// entropy inequality.
  std::vector<std::string> constraints;
  std::vector<std::string> default_constraints;
  /// Those quantities obey a maximum principle. Otherwise they are just positive.
  bool is_bounded = false;
  std::string entropy_conservative_flux;
  std::string riemann_flux;
  std::shared_ptr<const Equation> (*make)(int dim, const ParameterValues& values) = nullptr;
};

/// Every equation that a case can name.
const std::vector<EquationInfo>& equations();

/// One entry for each component: velocity becomes velocity_x and velocity_y.
std::vector<Variable> components(const std::vector<Variable>& variables, int dim);

/// The description that all scalar laws share.
EquationInfo scalar_law_info(const std::string& name);

}  // namespace corral
