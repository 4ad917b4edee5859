#include "src/setup/memory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/parallel/allocation.hpp"
#include "src/parallel/ranks.hpp"
#include "src/parallel/runtime.hpp"
#include "src/setup/sources.hpp"
#include "src/space/gauss_layout.hpp"

namespace corral {
namespace {

/// The executable and its libraries.
constexpr double fixed_bytes = 12e6;

/// Beside the `restart` vectors of GMRES, a Newton solver has one more basis vector, the iterate,
/// its du/dt, the residual, the update and the best iterate.
constexpr int extra_solver_vectors = 6;

/// All levels of the multigrid together, over the first.
constexpr double multigrid_levels = 4.0 / 3;

/// The estimated bytes of a cell of an undivided Gmsh mesh, without its nodes, and of each node.
constexpr double whole_mesh_cell_bytes = 160;
constexpr double whole_mesh_node_bytes = sizeof(Position);

/// The largest array that 32-bit offsets may index. A tenth is left for padding and ghost cells.
constexpr double max_indexed_entries = 0.9 * INT_MAX;

SchemeStorage storage_of(const Case& setup, const MeshForecast& mesh) {
  return setup.space.scheme->storage(setup.space, mesh, setup.equation->variables());
}

/// The unknowns of a cell at one node in time, and the points of its faces.
struct SolverCell {
  double states;
  double variables;
  double sides;
  double traces;
  bool is_modal;
};

/// The doubles per cell of a Newton solver that couples `nodes` in time.
double solver_words(const NewtonSettings& solver, const SolverCell& cell, double nodes) {
  const double size = cell.states * cell.variables;
  const double block = cell.variables * cell.variables;
  const double vectors = (solver.restart + extra_solver_vectors) * nodes * size + size + 4;
  if (solver.preconditioner == PreconditionerKind::none) return vectors;
  const bool has_levels = solver.preconditioner == PreconditionerKind::multilevel;
  const double more_vectors = solver.restart + (has_levels ? 1 : 0) + (nodes > 1 ? 1 : 0);
  double words = (1 + more_vectors) * size + cell.traces * block + cell.states + cell.variables + 5;
  if (has_levels || cell.states == 1)
    words += multigrid_levels * ((cell.sides + 2) * (block + 2) + 3 * cell.variables);
  if (cell.states > 1) {
    words += (solver.has_single_blocks ? 0.5 : 1) * (size + 2) * size + cell.sides +
             cell.traces * (cell.variables + (cell.is_modal ? cell.states : 0));
  }
  return vectors + nodes * words;
}

/// What the solvers of HO stages and of the LO scheme add to each cell, in doubles.
double implicit_words(const Case& setup, const SchemeStorage& scheme, double sides, double field) {
  const TimeSettings& time = setup.time;
  const double variables = setup.equation->variables();
  const double size = scheme.unknowns * variables;
  const bool has_viscosity = setup.limiter.low_order == LowOrderKind::graph_viscosity;
  double words = has_viscosity ? 2 * field + size : 0;
  if (!setup.has_solver()) return words;

  const double traces = sides * std::pow(setup.space.degree + 1, setup.dim() - 1);
  const SolverCell cell{scheme.unknowns, variables, sides, traces, scheme.state_points > 0};
  const bool always_subcycles = time.method.is_steady ||
                                setup.limiter.low_order == LowOrderKind::subcycled ||
                                (setup.limiter.may_subcycle() && time.cfl > 0 &&
                                 2 * setup.dim() * time.cfl <= substeps_per_solve);
  if (!always_subcycles) {
    words += solver_words(setup.solver,
                          has_viscosity ? cell : SolverCell{1, variables, sides, sides, false},
                          static_cast<double>(time.method.low_order.times.size()));
  }
  if (time.method.is_implicit())
    words += solver_words(setup.solver, cell, time.method.implicit.nodes()) + size + 4;
  return words + 2 * variables + 4;
}

/// What sources and integrals store for each cell: values, and the positions and weights of points.
double formula_words(const Case& setup, const MeshForecast& mesh, const SchemeStorage& scheme) {
  const SourceSettings source = source_settings(setup);
  const double variables = setup.equation->variables();
  const bool takes_means = setup.space.scheme->holds_means;
  double words = source.has_values ? scheme.source_points * variables : 0;
  if (source.gravity && !mesh.is_affine) words += scheme.source_points;
  if (source.program) {
    const formula::InputSet inputs = source.program->inputs();
    const double points =
        takes_means ? std::pow(interior_rule_degree(setup.space, mesh.order) + 1, mesh.dim)
                    : scheme.source_points;
    const bool has_interior = takes_means && setup.space.degree > 1 && inputs.has_state();
    words += points * ((inputs.has_position() ? mesh.dim : 0) + (takes_means ? 1 : 0) +
                       (has_interior ? variables + mesh.dim + 1 : 0));
  }
  const auto& integrals = setup.monitor.integrals;
  if (integrals.empty()) return words;
  formula::InputSet inputs;
  for (const auto& integral : integrals) inputs.bits |= integral.formula.expression().inputs().bits;
  return words + scheme.source_points * (1 + (inputs.has_position() ? mesh.dim : 0) +
                                         (inputs.has_gradient() ? variables * mesh.dim : 0));
}

/// The points of the sides of a cell, each of which has a record for the viscous terms.
double viscous_records(const Case& setup) {
  return setup.viscosity ? 2 * setup.dim() * std::pow(setup.space.degree + 1, setup.dim() - 1) : 0;
}

/// The records, their neighbours and the viscosities. Newton's method may need their slopes, and a
/// GPU stores the term itself.
double viscous_words(const Case& setup, const SchemeStorage& scheme, double field) {
  if (!setup.viscosity) return 0;
  const double numbers = viscous_records(setup) * setup.equation->variables() +
                         (setup.viscosity->is_constant() ? 0 : scheme.unknowns);
  return (setup.time.method.is_implicit() ? 2 : 1) * numbers + 6 * setup.dim() +
         (platform().device_bytes > 0 ? field : 0);
}

/// An implicit method also holds the state, a stage and its floored copy.
int registers_of(const TimeMethod& method) {
  return method.registers() + (method.is_implicit() ? 3 : 0);
}

/// Each point of a boundary face has its data, and room for the exterior state in every register.
double words_per_boundary_face(const Case& setup) {
  return std::pow(setup.space.degree + 1, setup.dim() - 1) * setup.equation->variables() *
         (registers_of(setup.time.method) + (setup.viscosity ? 4 : 1));
}

/// The doubles that a run stores for each cell. The small numbers count the entries of the arrays
/// of each part, with an int as half a double.
double words_per_cell(const Case& setup, const MeshForecast& mesh) {
  const SchemeStorage scheme = storage_of(setup, mesh);
  const double dim = setup.dim();
  const double sides = sides_of(mesh.largest_shape);
  const double variables = setup.equation->variables();
  const double source = setup.source.exist() ? 1 : 0;
  const TimeMethod& method = setup.time.method;
  const int registers = registers_of(method);
  const int states = method.is_implicit() ? 3 : std::min(registers, first_rhs_register);

  const double field = variables * (scheme.unknowns + sides + source);
  const double fields = registers * field + states * variables * (scheme.state_points + 1.25);
  const double geometry = max_dim * std::pow(mesh.order + 1, dim) + (setup.mesh.imported ? 1.5 : 0);
  const double connectivity = 4 + sides / 2 * (11.5 + dim) + 2 * source;
  const double limited = setup.limiter.has_entropy_inequality ? 1 + max_entropies : variables;
  const double limiter =
      5 * limited + 1 + sides / 2 * (3 * limited + 4) + source * (2 * limited + 3);
  return fields + scheme.tables + geometry + connectivity + limiter +
         formula_words(setup, mesh, scheme) + viscous_words(setup, scheme, field) +
         implicit_words(setup, scheme, sides, field);
}

}  // namespace

double memory_needed(const Case& setup, const MeshForecast& mesh) {
  return fixed_bytes + 8 * (words_per_cell(setup, mesh) * mesh.cells +
                            words_per_boundary_face(setup) * mesh.boundary_faces);
}

void require_memory(const Case& setup) {
  MeshForecast mesh = forecast_mesh(setup);
  const bool is_divided = ranks::count() > 1;
  // Each rank holds all of a Gmsh mesh while it is divided.
  const double whole =
      is_divided && setup.mesh.imported
          ? mesh.cells *
                (whole_mesh_cell_bytes + whole_mesh_node_bytes * std::pow(mesh.order + 1, mesh.dim))
          : 0;
  const double cells = mesh.cells = std::ceil(mesh.cells / ranks::count());
  mesh.boundary_faces = std::ceil(mesh.boundary_faces / ranks::count());
  const double needed = whole + memory_needed(setup, mesh);
  const double device = platform().device_bytes;
  const double available = std::min(memory_available(), device > 0 ? device : HUGE_VAL);
  if (needed > available) {
    throw InputError(fmt::format(
        "{}: the mesh is too large for memory: {:.0f} cells of degree {}{} need {}, and {} is "
        "available. Use fewer cells or a lower degree",
        setup.origins.cells, cells, setup.space.degree, is_divided ? " on each rank" : "",
        describe_bytes(needed), describe_bytes(available)));
  }
  // The links of the cells, the normals of their faces, the means and the states beyond the
  // boundary are indexed by 32 bits.
  const double variables = setup.equation->variables();
  const double per_cell = 2.0 * sides_of(mesh.largest_shape) + 1;
  const double per_face = variables * std::pow(setup.space.degree + 2, setup.dim() - 1);
  if (cells * per_cell + mesh.boundary_faces * per_face > max_indexed_entries) {
    throw InputError(fmt::format(
        "{}: the mesh is too large: one process holds at most {:.0f} cells. Use more ranks",
        setup.origins.cells, max_indexed_entries / per_cell));
  }
}

}  // namespace corral
