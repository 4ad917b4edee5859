#pragma once
// Runs cases inside the test program.

#include "src/simulation/simulation.hpp"

namespace corral::test {

using Overrides = std::vector<std::string>;

Case case_from(const std::string& toml, const Overrides& overrides = {});

/// A case of the folder cases/, by its name.
Case example(const std::string& name, const Overrides& overrides = {});

std::unique_ptr<Simulation> solve(Case setup);

struct Node {
  Position position;
  double weight;
  Variables primitive;
  Variables conserved;
  int cell;
};

std::vector<Node> nodes_of(const Simulation& simulation);

/// The largest difference of a primitive variable between two runs on the same nodes.
double distance(const Simulation& a, const Simulation& b);

/// A column of `load_columns`, for a monitored boundary.
double load_of(const Simulation& simulation, const std::string& column, int boundary = 0);

/// The range that a scalar must keep by the maximum principle: that of its data.
struct Bounds {
  double lower;
  double upper;
};

/// Checks that the totals changed only through boundaries and sources.
void check_conservation(const Simulation& simulation);

/// Checks that the run was conservative, and that every stage and the final state are in the
/// admissible set. For a scalar law the test must state the bounds, as those that the solver
/// derives could be wrong themselves.
void check_guarantees(const Simulation& simulation, std::optional<Bounds> bounds = {});

Overrides operator+(Overrides a, const Overrides& b);

/// The keys of DGSEM with first-order subcells, Rusanov's flux and SSPRK33 at a CFL number.
inline const Overrides first_order_subcells = {
    "space.shock_capturing=subcell", "space.face_flux=rusanov",
    "space.volume_flux=entropy-conservative", "time.method=ssprk33"};

/// "key=value"
std::string set(const std::string& key, double value);

}  // namespace corral::test
