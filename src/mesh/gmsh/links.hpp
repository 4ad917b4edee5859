#pragma once
// Finds the boundary faces that the links of the file's $Periodic section refer to.

#include "src/mesh/gmsh/boundary.hpp"

namespace corral::gmsh {

/// Two lists of indices into `Boundary::faces`: the master's, then the slave's.
using FaceLists = std::array<std::vector<int>, 2>;

struct LinkedFaces {
  Link link;
  FaceLists faces;
};

/// The links that have faces on the boundary, with those faces. A face belongs to at most one link.
/// Also sets `BoundaryPatch::linked_faces`.
std::vector<LinkedFaces> find_linked_faces(const Grid& grid, std::vector<Link> links,
                                           Boundary& boundary);

/// The angle by which a link turns its master onto its slave. It is 0 unless the link clearly is a
/// rotation, and there is none if it is a mirror image or turns about another axis than z.
std::optional<double> angle_of(const Grid& grid, const Link& link, double tolerance);

}  // namespace corral::gmsh
