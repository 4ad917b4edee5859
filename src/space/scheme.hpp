#pragma once

#include "kernels/space/combination.hpp"
#include "kernels/space/report.hpp"
#include "src/space/settings.hpp"

namespace corral {

/// A conservative discretisation in space.
class SpaceScheme {
 public:
  virtual ~SpaceScheme() = default;

  virtual Field make_field() const = 0;

  /// Sets a field's values, without limiting them. `derive` must follow.
  virtual void write(Field& field, const CellFunction& values) const = 0;

  /// Finds the means and the roughness of a field that was written.
  virtual CellReport derive(const Field& field, const Limits& limits) = 0;

  /// Gives a field's values on the host, until the field changes.
  virtual CellFunction reader(const Field& field) const = 0;

  virtual void set_source(const CellFunction& source) = 0;

  /// Evaluates the time derivative of the input, and forms the stage's sums with it.
  virtual CellReport advance(const StageArguments& stage, const Limits& limits) = 0;

  /// Shifts the marked cells onto the field's means and scales them into the domain, or flattens
  /// them. The report covers the whole stage.
  virtual CellReport correct(const Field& field, const Array<bool>& marks, bool flattens,
                             const Limits& limits) = 0;
};

}  // namespace corral
