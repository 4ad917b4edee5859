#include "src/mesh/gmsh/conformity.hpp"

#include <fmt/format.h>

#include <tuple>

#include "src/base/text.hpp"
#include "src/mesh/gmsh/point_tree.hpp"
#include "src/mesh/gmsh/side_map.hpp"

namespace corral::gmsh {
namespace {

/// Points closer than this fraction of a face's size coincide, which allows for rounded
/// coordinates.
constexpr double coincidence_tolerance = 1e-5;
/// The tolerance is at most this fraction of the cell's thickness, so that the far side of a thin
/// boundary-layer cell does not count as touching the wall.
constexpr double thickness_tolerance = 1e-2;

/// The largest sagitta, relative to the chord, of an arc that a straight face is taken to
/// approximate. A finer mesh of the same arc has its nodes up to this far from the face.
constexpr double max_sagitta = 0.25;

/// Where two stretches of boundary touch, each has two faces that end at the point.
constexpr int faces_at_contact = 4;

/// The distance within which a point counts as lying on the face.
double touching_distance(const Grid& grid, const Face& face) {
  const double size = grid.size(face);
  const double thickness =
      grid.dim == 1 ? size : grid.volume(face.cell, grid.points) / length(grid.normal(face));
  return std::min(coincidence_tolerance * size, thickness_tolerance * thickness);
}

struct Corner {
  Position point;
  int node;
  int cell;
  int faces = 1;  ///< The number of boundary faces that end at this position.
};

/// The corners of the boundary faces, merged where their positions are equal.
std::vector<Corner> boundary_corners(const Grid& grid, const Boundary& boundary) {
  std::vector<Corner> corners;
  corners.reserve(2 * boundary.faces.size());
  for (const Face& face : boundary.faces) {
    const SideNodes side = grid.side_nodes(face);
    for (int k = 0; k < side.corner_count; ++k)
      corners.push_back({grid.points[side.corners[k]], side.corners[k], face.cell});
  }
  std::sort(corners.begin(), corners.end(), [](const Corner& a, const Corner& b) {
    return std::tie(a.point.x, a.point.y, a.point.z, a.cell) <
           std::tie(b.point.x, b.point.y, b.point.z, b.cell);
  });
  std::vector<Corner> merged;
  for (const Corner& corner : corners) {
    if (!merged.empty() && merged.back().point == corner.point) {
      ++merged.back().faces;
    } else {
      merged.push_back(corner);
    }
  }
  return merged;
}

/// Checks that the intervals of a 1D mesh do not overlap: sorted by x, their left and right ends
/// must alternate. Each end is moved slightly inward, so that intervals may touch.
void check_overlaps(const Grid& grid, std::vector<Face> ends) {
  const auto inside = [&](const Face& face) {
    return grid.middle(face).x +
           (face.side == 0 ? 1 : -1) * coincidence_tolerance * grid.size(face);
  };
  std::sort(ends.begin(), ends.end(),
            [&](const Face& a, const Face& b) { return inside(a) < inside(b); });
  for (std::size_t k = 1; k < ends.size(); ++k) {
    if (ends[k].side != ends[k - 1].side) continue;
    grid.fail(
        fmt::format("cells overlap: {} is a hanging node inside the line that begins with "
                    "element {}",
                    grid.describe_face(ends[k]), grid.tag(ends[k - 1].cell)));
  }
}

}  // namespace

void check_hanging_nodes(const Grid& grid, const Boundary& boundary) {
  if (grid.dim == 1) return check_overlaps(grid, boundary.faces);
  const std::vector<Corner> corners = boundary_corners(grid, boundary);
  std::vector<Position> points(corners.size());
  for (std::size_t k = 0; k < corners.size(); ++k) points[k] = corners[k].point;
  const PointTree tree(points);
  const auto faces_at = [&](Position position, double tolerance) {
    int faces = 0;
    tree.find_near(position, position, tolerance, [&](int k) {
      if (length(points[k] - position) <= tolerance) faces += corners[k].faces;
      return faces >= faces_at_contact;
    });
    return faces;
  };

  for (const Face& face : boundary.faces) {
    const SideNodes side = grid.side_nodes(face);
    const Position from = grid.points[side.front()];
    const Position to = grid.points[side.back()];
    const SideMap map(grid, side);
    // In 2D, if another stretch of boundary touches both ends of this face, it may be a finer mesh
    // of the same arc, with nodes off the chord. The search then reaches as far as the sagitta.
    const double size = grid.size(face);
    const bool is_doubled = grid.dim == 2 &&
                            faces_at(from, coincidence_tolerance * size) >= faces_at_contact &&
                            faces_at(to, coincidence_tolerance * size) >= faces_at_contact;
    const double tolerance = touching_distance(grid, face);
    const double reach = is_doubled ? max_sagitta * size : tolerance;
    const auto hangs = [&](int k) {
      double to_ends = HUGE_VAL;
      for (int end = 0; end < side.corner_count; ++end)
        to_ends = std::min(to_ends, length(points[k] - grid.points[side.corners[end]]));
      if (to_ends <= coincidence_tolerance * size) return false;
      // The wider reach applies only to a node well between the ends, in another cell and on a
      // single stretch of boundary. This excludes the far side of a thin cell.
      const bool is_between = is_doubled && corners[k].faces == 2 && to_ends > max_sagitta * size &&
                              corners[k].cell != face.cell;
      return map.distance_to(points[k]) <= (is_between ? reach : tolerance);
    };
    Extent around{from, from};
    for (int end = 1; end < side.corner_count; ++end)
      around.include(grid.points[side.corners[end]]);
    const double radius = map.largest_bulge() + reach;
    const int found = grid.dim == 2 ? tree.find_near(from, to, radius, hangs)
                                    : tree.find_within(around.widened(radius), hangs);
    if (found < 0) continue;
    const std::size_t node = corners[found].node;
    grid.fail(fmt::format(
        "{} of element {} is a hanging node: at {} it lies inside a side of "
        "element {}. Neighbours must share whole sides",
        node < grid.node_tags.size() ? fmt::format("node {}", grid.node_tags[node])
                                     : "the middle of an edge or face",
        grid.tag(corners[found].cell), describe(points[found], grid.dim), grid.tag(face.cell)));
  }
}

std::string find_unnamed_slit(const Grid& grid, const Boundary& boundary) {
  std::vector<Position> middles(boundary.size());
  for (int k = 0; k < boundary.size(); ++k) middles[k] = grid.middle(boundary.faces[k]);
  const PointTree tree(middles);
  for (int k = 0; k < boundary.size(); ++k) {
    if (boundary.groups_are_physical && !boundary.groups_of(k).empty()) continue;
    const Face& face = boundary.faces[k];
    const SideNodes side = grid.side_nodes(face);
    const double tolerance = touching_distance(grid, face);
    const int twin = tree.find_near(middles[k], middles[k], tolerance, [&](int other) {
      return other != k && !grid.side_nodes(boundary.faces[other]).all_corners([&](int node) {
        return length(grid.points[node] - grid.points[side.front()]) > tolerance;
      });
    });
    if (twin < 0) continue;
    return fmt::format(
        "{}: {} touches element {} without sharing its nodes, so the mesh has a slit "
        "there, which is in no physical group. If none is meant, merge the nodes "
        "with Coherence or BooleanFragments",
        grid.file_name, grid.describe_face(face), grid.tag(boundary.faces[twin].cell));
  }
  return {};
}

}  // namespace corral::gmsh
