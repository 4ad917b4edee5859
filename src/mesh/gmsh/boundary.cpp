#include "src/mesh/gmsh/boundary.hpp"

#include <set>

namespace corral::gmsh {
namespace {

/// The entity and the physical tag of each element that lies on a face.
using Labels = std::vector<std::pair<int, int>>;

/// Finds the elements that lie on each face, by matching their corner nodes.
std::vector<Labels> find_labels(const Grid& grid, const std::vector<Face>& faces,
                                const Elements& elements) {
  std::vector<std::pair<SideKey, std::size_t>> sorted;
  sorted.reserve(faces.size());
  for (const Face& face : faces) sorted.emplace_back(grid.side_nodes(face).key(), sorted.size());
  std::sort(sorted.begin(), sorted.end());

  std::vector<Labels> labels(faces.size());
  for (const Element& element : elements.list) {
    const SideKey corners = key_of(elements.nodes_of(element), element.type->corners());
    const auto found =
        std::lower_bound(sorted.begin(), sorted.end(), std::pair(corners, std::size_t{0}));
    if (found == sorted.end() || found->first != corners) continue;
    labels[found->second].emplace_back(element.entity, element.physical);
  }
  return labels;
}

/// The physical groups, entities and patch that all faces with the same labels belong to.
struct Membership {
  std::set<int> physicals;
  std::set<int> entities;
  int patch = -1;
};

Membership membership_of(const Labels& labels, const MshFile& file, int dim) {
  Membership membership;
  for (const auto& [tag, physical] : std::set(labels.begin(), labels.end())) {
    membership.physicals.insert(physical);
    const auto found = file.entities.find({dim, tag});
    membership.entities.insert(found == file.entities.end() ? tag : found->second.parent_tag);
    if (found == file.entities.end()) continue;
    membership.physicals.insert(found->second.physicals.begin(), found->second.physicals.end());
  }
  membership.physicals.erase(0);
  membership.entities.erase(0);
  return membership;
}

using Memberships = std::map<Labels, Membership>;

Memberships memberships_of(const std::vector<Labels>& labels, const MshFile& file, int dim) {
  Memberships memberships;
  for (const Labels& of_face : labels) {
    if (memberships.count(of_face) == 0) memberships[of_face] = membership_of(of_face, file, dim);
  }
  return memberships;
}

bool has_physicals(const Memberships& memberships) {
  return std::any_of(memberships.begin(), memberships.end(),
                     [](const auto& entry) { return !entry.second.physicals.empty(); });
}

/// Appends the groups that are new, sorted by number, and the patches, sorted by their sets of
/// numbers. Inner faces in no group get no patch.
void add_groups_and_patches(Memberships& memberships, const MshFile& file, int dim, bool is_inner,
                            Boundary& boundary) {
  const bool are_physical = boundary.groups_are_physical || has_physicals(memberships);
  std::map<int, int> group_of_number;
  for (int group = 0; group < static_cast<int>(boundary.groups.size()); ++group) {
    if (are_physical == boundary.groups_are_physical)
      group_of_number[boundary.groups[group].number] = group;
  }
  std::map<std::set<int>, std::vector<Membership*>> memberships_of_patch;
  for (auto& [labels, membership] : memberships) {
    const std::set<int>& numbers = are_physical ? membership.physicals : membership.entities;
    for (const int number : numbers) group_of_number.try_emplace(number, -1);
    if (!is_inner || !numbers.empty()) memberships_of_patch[numbers].push_back(&membership);
  }
  for (auto& [number, group] : group_of_number) {
    if (group >= 0) continue;
    group = static_cast<int>(boundary.groups.size());
    const auto name = file.physical_names.find({dim, number});
    const bool has_name = are_physical && name != file.physical_names.end();
    boundary.groups.push_back({has_name ? name->second : "", number, is_inner});
  }
  for (const auto& [numbers, members] : memberships_of_patch) {
    for (Membership* membership : members)
      membership->patch = static_cast<int>(boundary.patches.size());
    BoundaryPatch& patch = boundary.patches.emplace_back();
    patch.is_inner = is_inner;
    for (const int number : numbers) patch.groups.push_back(group_of_number[number]);
    std::sort(patch.groups.begin(), patch.groups.end());
  }
}

void add_inner_faces(const Grid& grid, const std::vector<Face>& faces, const MshFile& file,
                     Boundary& boundary) {
  const int dim = grid.dim - 1;
  // Only the few faces whose corners are all nodes of such elements need a closer look.
  std::vector<bool> is_labelled(grid.points.size());
  for (const int node : file.elements[dim].nodes) is_labelled[node] = true;
  std::vector<Face> candidates;
  std::vector<std::size_t> indices;
  for (std::size_t index = 0; index < faces.size(); ++index) {
    if (faces[index].other_cell < 0) continue;
    if (!grid.side_nodes(faces[index]).all_corners([&](int node) -> bool {
          return is_labelled[node];
        }))
      continue;
    candidates.push_back(faces[index]);
    indices.push_back(index);
  }

  const std::vector<Labels> labels = find_labels(grid, candidates, file.elements[dim]);
  Memberships memberships = memberships_of(labels, file, dim);
  add_groups_and_patches(memberships, file, dim, true, boundary);
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    const int patch = memberships[labels[k]].patch;
    if (patch < 0) continue;
    boundary.inner_patches[indices[k]] = patch;
    ++boundary.patches[patch].faces;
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
  Memberships memberships = memberships_of(labels, file, dim);
  boundary.groups_are_physical = has_physicals(memberships);
  add_groups_and_patches(memberships, file, dim, false, boundary);
  for (int face = 0; face < boundary.size(); ++face) {
    const Membership& membership = memberships[labels[face]];
    boundary.faces[face].boundary = membership.patch;
    boundary.entities.push_back(membership.entities.empty() ? 0 : *membership.entities.begin());
    ++boundary.patches[membership.patch].faces;
  }
  add_inner_faces(grid, faces, file, boundary);
  return boundary;
}

}  // namespace corral::gmsh
