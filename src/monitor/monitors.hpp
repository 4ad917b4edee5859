#pragma once

#include "src/case/case.hpp"
#include "src/monitor/plan.hpp"

namespace corral {

/// What the monitors read at one time, the same on every rank.
struct Readings {
  std::vector<double> loads;  ///< The `load_columns` of one boundary after another.
  std::vector<double> integrals;
  std::vector<double> probes;  ///< `max_variables` primitive variables for each.
};

/// The table [monitor] on a mesh. All that computes is collective.
class Monitors {
 public:
  /// The case and the layout must outlive it. `free_stream` is a primitive state. Throws InputError
  /// if a probe lies outside the mesh, or a boundary has no faces.
  Monitors(const Case& setup, Layout& layout, const std::optional<Variables>& free_stream);

  bool is_empty() const {
    return plan_.surfaces.empty() && setup_.monitor.probes.empty() && plan_.integrals.empty();
  }
  const MonitorPlan& plan() const { return plan_; }
  const std::optional<Variables>& free_stream() const { return free_stream_; }

  Readings read(const MonitorSums& own) const;

  /// The coordinates, the normal, the weight, the primitive variables, and with viscosity the
  /// shear stress and the heat flux.
  std::vector<std::string> surface_columns() const;

  /// A row of those for each point of a boundary, from each rank's values there. They are ordered
  /// by cell and side, whatever the number of ranks.
  std::vector<std::vector<double>> surface_rows(int surface, const SurfaceValues& values) const;

 private:
  void plan_surface(const MonitorSettings::Boundary& boundary);
  void plan_probes();
  void plan_coefficients();
  void append_load(std::size_t surface, const double* sums, std::vector<double>& row) const;

  const Case& setup_;
  Layout& layout_;
  std::optional<Variables> free_stream_;
  MonitorPlan plan_;
  std::vector<std::size_t> own_probes_;
  std::vector<Position> areas_;  // For each surface, the integral of its normal.
  Position lift_direction_;
};

}  // namespace corral
