#pragma once
// What $Periodic means for the boundary's faces.

#include "src/mesh/gmsh/boundary.hpp"

namespace corral::gmsh {

/// Two lists of indices into `Boundary::faces`: the master's, then the slave's.
using FaceLists = std::array<std::vector<int>, 2>;

struct LinkedFaces {
  Link link;
  FaceLists faces;
};

/// The links with faces on the boundary. A face is in one at most. Counts each patch's linked
/// faces.
std::vector<LinkedFaces> find_linked_faces(const Grid& grid, std::vector<Link> links,
                                           Boundary& boundary);

/// "a rotation by 60 degrees" or "a mirror image" if the link evidently is one, or else nothing.
std::string other_motion(const Grid& grid, const Link& link, double tolerance);

std::string describe_rotation(double angle);

}  // namespace corral::gmsh
