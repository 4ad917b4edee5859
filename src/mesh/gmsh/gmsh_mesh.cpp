#include "src/mesh/gmsh/gmsh_mesh.hpp"

#include <fmt/format.h>

#include <cstring>
#include <fstream>

#include "src/base/encoding.hpp"
#include "src/base/errors.hpp"
#include "src/mesh/gmsh/conformity.hpp"
#include "src/mesh/gmsh/faces.hpp"
#include "src/mesh/gmsh/geometry.hpp"
#include "src/mesh/gmsh/periodic.hpp"

namespace corral {
namespace {

std::string read_bytes(const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  const auto fail = [&](const std::string& cause) {
    throw InputError(fmt::format("{}: {}", path.string(), cause));
  };
  std::error_code error;
  const fs::file_type type = fs::status(path, error).type();
  if (type == fs::file_type::not_found) {
    const fs::path script = fs::path(path).replace_extension(".geo");
    if (!fs::exists(script, error)) fail("there is no such file");
    std::string text;
    std::getline(std::ifstream(script), text, '\0');
    fail(fmt::format("there is no such file. Make it with `gmsh -{} {}`",
                     text.find("Volume") == std::string::npos ? 2 : 3, script.string()));
  }
  if (error) fail("cannot be read: " + error.message());
  if (type == fs::file_type::directory) fail("this is a folder, not a mesh file");
  if (type != fs::file_type::regular) fail("this is a device or a pipe, not a mesh file");
  std::ifstream file(path, std::ios::binary);
  const std::uintmax_t size = fs::file_size(path, error);
  if (!file || error) fail(fmt::format("cannot be read: {}", std::strerror(errno)));
  std::string bytes(size, '\0');
  file.read(bytes.data(), static_cast<std::streamsize>(size));
  bytes.resize(file.gcount());
  return bytes;
}

/// Detects an MSH 2 file that was saved with Mesh.SaveAll, which keeps the names of the groups but
/// writes 0 as every element's group. Returns the warning, or an empty string.
std::string find_empty_groups(const gmsh::MshFile& file, const gmsh::Grid& grid,
                              const gmsh::Boundary& boundary) {
  const auto names_boundary = [&](const auto& entry) { return entry.first.first == grid.dim - 1; };
  const auto has_group = [](const gmsh::Element& element) { return element.physical != 0; };
  const std::vector<gmsh::Element>& sides = file.elements[grid.dim - 1].list;
  if (boundary.groups_are_physical || !file.entities.empty() || sides.empty() ||
      std::any_of(sides.begin(), sides.end(), has_group) ||
      std::none_of(file.physical_names.begin(), file.physical_names.end(), names_boundary))
    return {};
  return grid.file_name +
         ": the file names physical groups, but no element is in one, as happens when MSH 2.2 is "
         "saved with Mesh.SaveAll (-save_all). Save it without that option, or as MSH 4.1";
}

/// The `Face::rotation` of an interface, whose angle is added to the mesh's unless it is there.
std::int16_t add_rotation(const gmsh::PeriodicInterface& interface, Mesh& mesh) {
  if (interface.angle == 0) return -1;
  std::vector<double>& angles = mesh.rotations;
  const auto index = std::find(angles.begin(), angles.end(), -interface.angle) - angles.begin();
  if (index > INT16_MAX) throw InputError(interface.origin + ": the mesh has too many rotations");
  if (index == static_cast<long>(angles.size())) angles.push_back(-interface.angle);
  return static_cast<std::int16_t>(index);
}

/// Gives each boundary face its patch, and merges each periodic pair into one interior face, which
/// takes the master's position in the list. An inner face that is cut gives two boundary faces.
void add_faces(const std::vector<Face>& faces, const gmsh::Boundary& boundary,
               const std::vector<gmsh::PeriodicInterface>& interfaces, const std::vector<int>& cuts,
               Mesh& mesh) {
  std::vector<Face> outer = boundary.faces;
  std::vector<bool> is_slave(outer.size());
  for (const gmsh::PeriodicInterface& interface : interfaces) {
    const std::int16_t rotation = add_rotation(interface, mesh);
    for (const gmsh::FacePair& pair : interface.pairs) {
      outer[pair.master] = pair.joined(boundary);
      outer[pair.master].rotation = rotation;
      is_slave[pair.slave] = true;
    }
  }
  std::vector<bool> is_cut(boundary.patches.size());
  for (const int patch : cuts) is_cut[patch] = true;
  std::vector<Face>& result = mesh.faces;
  result.reserve(faces.size());
  std::size_t next = 0;
  for (std::size_t index = 0; index < faces.size(); ++index) {
    const Face& face = faces[index];
    if (face.other_cell < 0) {
      if (!is_slave[next]) result.push_back(outer[next]);
      ++next;
      continue;
    }
    const auto inner = boundary.inner_patches.find(index);
    if (inner == boundary.inner_patches.end() || !is_cut[inner->second]) {
      result.push_back(face);
      continue;
    }
    result.push_back({face.cell, face.side, -1, 0, inner->second});
    result.push_back({face.other_cell, face.other_side, -1, 0, inner->second});
  }
}

}  // namespace

struct GmshMesh::Contents {
  gmsh::Grid grid;
  std::vector<Face> faces;
  gmsh::Boundary boundary;
  std::vector<gmsh::LinkedFaces> links;
  std::string empty_groups_warning;
  std::vector<std::string> warnings;

  Contents(gmsh::MshFile file, const std::string& file_name)
      : grid(make_grid(file, file_name)),
        faces(find_faces(grid)),
        boundary(find_boundary(grid, faces, file)),
        links(find_linked_faces(grid, std::move(file.links), boundary)),
        empty_groups_warning(find_empty_groups(file, grid, boundary)) {
    if (!empty_groups_warning.empty()) warnings.push_back(empty_groups_warning);
    check_hanging_nodes(grid, boundary);
    std::string slit = find_unnamed_slit(grid, boundary);
    if (!slit.empty()) warnings.push_back(std::move(slit));
  }
};

GmshMesh::GmshMesh(std::string_view bytes, const std::string& file_name)
    : contents_(std::make_shared<Contents>(gmsh::parse_msh(bytes, file_name), file_name)) {}

GmshMesh GmshMesh::read(const std::filesystem::path& path) {
  std::string bytes = read_bytes(path);
  // A Windows shell or an editor may have saved the text as UTF-16, or with CR line ends.
  if (bytes.rfind("\xFF\xFE", 0) == 0 || bytes.rfind("\xFE\xFF", 0) == 0)
    bytes = to_utf8(bytes).value_or(bytes);
  if (bytes.find('\n') == std::string::npos) std::replace(bytes.begin(), bytes.end(), '\r', '\n');
  return {bytes, path.string()};
}

int GmshMesh::dim() const { return contents_->grid.dim; }
bool GmshMesh::is_split() const { return contents_->grid.is_split; }
const std::vector<BoundaryGroup>& GmshMesh::groups() const { return contents_->boundary.groups; }
const std::vector<BoundaryPatch>& GmshMesh::patches() const { return contents_->boundary.patches; }
const std::string& GmshMesh::empty_groups_warning() const {
  return contents_->empty_groups_warning;
}
const std::vector<std::string>& GmshMesh::warnings() const { return contents_->warnings; }

Mesh GmshMesh::build(const Periodicity& periodicity, const Mapping& mapping,
                     const std::vector<int>& cuts) const {
  const gmsh::Grid& grid = contents_->grid;
  const gmsh::Boundary& boundary = contents_->boundary;
  std::vector<gmsh::PeriodicInterface> interfaces =
      match_periodic_faces(grid, boundary, contents_->links, periodicity);
  std::vector<Position> points = grid.points;
  snap_periodic_nodes(grid, boundary, interfaces, points);
  if (mapping) {
    apply_mapping(grid, mapping, points);
    find_mapped_angles(grid, boundary, interfaces, points);
    snap_periodic_nodes(grid, boundary, interfaces, points);
  }

  Mesh mesh = make_cells(grid, points);
  add_faces(contents_->faces, boundary, interfaces, cuts, mesh);
  mesh.boundary_names = boundary.patch_names();
  if (mapping && is_mirrored(grid, points)) gmsh::flip_cells(mesh);
  const std::string defect = gmsh::find_invalid_cell(mesh);
  if (!defect.empty()) grid.fail(mapping ? "after the mapping, " + defect : defect);
  return mesh;
}

}  // namespace corral
