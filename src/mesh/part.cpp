#include "src/mesh/part.hpp"

#include <map>
#include <numeric>

#include "src/mesh/rotation.hpp"

namespace corral {
namespace {

/// In radians. Sums of the angles of seams that differ by less are equal but for round-off.
constexpr double same_angle_tolerance = 1e-9;

/// A cell on one of the rotated copies of the mesh. Copy 0 is the mesh itself.
using Image = std::pair<int, int>;

/// Walks across the faces of a mesh, and at a seam onto the rotated copy that lies beyond it.
class Unfolding {
 public:
  explicit Unfolding(const Mesh& mesh)
      : mesh_(mesh), faces_(mesh.owned_cells, {-1, -1, -1, -1, -1, -1}) {
    for (int index = 0; index < static_cast<int>(mesh.faces.size()); ++index) {
      const Face& face = mesh.faces[index];
      if (face.other_cell < 0) continue;
      faces_[face.cell].at(face.side) = faces_[face.other_cell].at(face.other_side) = index;
    }
  }

  double angle_of(int copy) const { return angles_[copy]; }

  /// The neighbour across a side, or none at a boundary.
  std::optional<Image> across(Image image, int side) {
    const auto [cell, copy] = image;
    if (faces_[cell].at(side) < 0) return std::nullopt;
    const Face& face = mesh_.faces[faces_[cell].at(side)];
    const bool is_first = face.cell == cell && face.side == side;
    const int other = is_first ? face.other_cell : face.cell;
    if (face.rotation < 0) return Image{other, copy};
    return Image{other, copy_at(angles_[copy] + (is_first ? 1 : -1) * mesh_.angle_of(face))};
  }

 private:
  /// A full turn leads back to the same copy, which closes the ring of cells around a centre.
  int copy_at(double angle) {
    for (int copy = 0; copy < static_cast<int>(angles_.size()); ++copy) {
      if (std::abs(std::remainder(angle - angles_[copy], 2 * M_PI)) < same_angle_tolerance)
        return copy;
    }
    angles_.push_back(angle);
    return static_cast<int>(angles_.size()) - 1;
  }

  const Mesh& mesh_;
  std::vector<std::array<int, max_sides>> faces_;  // The inner face on each side of each cell.
  std::vector<double> angles_ = {0};               // Of each copy.
};

/// Builds a partition, and knows where in it each image is.
class PartBuilder {
 public:
  PartBuilder(const Mesh& mesh, int rank, int layers)
      : mesh_(mesh), unfolding_(mesh), owned_(mesh.owned_cells, -1), has_ghost_(mesh.owned_cells) {
    part_.dim = mesh.dim;
    part_.order = mesh.order;
    part_.boundary_names = mesh.boundary_names;
    part_.rotations = mesh.rotations;
    std::vector<Image> layer;
    for (int cell = 0; cell < mesh.owned_cells; ++cell) {
      if (mesh.owners[cell] == rank) owned_[cell] = add_cell(layer.emplace_back(cell, 0));
    }
    part_.owned_cells = part_.cells_with_ghosts();
    for (int k = 0; k < layers; ++k) layer = find_ghosts_around(layer);
    for (auto& [image, index] : ghosts_) index = add_cell(image);
    for (const Face& face : mesh.faces) add_images_of(face);
  }

  Mesh take() { return std::move(part_); }

 private:
  /// Negative if the image is not in the partition.
  int index_of(Image image) const {
    if (image.second == 0 && owned_[image.first] >= 0) return owned_[image.first];
    const auto found = ghosts_.find(image);
    return found == ghosts_.end() ? -1 : found->second;
  }

  /// Records the neighbours that are not yet in the partition, and returns them.
  std::vector<Image> find_ghosts_around(const std::vector<Image>& images) {
    std::vector<Image> found;
    for (const Image& image : images) {
      for (int side = 0; side < sides_of(mesh_.shapes[image.first]); ++side) {
        const std::optional<Image> next = unfolding_.across(image, side);
        if (!next || index_of(*next) >= 0) continue;
        ghosts_[*next] = 0;
        has_ghost_[next->first] = true;
        found.push_back(*next);
      }
    }
    return found;
  }

  int add_cell(Image image) {
    const auto [cell, copy] = image;
    const Rotation rotate(unfolding_.angle_of(copy));
    for (int node = 0; node < mesh_.nodes_per_cell(); ++node) {
      const Position position = mesh_.nodes_of(cell)[node];
      part_.nodes.push_back(copy == 0 ? position : rotate(position));
    }
    part_.shapes.push_back(mesh_.shapes[cell]);
    part_.numbers.push_back(mesh_.numbers[cell]);
    part_.owners.push_back(mesh_.owners[cell]);
    if (!mesh_.tags.empty()) part_.tags.push_back(mesh_.tags[cell]);
    if (!mesh_.rotations.empty()) part_.angles.push_back(unfolding_.angle_of(copy));
    return part_.cells_with_ghosts() - 1;
  }

  /// Adds the face once for each image of its first cell.
  void add_images_of(const Face& face) {
    if (owned_[face.cell] >= 0) add_face(face, {face.cell, 0});
    if (!has_ghost_[face.cell] || face.other_cell < 0) return;
    for (auto ghost = ghosts_.lower_bound({face.cell, 0});
         ghost != ghosts_.end() && ghost->first.first == face.cell; ++ghost) {
      add_face(face, ghost->first);
    }
  }

  void add_face(Face face, Image first) {
    face.cell = index_of(first);
    face.rotation = -1;
    if (const std::optional<Image> second = unfolding_.across(first, face.side)) {
      face.other_cell = index_of(*second);
      if (face.other_cell < 0) return;
    }
    const bool joins_ghosts = std::min(face.cell, face.other_cell) >= part_.owned_cells;
    (joins_ghosts ? part_.ghost_faces : part_.faces).push_back(face);
  }

  const Mesh& mesh_;
  Unfolding unfolding_;
  std::vector<int> owned_;  // For each cell of the mesh, its index among the rank's own, or -1.
  std::map<Image, int> ghosts_;
  std::vector<bool> has_ghost_;
  Mesh part_;
};

}  // namespace

Mesh take_part(const Mesh& mesh, int rank, int layers) {
  Mesh part = PartBuilder(mesh, rank, layers).take();
  part.input_order.resize(part.owned_cells);
  std::iota(part.input_order.begin(), part.input_order.end(), 0);
  std::sort(part.input_order.begin(), part.input_order.end(),
            [&](int a, int b) { return part.numbers[a] < part.numbers[b]; });
  return part;
}

}  // namespace corral
