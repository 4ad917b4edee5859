#pragma once
// Runs a case from C++, a step at a time.

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "src/base/errors.hpp"

namespace corral {

/// Starts Kokkos, and MPI under a launcher, unless the caller has; and stops what it started. A
/// program has one, which outlives every Run.
class Session {
 public:
  /// Takes options such as "--kokkos-num-threads=4".
  explicit Session(const std::vector<std::string>& kokkos_options = {});
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// What the gas does to a boundary, as the mean over the last step.
struct BoundaryLoad {
  std::vector<double> force;  ///< Empty for an equation without a momentum.
  double moment = 0;          ///< About the z axis through monitor.reference_point.
  double mass_flow = 0;       ///< Out of the domain.
  /// The coefficients, if the case has monitor.reference_area and a far field.
  std::optional<double> lift;
  std::optional<double> drag;
  std::vector<double> moments = {};  ///< In 3D about x, y and z, and else only the last.
  // With viscosity, and of the present state:
  std::vector<double> friction = {};         ///< The viscous part of the force.
  double heat_flow = 0;                      ///< Out of the gas.
  std::optional<double> friction_drag = {};  ///< The part of `drag` that is due to it.
};

/// A case in progress. It writes no files. On several ranks, all make it and step it together.
class Run {
 public:
  /// `overrides` are KEY=VALUE, as after --set. Throws InputError.
  explicit Run(const std::filesystem::path& case_file,
               const std::vector<std::string>& overrides = {});

  /// The same, from the text of a case file.
  static Run from_text(const std::string& toml, const std::vector<std::string>& overrides = {});

  ~Run();
  Run(Run&& other) noexcept;
  Run& operator=(Run&& other) noexcept;

  /// Whether it has reached time.end or time.max_steps. It then takes no more steps.
  bool is_done() const;

  /// Takes the step that the program would take. After a SimulationError, the state is the last
  /// good one.
  void step();

  /// Steps until it is done, or exactly to that time.
  void step_to(double time);

  double time() const;
  std::int64_t steps() const;

  /// The columns of solution.csv: cell, the coordinates, weight, and the primitive variables.
  std::vector<std::string> field_names() const;

  /// That column: a copy on the host, with a value for each solution point of this rank's cells.
  /// Throws std::invalid_argument for an unknown name, as the extrema do.
  std::vector<double> field(const std::string& name) const;

  /// Of a constrained quantity, such as "density", over all points and stages so far.
  double minimum(const std::string& quantity) const;
  double maximum(const std::string& quantity) const;

  // What the table [monitor] asks for, the same on every rank. These throw std::invalid_argument
  // for a name or a number that it does not have.

  BoundaryLoad boundary(const std::string& name) const;
  double integral(const std::string& name) const;
  /// A primitive variable at a probe. The probes count from 0.
  double probe(int index, const std::string& variable) const;
  /// A column of surface-NAME.csv. All ranks must call it together.
  std::vector<double> surface(const std::string& name, const std::string& column) const;

  /// The largest relative change of a total that boundaries and sources do not explain.
  double conservation_defect() const;

  /// What the program would print about the case before it starts.
  const std::vector<std::string>& warnings() const;

 private:
  struct Parts;
  explicit Run(std::unique_ptr<Parts> parts);
  std::unique_ptr<Parts> parts_;
};

}  // namespace corral
