#pragma once

#include "kernels/space/combination.hpp"
#include "kernels/space/correction.hpp"
#include "kernels/space/jacobian.hpp"
#include "kernels/space/point_formulas.hpp"
#include "kernels/space/survey.hpp"
#include "src/space/cell_values.hpp"
#include "src/space/source_settings.hpp"

namespace corral {

class FormulaSource;

/// What an implicit solver needs to know of a scheme's unknowns.
struct Unknowns {
  int cells = 0;
  int variables = 0;
  int states = 1;       ///< Per cell.
  int side_points = 1;  ///< The traces on each side.
  /// The state that each trace is. If it is empty, the states are modes, the mean first.
  std::vector<int> trace_nodes = {};
  bool has_source = false;  ///< One that depends on the state.

  bool is_modal() const { return trace_nodes.empty(); }
  int per_cell() const { return states * variables; }
};

/// A request for du/dt.
struct Evaluation {
  Iterate at;  ///< Where to evaluate. If it has no values, at `work` as it is.
  /// Receives `at` raised to its floors. It holds the blending coefficients and dissipation levels,
  /// which the state does not change. At the coefficient 1, every scheme is of first order.
  FieldView work;
  Batched<double> rhs;
  Batched<double> side_fluxes = {};  ///< Receives the flux out of each side, unless null.
  int forcing = 0;                   ///< The number that was passed to `keep_forcing`.
  bool is_low_order = false;         ///< DGSEM with graph viscosity, and no source or diffusion.
  double viscosity = 0;              ///< The coefficient of graph viscosity.
  bool is_steady = false;            ///< The blending coefficients stand in for a slope limiter.
};

/// A conservative discretisation in space.
class SpaceScheme {
 public:
  virtual ~SpaceScheme() = default;

  /// A field that holds no state stores sums of right-hand sides, and has only values and
  /// time-integrated face fluxes.
  virtual Field make_field(bool holds_state) const = 0;

  /// Sets the values at the solution points. `correct` must follow, with no marks.
  virtual void write(Field& field, const CellFunction& values) const = 0;

  /// Gives the values at the solution points on the host, until the field changes.
  virtual CellFunction reader(const Field& field) const = 0;

  /// The same values, on the device.
  virtual PointStates solution(const FieldView& field) const = 0;

  /// Sets a source that never changes.
  virtual void set_source(const CellFunction& source) = 0;

  /// Null unless the source depends on time or on the state.
  virtual FormulaSource* formula_source() = 0;

  /// The time at which `advance` takes the source.
  virtual void set_time(SourceTime time) = 0;

  /// Evaluates the time derivative of the input, and forms the stage's sums with it.
  virtual CellReport advance(const StageArguments& stage, const Limits& limits) = 0;

  /// Shifts the marked cells onto the field's means, then applies Zhang-Shu scaling, or makes them
  /// constant. The report covers all cells of the stage.
  virtual CellReport correct(const Correction& correction, const Limits& limits) = 0;

  /// Only a scheme with `SchemeInfo::spectrum` has this.
  virtual Survey survey(const SurveyedStep& /*step*/, const Limits& /*limits*/) const { return {}; }

  // Only a scheme with `SchemeInfo::has_gradients` has these three.

  /// Nothing without viscous terms. `rates` receives that of each cell, unless it is null.
  virtual Diffusion diffusion(const FieldView& /*field*/, Batched<double> /*rates*/) { return {}; }

  /// The viscous force and the heat on a unit of area, [boundary face][point][load], at the present
  /// boundary values. Empty without viscous terms.
  virtual Array<double> viscous_loads(const FieldView& /*field*/) { return {}; }

  /// Of the conserved variables, [solution point][variable][axis]. Valid until the next call.
  virtual Batched<double> gradients(const FieldView& /*field*/) { return {}; }

  virtual Unknowns unknowns() const = 0;

  /// Stores the present boundary values and time under a number, for `Evaluation::forcing`.
  virtual void keep_forcing(int number) = 0;

  virtual void evaluate(const Evaluation& request, const Limits& limits) = 0;

  /// Whether it has `differentiate`.
  virtual bool has_exact_derivative() const { return false; }

  /// Writes to `rhs` the derivative of du/dt along the iterate's direction. `tangent` is work space
  /// like the values of a field.
  virtual void differentiate(const Evaluation& /*request*/, Batched<double> /*tangent*/) {}

  /// Evaluates, and differentiates there.
  virtual void linearise(const Evaluation& request, const Limits& limits,
                         const Jacobian& jacobian) = 0;

  /// A field for `Evaluation::work`.
  virtual Field make_work() const = 0;

  /// Writes the blending coefficients and levels that a state asks for to those of `to`.
  virtual void indicate(const Field& state, const Limits& limits, bool is_steady,
                        const FieldView& to) = 0;

  /// Loads a solver's unknowns into a field, ready for `correct`.
  virtual void load(Batched<double> values, const Field& field) = 0;
};

}  // namespace corral
