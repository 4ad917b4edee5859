#pragma once
// A case, read and checked as far as that is possible without its mesh.

#include <optional>

#include "src/case/as_run.hpp"
#include "src/case/document.hpp"
#include "src/equations/registry.hpp"
#include "src/formula/formula.hpp"
#include "src/mesh/box.hpp"
#include "src/space/scheme_info.hpp"
#include "src/time/courant_limits.hpp"
#include "src/time/step_settings.hpp"

namespace corral {

/// One formula for each primitive variable.
using StateFormulas = std::vector<Formula>;

struct BoundaryCondition {
  BoundaryKind kind = BoundaryKind::wall;
  /// The given state, whose formulas may take the initial state as their input. For a reservoir,
  /// its density, the direction of inflow or else 0, and its pressure. For a no-slip wall, 1, its
  /// velocity, and R T or else 1. Empty if the kind has no data.
  StateFormulas state;
};

/// The output folder of the run from whose last state this one starts.
struct EarlierRun {
  std::filesystem::path folder;
  std::string origin;
};

struct SourceTerms {
  std::vector<Formula> conserved;  ///< One for each conserved variable, or none.
  std::optional<Position> gravity;
  std::string gravity_origin;

  bool exist() const { return !conserved.empty() || gravity; }
};

struct MonitorSettings {
  struct Boundary {
    std::string name;  ///< As the user wrote it.
    std::string origin;
    std::vector<int> patches;  ///< Indices into `Mesh::boundary_names`.
  };
  struct Probe {
    Position position;
    std::string origin;
  };
  struct Integral {
    std::string name;
    Formula formula;
  };

  std::vector<Boundary> boundaries;
  std::optional<double> reference_area;  ///< Only if there is a free stream.
  std::string area_origin;
  Position reference_point;
  std::optional<Position> lift_direction;
  std::string lift_origin;
  std::vector<Probe> probes;
  std::vector<Integral> integrals;
};

struct MeshSettings {
  Box box;                     ///< With a Gmsh file, only `box.dim` is used.
  std::filesystem::path file;  ///< Empty for a box.
  std::shared_ptr<const Mesh> imported;
  bool has_split_solids = false;   ///< The file has tetrahedra or prisms.
  int refinements = 0;             ///< A box without triangles raises its cell counts instead.
  std::optional<CellShape> shape;  ///< What the cells are to be split into.
  std::vector<int> periodic_boundaries;  ///< Those that have faces with a partner.

  /// Halves the cells. Counts that are too large for memory may saturate.
  void refine(int times);
};

struct ExactSettings {
  StateFormulas state;
  /// Where the case set `riemann = true`, for messages; empty if it did not. The exact solution is
  /// then that of the Riemann problem in the initial state.
  std::string riemann_origin;

  bool is_given() const { return !state.empty() || !riemann_origin.empty(); }
};

struct TimeSettings {
  std::string name;  ///< Of the method.
  TimeMethod method;
  double end = 0;              ///< Infinite for a steady run.
  double tolerance = 0;        ///< Of a steady run, or of the error of a step.
  bool follows_error = false;  ///< An estimate of that error sets the step.
  double cfl = 0;              ///< 0 if the step is fixed or automatic.
  /// The automatic step is this fraction of the stable one; 0 if the step is not automatic.
  double safety = 0;
  CourantLimits courant;
  /// The stable limit of the step times the rate of diffusion, and what a step from `cfl` takes.
  double stable_diffusion = HUGE_VAL;
  double diffusion_number = HUGE_VAL;
  std::optional<double> step;
  std::optional<int> max_steps;
  std::optional<double> wall_limit;  ///< In seconds.

  bool is_automatic() const { return safety > 0; }
};

struct OutputSettings {
  bool writes_vtu = false;
  bool writes_csv = false;
  bool has_lagrange_cells = false;
  std::optional<double> interval;
  std::optional<double> checkpoint_interval;
};

struct Case {
  std::string file;
  const EquationInfo* info = nullptr;
  std::shared_ptr<const Equation> equation;
  ParameterValues parameters;
  std::optional<Formula> viscosity;  ///< Of `formula::temperature_input`, if the equation has one.
  MeshSettings mesh;
  StateFormulas initial;  ///< May be empty if the run starts from an earlier one.
  std::optional<EarlierRun> from;
  /// For each of the mesh's boundary names; empty where the case gives none.
  std::vector<std::optional<BoundaryCondition>> boundaries;
  SourceTerms source;
  ExactSettings exact;
  SpaceSettings space;
  TimeSettings time;
  LimiterSettings limiter;
  NewtonSettings solver;
  OutputSettings output;
  MonitorSettings monitor;

  /// File, line and key, for faults that show only once the mesh exists.
  struct {
    std::string mesh_place;
    std::string cells;
    std::string geometry;
    std::string cutouts;
  } origins;

  std::string as_run;  ///< In TOML, with the defaults filled in.
  std::vector<std::string> warnings;

  int dim() const { return mesh.box.dim; }

  /// Whether the HO stages or the LO scheme are implicit.
  bool has_solver() const { return !time.method.low_order.coupling.empty(); }

  /// The names of the quantities whose extrema are reported, by the index of their constraint.
  std::vector<std::string> quantities() const;

  /// Whether the variables after the first are a momentum, whose flux is a force.
  bool has_momentum() const { return info->conserved.size() > 1 && info->conserved[1].is_vector; }

  /// The kind of boundary that gives the free stream: a far field, or else a given state.
  std::optional<BoundaryKind> free_stream_kind() const;
};

/// Throws InputError.
Case read_case(const Value& document);

/// `overrides` are KEY=VALUE.
Case read_case(Value document, const std::vector<std::string>& overrides);

}  // namespace corral
