#pragma once
// Evaluates formulas at solution points.

#include "src/case/case.hpp"
#include "src/mesh/cell_map.hpp"

namespace corral {

/// A point, and a tiny step from it into its own cell or face; zero if it is not on an edge.
struct Probe {
  Point point;
  Point inward;
};

/// The formula's value; but where it jumps at the point, its limit from the inward side.
double sample(const Formula& formula, const Probe& probe, double time);

/// The probe of a node among the positions of a cell. It steps off the cell's sides, in all
/// directions but `fixed_direction`.
Probe probe_at(const std::vector<Point>& positions, int dim, int degree, int node,
               int fixed_direction = -1);

/// The conserved state of primitive values, which came from these formulas at that point and
/// time. Throws InputError if it is not admissible.
Variables checked_state(const Case& setup, const Variables& primitive,
                        const std::array<const Formula*, max_variables>& formulas, Point point,
                        double time);

/// " at x = 1", with the time unless that is 0.
std::string where(Point point, int dim, double time);

}  // namespace corral
