#pragma once
// Periodic interfaces, and the snapping of their nodes onto exact translations and rotations.
// Without it, noise in the file's coordinates would break conservation.

#include "src/mesh/gmsh/boundary.hpp"
#include "src/mesh/rotation.hpp"

namespace corral::gmsh {

/// A rigid motion: a rotation about the z axis, and then a translation.
struct Motion {
  double angle = 0;
  Position translation;
  Rotation rotate = Rotation(angle);

  Position operator()(Position point) const { return rotate(point) + translation; }
  Motion inverse() const { return {-angle, -1 * Rotation(-angle)(translation)}; }
  /// How far the image of one point is from another.
  double gap(Position from, Position to) const { return length(to - rotate(from) - translation); }
};

/// Indices into `Boundary::faces`, and how the master's points lie on the slave's.
struct FacePair {
  int master;
  int slave;
  Orientation orientation;

  Face joined(const Boundary& boundary) const {
    const Face& first = boundary.faces[master];
    return {first.cell, first.side, boundary.faces[slave].cell, boundary.faces[slave].side,
            -1,         orientation};
  }
};

/// The pairs of periodic faces that one rigid motion relates.
struct PeriodicInterface {
  std::string origin;  ///< Starts every message about the interface.
  std::vector<FacePair> pairs;
  double angle = 0;  ///< It turns the master onto the slave; exactly 0 for a translation.
};

/// The noise in the file that periodic nodes may have, relative to the size of their face.
inline constexpr double periodic_face_tolerance = 1e-4;
/// Files also have noise on the scale of the domain, which matters to the smallest faces. This is
/// relative to the farthest that the motion takes a node.
inline constexpr double periodic_domain_tolerance = 1e-7;
/// A cap, relative to the face's size, so that a node cannot be mistaken for its neighbour.
inline constexpr double max_periodic_mismatch = 0.05;

/// How far a node of a face of this size may be from where the motion puts it.
inline double matching_tolerance(double size, Position travel) {
  return std::min(max_periodic_mismatch * size,
                  periodic_face_tolerance * size + periodic_domain_tolerance * length(travel));
}

/// The median of each coordinate, which is insensitive to outliers.
Position median(std::vector<Position> values);

/// Moves the nodes of each slave face onto the images of its master's, and sets the angles of the
/// interfaces to those of the exact motions.
void snap_periodic_nodes(const Grid& grid, const Boundary& boundary,
                         std::vector<PeriodicInterface>& interfaces, std::vector<Position>& points);

/// Finds the angles of the interfaces after a mapping. Rejects one under which periodic faces are
/// neither translations nor rotations of each other.
void find_mapped_angles(const Grid& grid, const Boundary& boundary,
                        std::vector<PeriodicInterface>& interfaces,
                        const std::vector<Position>& points);

}  // namespace corral::gmsh
