#include "src/mesh/gmsh/links.hpp"

#include <set>

#include "src/mesh/rotation.hpp"

namespace corral::gmsh {
namespace {

/// In radians. A smaller rotation in a link's affine map is taken for round-off.
constexpr double angle_tolerance = 1e-8;

/// A rotation or reflection is recognised only if its misfit is below this fraction of the
/// translation's, so that noisy nodes do not pass for one.
constexpr double clear_fit_ratio = 1e-2;

/// Hands out each boundary face once.
class FacePool {
 public:
  FacePool(const Grid& grid, const Boundary& boundary)
      : grid_(grid), boundary_(boundary), is_taken_(boundary.size()) {
    for (int face = 0; face < boundary.size(); ++face) {
      if (boundary.entities[face] != 0) by_entity_[boundary.entities[face]].push_back(face);
      by_corner_.emplace(grid.side_nodes(boundary.faces[face]).front(), face);
    }
  }

  /// Takes the faces on the entity, and the faces with all corners among `nodes` unless they are
  /// known to lie on another entity.
  std::vector<int> take(int entity, const std::vector<int>& nodes) {
    std::vector<int> faces;
    const auto add = [&](int face) {
      if (!is_taken_[face]) faces.push_back(face);
      is_taken_[face] = true;
    };
    const auto on_entity = by_entity_.find(entity);
    const bool has_elements = on_entity != by_entity_.end();
    if (has_elements) {
      for (const int face : on_entity->second) add(face);
      on_entity->second.clear();
    }
    const std::set<int> listed(nodes.begin(), nodes.end());
    for (const int node : listed) {
      for (auto [entry, end] = by_corner_.equal_range(node); entry != end; ++entry) {
        const int face = entry->second;
        if (has_elements && boundary_.entities[face] != 0) continue;
        if (grid_.side_nodes(boundary_.faces[face]).all_corners([&](int corner) {
              return listed.count(corner) > 0;
            }))
          add(face);
      }
    }
    return faces;
  }

 private:
  const Grid& grid_;
  const Boundary& boundary_;
  std::vector<bool> is_taken_;
  std::map<int, std::vector<int>> by_entity_;
  std::multimap<int, int> by_corner_;
};

/// The positions of the nodes relative to their centroid.
std::vector<Position> about_centroid(const Grid& grid, const std::vector<int>& nodes) {
  std::vector<Position> offsets;
  Position sum;
  for (const int node : nodes)
    sum = sum + offsets.emplace_back(grid.points[node] - grid.points[nodes[0]]);
  for (Position& offset : offsets) offset = offset - (1 / static_cast<double>(nodes.size())) * sum;
  return offsets;
}

double best_angle(const std::vector<Position>& from, const std::vector<Position>& to) {
  RotationFit fit;
  for (std::size_t k = 0; k < from.size(); ++k) fit.add(from[k], to[k]);
  return fit.angle();
}

/// The largest distance between `to` and `from` rotated by the angle.
double misfit(const std::vector<Position>& from, const std::vector<Position>& to, double angle) {
  const Rotation rotate(angle);
  double largest = 0;
  for (std::size_t k = 0; k < from.size(); ++k)
    largest = std::max(largest, length(rotate(from[k]) - to[k]));
  return largest;
}

}  // namespace

std::vector<LinkedFaces> find_linked_faces(const Grid& grid, std::vector<Link> links,
                                           Boundary& boundary) {
  if (links.empty()) return {};
  FacePool pool(grid, boundary);
  std::vector<LinkedFaces> result;
  for (Link& link : links) {
    if (link.dim != grid.dim - 1) continue;
    FaceLists faces;
    faces[1] = pool.take(link.entities[1], link.nodes[1]);
    if (faces[1].empty()) continue;  // The link only copies an entity's nodes into the domain.
    faces[0] = pool.take(link.entities[0], link.nodes[0]);
    for (const std::vector<int>& list : faces) {
      for (const int face : list) ++boundary.patches[boundary.faces[face].boundary].linked_faces;
    }
    result.push_back({std::move(link), std::move(faces)});
  }
  return result;
}

std::optional<double> angle_of(const Grid& grid, const Link& link, double tolerance) {
  if (grid.dim == 1) return 0;
  std::vector<Position> from = about_centroid(grid, link.nodes[0]);
  const std::vector<Position> to = about_centroid(grid, link.nodes[1]);
  const double translation_misfit = misfit(from, to, 0);
  if (from.size() > 1 && translation_misfit <= tolerance) return 0;

  // On a straight curve the nodes cannot tell a rotation from a reflection, but the affine map can.
  const auto [xx, xy, yx, yy] = link.matrix;
  if (xx * yy - xy * yx < 0 || (grid.dim == 3 && !link.keeps_z_axis)) return std::nullopt;
  const double angle = best_angle(from, to);
  if (const double stated = std::atan2(yx - xy, xx + yy); std::abs(stated) > angle_tolerance)
    return from.size() > 1 ? angle : stated;
  if (misfit(from, to, angle) < clear_fit_ratio * translation_misfit) return angle;
  for (Position& offset : from) offset.y = -offset.y;
  if (misfit(from, to, best_angle(from, to)) < clear_fit_ratio * translation_misfit)
    return std::nullopt;
  return 0;
}

}  // namespace corral::gmsh
