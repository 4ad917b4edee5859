#pragma once

#include "kernels/space/combination.hpp"
#include "kernels/space/correction.hpp"
#include "src/space/settings.hpp"

namespace corral {

/// A conservative discretisation in space.
class SpaceScheme {
 public:
  virtual ~SpaceScheme() = default;

  /// A register that holds no state holds sums of rates: values and transport alone.
  virtual Field make_field(bool holds_state) const = 0;

  /// Sets the values at the solution points. A correction with no marks must follow.
  virtual void write(Field& field, const CellFunction& values) const = 0;

  /// Gives the values at the solution points on the host, until the field changes.
  virtual CellFunction reader(const Field& field) const = 0;

  virtual void set_source(const CellFunction& source) = 0;

  /// Evaluates the time derivative of the input, and forms the stage's sums with it.
  virtual CellReport advance(const StageArguments& stage, const Limits& limits) = 0;

  /// Shifts the marked cells onto the field's means and scales them into the domain, or flattens
  /// them. The report covers the whole stage.
  virtual CellReport correct(const Correction& correction, const Limits& limits) = 0;
};

}  // namespace corral
