#pragma once

#include "src/setup/data_range.hpp"
#include "src/setup/sampling.hpp"

namespace corral {

class Solver;

/// The kind of each of the mesh's boundaries. Throws InputError if one with faces has no condition.
std::vector<BoundaryKind> boundary_kinds(const Case& setup, const Mesh& mesh);

/// The values of the boundary formulas. The host evaluates them once, at t = 0, and a kernel then
/// evaluates those that depend on time. All of it is collective, and a value that is not admissible
/// throws InputError.
class BoundaryData {
 public:
  BoundaryData(const Case& setup, Layout& layout, Solver& solver, DataRange& range);

  bool varies() const { return varies_; }

  /// The mean primitive state at t = 0 on the boundaries of `Case::free_stream_kind`.
  const std::optional<Variables>& free_stream() const { return free_stream_; }

  /// Throws InputError if the velocity of a wall crosses it at t = 0.
  void check_walls(double signal_speed) const;

  void update(double time);

 private:
  /// Returns the primitive variables, and checks them.
  Variables evaluate(const BoundaryCondition& condition, const BoundaryPoint& point,
                     double time) const;
  void check_direction(const BoundaryCondition& inlet, const Variables& total,
                       const SurfacePoint& point) const;
  void note_crossing(const BoundaryCondition& wall, const double* data,
                     const std::vector<SurfacePoint>& points);
  void add_face(Layout& layout, const Face& face, std::vector<double>& states,
                std::vector<double>& stream);

  const Case& setup_;
  Solver& solver_;
  DataRange& range_;
  std::vector<BoundaryPoint> varying_points_;
  bool varies_ = false;
  double time_ = 0;
  std::optional<Variables> free_stream_;
  double crossing_speed_ = 0;  // The largest through a wall,
  std::string crossing_;       // and its message.
};

}  // namespace corral
