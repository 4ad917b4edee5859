#pragma once

#include "src/equations/equation.hpp"
#include "src/mesh/mesh.hpp"

namespace corral {

/// A state, with all that is needed to write or measure it.
struct Snapshot {
  const EquationInfo& info;
  const Equation& equation;
  const Mesh& mesh;
  int degree;
  double time;
  CellFunction conserved;

  void primitive(int cell, CellValues& values) const {
    conserved(cell, values);
    for (Variables& value : values) value = equation.to_primitive(value);
  }
};

}  // namespace corral
