#pragma once
// Imports a Gmsh file in two steps, reading and building, as the case needs the names of the
// boundaries before it can tell which of them are periodic. Every error throws InputError.

#include <filesystem>
#include <functional>
#include <memory>
#include <string_view>

#include "src/mesh/mesh.hpp"

namespace corral {

/// A physical group of faces, on the boundary or inside the mesh. If the file has no such group,
/// each point, curve or surface counts as one.
struct BoundaryGroup {
  std::string name;  ///< Valid UTF-8; may be empty.
  int number = 0;
  bool is_inner = false;  ///< None of its faces is on the boundary.
};

/// The boundary faces that belong to exactly these groups, which may be none; or the inner faces
/// that do.
struct BoundaryPatch {
  std::vector<int> groups;  ///< Indices into `GmshMesh::groups`.
  int faces = 0;
  int linked_faces = 0;  ///< The number of faces that $Periodic links to others.
  /// Its faces have two cells. They become boundary faces only if `GmshMesh::build` cuts them.
  bool is_inner = false;
};

/// Two groups whose faces are translations or rotations of each other.
struct PeriodicPair {
  int first;
  int second;
  std::string origin;  ///< Starts every message about the pair.
};

struct Periodicity {
  bool follows_file = true;  ///< Whether to join the faces that $Periodic links.
  /// A link of the file is left out if it has a face in one of these groups.
  std::vector<int> unlinked_groups;
  std::vector<PeriodicPair> pairs;
};

/// A parsed and validated Gmsh file. Copies share its contents.
class GmshMesh {
 public:
  /// Moves the file's nodes; may be empty.
  using Mapping = std::function<Position(Position)>;

  GmshMesh(std::string_view bytes, const std::string& file_name);
  static GmshMesh read(const std::filesystem::path& path);

  int dim() const;
  /// Whether it has tetrahedra or prisms, so that every cell becomes several hexahedra.
  bool is_split() const;
  const std::vector<BoundaryGroup>& groups() const;
  const std::vector<BoundaryPatch>& patches() const;
  const std::vector<std::string>& warnings() const;
  /// A warning that explains why the file's named groups have no elements. Empty if they have some.
  const std::string& empty_groups_warning() const;

  /// Joins the periodic faces, applies the mapping and checks the Jacobians. The cells are in the
  /// file's order, and `Mesh::boundary_names` has one entry per patch. Each face of the inner
  /// patches in `cuts` becomes two boundary faces of that patch, one for each of its cells.
  Mesh build(const Periodicity& periodicity, const Mapping& mapping = {},
             const std::vector<int>& cuts = {}) const;

 private:
  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

}  // namespace corral
