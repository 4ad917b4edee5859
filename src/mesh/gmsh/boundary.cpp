#include "src/mesh/gmsh/boundary.hpp"

#include <set>

namespace corral::gmsh {
namespace {

/// The entity and the physical tag of each element that lies on a face.
using Labels = std::vector<std::pair<int, int>>;

std::vector<Labels> find_labels(const Grid& grid, const std::vector<Face>& faces,
                                const Elements& elements) {
  using Corners = std::pair<int, int>;
  std::vector<std::pair<Corners, std::size_t>> sorted;
  sorted.reserve(faces.size());
  for (const Face& face : faces) {
    const SideNodes side = grid.side_nodes(face);
    sorted.emplace_back(std::minmax({side.front(), side.back()}), sorted.size());
  }
  std::sort(sorted.begin(), sorted.end());

  std::vector<Labels> labels(faces.size());
  for (const Element& element : elements.list) {
    const int* nodes = elements.nodes_of(element);
    const Corners corners = std::minmax(nodes[0], nodes[grid.dim - 1]);
    const auto found =
        std::lower_bound(sorted.begin(), sorted.end(), std::pair(corners, std::size_t{0}));
    if (found == sorted.end() || found->first != corners) continue;
    labels[found->second].emplace_back(element.entity, element.physical);
  }
  return labels;
}

/// What the faces with the same labels have in common.
struct Kind {
  std::set<int> physicals;
  std::set<int> entities;
  int patch = 0;
};

Kind kind_of(const Labels& labels, const MshFile& file, int dim) {
  Kind kind;
  for (const auto& [tag, physical] : std::set(labels.begin(), labels.end())) {
    kind.physicals.insert(physical);
    const auto found = file.entities.find({dim, tag});
    kind.entities.insert(found == file.entities.end() ? tag : found->second.whole);
    if (found == file.entities.end()) continue;
    kind.physicals.insert(found->second.physicals.begin(), found->second.physicals.end());
  }
  kind.physicals.erase(0);
  kind.entities.erase(0);
  return kind;
}

/// Groups are in the order of their numbers, and patches in that of their groups.
void add_groups_and_patches(std::map<Labels, Kind>& kinds, const MshFile& file, int dim,
                            Boundary& boundary) {
  boundary.groups_are_physical = std::any_of(kinds.begin(), kinds.end(), [](const auto& entry) {
    return !entry.second.physicals.empty();
  });
  std::map<int, int> group_of_number;
  std::map<std::set<int>, std::vector<Kind*>> kinds_of_patch;
  for (auto& [labels, kind] : kinds) {
    const std::set<int>& numbers = boundary.groups_are_physical ? kind.physicals : kind.entities;
    for (const int number : numbers) group_of_number[number] = 0;
    kinds_of_patch[numbers].push_back(&kind);
  }
  for (auto& [number, group] : group_of_number) {
    group = static_cast<int>(boundary.groups.size());
    const auto name = file.physical_names.find({dim, number});
    const bool has_name = boundary.groups_are_physical && name != file.physical_names.end();
    boundary.groups.push_back({has_name ? name->second : "", number});
  }
  for (const auto& [numbers, members] : kinds_of_patch) {
    for (Kind* kind : members) kind->patch = static_cast<int>(boundary.patches.size());
    BoundaryPatch& patch = boundary.patches.emplace_back();
    for (const int number : numbers) patch.groups.push_back(group_of_number[number]);
  }
}

}  // namespace

std::string Boundary::label(int group) const {
  return groups[group].name.empty() ? std::to_string(groups[group].number) : groups[group].name;
}

std::vector<std::string> Boundary::patch_names() const {
  std::vector<std::string> names;
  for (const BoundaryPatch& patch : patches) {
    std::string name;
    for (const int group : patch.groups) name += (name.empty() ? "" : " + ") + label(group);
    names.push_back(name.empty() ? "(untagged)" : name);
  }
  return names;
}

Boundary find_boundary(const Grid& grid, const std::vector<Face>& faces, const MshFile& file) {
  Boundary boundary;
  std::copy_if(faces.begin(), faces.end(), std::back_inserter(boundary.faces),
               [](const Face& face) { return face.other_cell < 0; });
  const int dim = grid.dim - 1;
  const std::vector<Labels> labels = find_labels(grid, boundary.faces, file.elements[dim]);
  std::map<Labels, Kind> kinds;
  for (const Labels& of_face : labels) {
    if (kinds.count(of_face) == 0) kinds[of_face] = kind_of(of_face, file, dim);
  }
  add_groups_and_patches(kinds, file, dim, boundary);
  for (int face = 0; face < boundary.size(); ++face) {
    const Kind& kind = kinds[labels[face]];
    boundary.faces[face].boundary = kind.patch;
    boundary.entities.push_back(kind.entities.empty() ? 0 : *kind.entities.begin());
    ++boundary.patches[kind.patch].faces;
  }
  return boundary;
}

}  // namespace corral::gmsh
