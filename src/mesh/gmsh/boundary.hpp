#pragma once
// The boundary of a Gmsh mesh, and its physical groups.

#include "src/mesh/gmsh/gmsh_mesh.hpp"
#include "src/mesh/gmsh/grid.hpp"

namespace corral::gmsh {

/// The faces that have only one cell, and the groups that the file's elements of one dimension less
/// assign them to. The groups and patches of inner faces follow those of the boundary.
struct Boundary {
  std::vector<Face> faces;    ///< `Face::boundary` is the patch.
  std::vector<int> entities;  ///< For each face, the tag of its point, curve or surface, or 0.
  /// The patch of each inner face that is in a group, by its index among all faces.
  std::map<std::size_t, int> inner_patches;
  std::vector<BoundaryGroup> groups;
  std::vector<BoundaryPatch> patches;
  bool groups_are_physical = true;  ///< If false, the boundary's are those entities.

  int size() const { return static_cast<int>(faces.size()); }
  const std::vector<int>& groups_of(int face) const { return patches[faces[face].boundary].groups; }
  bool is_in(int face, int group) const {
    return std::binary_search(groups_of(face).begin(), groups_of(face).end(), group);
  }

  /// The group's name, or else its number.
  std::string label(int group) const;
  std::vector<std::string> patch_names() const;
};

Boundary find_boundary(const Grid& grid, const std::vector<Face>& faces, const MshFile& file);

}  // namespace corral::gmsh
