#include "src/mesh/gmsh/periodic.hpp"

#include <fmt/format.h>

#include <set>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/mesh/gmsh/faces.hpp"
#include "src/mesh/gmsh/point_tree.hpp"
#include "src/mesh/gmsh/range.hpp"

namespace corral::gmsh {
namespace {

constexpr const char* no_mirror_images =
    "a mirror image, but Corral joins periodic faces only by translation or rotation";
constexpr const char* without_link =
    ". Set mesh.periodic = false, or give these boundaries a condition, to run the mesh without it";

/// Two groups may be copies of each other if their sizes and normals agree to this fraction.
constexpr double congruence_tolerance = 1e-3;

/// The size, centroid and integral of the normal of a set of faces. Where it is flat, they do not
/// depend on how it is divided into faces.
struct Moments {
  double size = 0;
  Position centroid;
  Position normal;
};

Position mirrored_if(bool is_mirrored, Position a) { return {a.x, is_mirrored ? -a.y : a.y, a.z}; }

/// The pairs that a motion gives, or else the first face that it leaves without a partner.
struct Pairing {
  double angle;
  std::vector<FacePair> pairs = {};
  int unpaired = -1;
  Position expected = {};  ///< Where the partner of that face would be.

  bool is_complete() const { return unpaired < 0; }
};

/// Pairs faces one interface at a time, and makes sure that no face gets two partners.
class Matcher {
 public:
  Matcher(const Grid& grid, const Boundary& boundary)
      : grid_(grid), boundary_(boundary), partners_(boundary.size(), -1) {}

  /// For a link of the file, the motion is that of its pairs of nodes.
  PeriodicInterface match(const LinkedFaces& linked) {
    const auto& [link, faces] = linked;
    const std::string origin =
        fmt::format("{}: $Periodic links the {} {} and {}", link.place,
                    std::array{"points", "curves", "surfaces"}.at(grid_.dim - 1), link.entities[1],
                    link.entities[0]);
    if (link.missing_node) {
      throw InputError(
          fmt::format("{} through node {}, which is not in $Nodes", origin, *link.missing_node));
    }
    double size = 0;
    for (const int face : faces[1])
      size += grid_.size(boundary_.faces[face]) / static_cast<double>(faces[1].size());
    const std::optional<double> angle =
        angle_of(grid_, link, matching_tolerance(size, motion_of(linked, 0).translation));
    if (!angle && grid_.dim == 3) {
      throw InputError(
          fmt::format("{} by a mirror image or a rotation about another axis than z, but Corral "
                      "joins periodic faces only by translation or by rotation about z{}",
                      origin, without_link));
    }
    if (!angle) throw InputError(fmt::format("{} by {}{}", origin, no_mirror_images, without_link));
    return accept(faces, pair_faces(faces, motion_of(linked, *angle)), origin, without_link);
  }

  /// For two named groups, the motion takes one centroid to the other. If no translation fits, it
  /// also turns one normal against the other.
  PeriodicInterface match(const PeriodicPair& pair) {
    const std::array<int, 2> groups = {pair.first, pair.second};
    const std::string origin =
        fmt::format("{}: \"{}\" and \"{}\" in {}", pair.origin, boundary_.label(pair.first),
                    boundary_.label(pair.second), grid_.file_name);
    FaceLists faces;
    for (int face = 0; face < boundary_.size(); ++face) {
      for (int k = 0; k < 2; ++k) {
        if (!boundary_.is_in(face, groups[k])) continue;
        if (partners_[face] < 0) {
          faces[k].push_back(face);
        } else if (!boundary_.is_in(partners_[face], groups[1 - k])) {
          throw InputError(fmt::format("{}: {} is already periodic, with {}", origin,
                                       describe_face(face), describe_face(partners_[face])));
        }
      }
    }
    if (pair.first == pair.second && !faces[0].empty()) {
      throw InputError(
          fmt::format("{}: {} has no partner. A group is periodic with itself only if "
                      "$Periodic links its faces; otherwise give each side a group",
                      origin, describe_face(faces[0][0])));
    }
    Pairing pairing = pair_faces(faces, between_centroids(faces, 0));
    if (!pairing.is_complete() && may_be_congruent(faces)) {
      const Pairing rotated =
          pair_faces(faces, between_centroids(faces, normal_angle(faces, false)));
      if (rotated.is_complete() || std::abs(rotated.angle) > congruence_tolerance)
        pairing = rotated;
      if (!pairing.is_complete() && do_middles_match(faces, true) &&
          !do_middles_match(faces, false))
        throw InputError(fmt::format("{}: the groups differ by {}", origin, no_mirror_images));
    }
    return accept(faces, pairing, origin,
                  fmt::format(". The groups have {} and {} faces, which must match one to one; "
                              "Gmsh's Periodic {} sees to that{}",
                              faces[0].size(), faces[1].size(),
                              grid_.dim == 3 ? "Surface" : "Curve", about_z(grid_.dim)));
  }

 private:
  std::string describe_face(int face) const { return grid_.describe_face(boundary_.faces[face]); }

  Moments moments_of(const std::vector<int>& faces) const {
    Moments result;
    if (faces.empty()) return result;
    const Position origin = grid_.middle(boundary_.faces[faces[0]]);
    Position moment;
    for (const int number : faces) {
      const Face& face = boundary_.faces[number];
      const Position normal = grid_.dim == 1 ? Position::along(0) : grid_.normal(face);
      result.size += length(normal);
      result.normal = result.normal + normal;
      moment = moment + length(normal) * (grid_.middle(face) - origin);
    }
    result.centroid = origin + (1 / result.size) * moment;
    return result;
  }

  Motion between_centroids(const FaceLists& faces, double angle) const {
    return {angle, moments_of(faces[1]).centroid - Rotation(angle)(moments_of(faces[0]).centroid)};
  }

  /// The motion with that angle whose translation is the median over the link's pairs of nodes.
  Motion motion_of(const LinkedFaces& linked, double angle) const {
    const Rotation rotate(angle);
    std::vector<Position> shifts;
    for (std::size_t k = 0; k < linked.link.nodes[0].size(); ++k) {
      const Position slave = grid_.points[linked.link.nodes[1][k]];
      const Position master = grid_.points[linked.link.nodes[0][k]];
      if (is_in_range(slave) && is_in_range(master)) shifts.push_back(slave - rotate(master));
    }
    return shifts.empty() ? between_centroids(linked.faces, angle) : Motion{angle, median(shifts)};
  }

  bool may_be_congruent(const FaceLists& faces) const {
    const Moments a = moments_of(faces[0]);
    const Moments b = moments_of(faces[1]);
    const double tolerance = congruence_tolerance * a.size;
    return grid_.dim > 1 && std::abs(a.size - b.size) < tolerance &&
           std::abs(length(a.normal) - length(b.normal)) < tolerance;
  }

  /// The angle that turns the master's normal against the slave's, or its mirror image onto that.
  double normal_angle(const FaceLists& faces, bool is_mirrored) const {
    RotationFit fit;
    fit.add(mirrored_if(is_mirrored, moments_of(faces[0]).normal),
            (is_mirrored ? 1 : -1) * moments_of(faces[1]).normal);
    return fit.angle();
  }

  PointTree tree_of_middles(const std::vector<int>& faces) const {
    std::vector<Position> middles;
    middles.reserve(faces.size());
    for (const int face : faces) middles.push_back(grid_.middle(boundary_.faces[face]));
    return PointTree(middles);
  }

  /// Whether a rotation, or else a reflection, takes the middles of the master's faces near those
  /// of the slave's. It affects only the wording of an error.
  bool do_middles_match(const FaceLists& faces, bool is_mirrored) const {
    const Position from = moments_of(faces[0]).centroid;
    const Position to = moments_of(faces[1]).centroid;
    const Rotation rotate(normal_angle(faces, is_mirrored));
    const PointTree tree = tree_of_middles(faces[1]);
    return std::all_of(faces[0].begin(), faces[0].end(), [&](int number) {
      const Face& face = boundary_.faces[number];
      const Position image = to + rotate(mirrored_if(is_mirrored, grid_.middle(face) - from));
      const double tolerance = max_periodic_mismatch * grid_.size(face);
      return tree.find_near(image, image, tolerance, [](int /*k*/) { return true; }) >= 0;
    });
  }

  /// The face that joins the two, if the motion takes the master's nodes onto the slave's.
  std::optional<Face> joined(const Face& master, const Face& slave, const Motion& motion,
                             double tolerance) const {
    const SideNodes from = grid_.side_nodes(master);
    return join(master, slave, grid_.dim, [&](const Face& face) {
      if (grid_.dim == 1) return master.side != slave.side;
      const SideNodes to = grid_.nodes_beyond(face);
      for (int k = 0; k <= from.last; ++k) {
        if (motion.gap(grid_.points[from[k]], grid_.points[to[k]]) > tolerance) return false;
      }
      return true;
    });
  }

  Pairing pair_faces(const FaceLists& faces, const Motion& motion) const {
    const PointTree tree = tree_of_middles(faces[0]);
    const Motion back = motion.inverse();
    Position travel = motion.translation;
    if (motion.angle != 0) {
      travel = {};
      for (const int slave : faces[1]) {
        const Position middle = grid_.middle(boundary_.faces[slave]);
        travel = longer(travel, middle - back(middle));
      }
    }

    Pairing pairing{motion.angle};
    std::set<int> taken;
    const auto is_free = [&](int face) { return partners_[face] < 0 && taken.count(face) == 0; };
    for (const int slave : faces[1]) {
      const Face& face = boundary_.faces[slave];
      const Position expected = back(grid_.middle(face));
      const double tolerance = matching_tolerance(grid_.size(face), travel);
      std::optional<Face> inner;
      const int found = tree.find_near(expected, expected, tolerance, [&](int k) {
        inner = joined(boundary_.faces[faces[0][k]], face, motion, tolerance);
        return inner.has_value();
      });
      const int master = found < 0 ? -1 : faces[0][found];
      if (!inner || master == slave || !is_free(slave) || !is_free(master))
        return {motion.angle, {}, slave, expected};
      taken.insert({master, slave});
      pairing.pairs.push_back({master, slave, inner->orientation});
    }
    for (const int master : faces[0]) {
      if (is_free(master))
        return {motion.angle, {}, master, motion(grid_.middle(boundary_.faces[master]))};
    }
    return pairing;
  }

  /// Records a complete pairing, and throws for any other.
  PeriodicInterface accept(const FaceLists& faces, const Pairing& pairing,
                           const std::string& origin, const std::string& advice) {
    if (!pairing.is_complete()) {
      std::string place;
      if (!faces[0].empty() && !faces[1].empty()) {
        place = " that faces it at " + describe(pairing.expected, grid_.dim);
        if (pairing.angle != 0) place += ", after " + describe_rotation(pairing.angle);
      }
      throw InputError(fmt::format("{}: {} has no periodic partner{}{}", origin,
                                   describe_face(pairing.unpaired), place, advice));
    }
    for (const FacePair& pair : pairing.pairs) {
      partners_[pair.master] = pair.slave;
      partners_[pair.slave] = pair.master;
    }
    return {origin, pairing.pairs, pairing.angle};
  }

  const Grid& grid_;
  const Boundary& boundary_;
  std::vector<int> partners_;
};

bool has_face_in(const Boundary& boundary, const FaceLists& faces, const std::vector<int>& groups) {
  for (const std::vector<int>& list : faces) {
    for (const int face : list) {
      const auto holds_face = [&](int group) { return boundary.is_in(face, group); };
      if (std::any_of(groups.begin(), groups.end(), holds_face)) return true;
    }
  }
  return false;
}

}  // namespace

std::vector<PeriodicInterface> match_periodic_faces(const Grid& grid, const Boundary& boundary,
                                                    const std::vector<LinkedFaces>& links,
                                                    const Periodicity& periodicity) {
  Matcher matcher(grid, boundary);
  std::vector<PeriodicInterface> interfaces;
  for (const LinkedFaces& linked : links) {
    if (periodicity.follows_file &&
        !has_face_in(boundary, linked.faces, periodicity.unlinked_groups)) {
      interfaces.push_back(matcher.match(linked));
    }
  }
  for (const PeriodicPair& pair : periodicity.pairs) {
    PeriodicInterface interface = matcher.match(pair);
    if (!interface.pairs.empty()) interfaces.push_back(std::move(interface));
  }
  return interfaces;
}

}  // namespace corral::gmsh
