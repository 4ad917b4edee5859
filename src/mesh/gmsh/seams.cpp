#include "src/mesh/gmsh/seams.hpp"

#include <fmt/format.h>

#include <limits>

#include "src/base/errors.hpp"
#include "src/mesh/gmsh/node_pairs.hpp"
#include "src/mesh/measures.hpp"

namespace corral::gmsh {
namespace {

/// Makes the translations of all interfaces consistent to round-off, as they must be where
/// interfaces meet. For example, two curves of one side have equal translations, and the three
/// translations of a hexagon sum to zero.
class TranslationLattice {
 public:
  /// Returns the sum of one or two earlier translations, of either sign, if this one is within the
  /// tolerance of it. Otherwise records this one and returns it.
  Position reconcile(Position translation, double tolerance) {
    for (const Position first : known_) {
      for (const Position second : known_) {
        if (length(first + second - translation) <= tolerance) return first + second;
      }
    }
    if (known_.size() > max_known) known_.resize(1);
    known_.insert(known_.end(), {translation, -1 * translation});
    return translation;
  }

 private:
  /// The search is quadratic in the list, so a longer one is cleared. A lattice needs only three
  /// translations and their negatives.
  static constexpr std::size_t max_known = 16;

  std::vector<Position> known_ = {Position{}};
};

/// Gives one rotation to all interfaces that it fits, in either direction. The curves of one side
/// of a sector share nodes, which can be exact images under only one motion.
class SharedRotations {
 public:
  explicit SharedRotations(const std::vector<Position>& points) : points_(points) {}

  void add(std::size_t interface, std::vector<NodePair> pairs) {
    for (std::size_t index = 0; index < sets_.size(); ++index) {
      for (const bool is_inverse : {false, true}) {
        std::vector<NodePair> joint = sets_[index].pairs;
        for (NodePair pair : pairs) {
          if (is_inverse) std::swap(pair.master, pair.slave);
          joint.push_back(pair);
        }
        const Motion motion = rotation_of(joint, points_);
        if (find_misfit(joint, points_, motion) != nullptr) continue;
        sets_[index] = {std::move(joint), motion};
        members_[interface] = {index, is_inverse};
        return;
      }
    }
    members_[interface] = {sets_.size(), false};
    const Motion motion = rotation_of(pairs, points_);
    sets_.push_back({std::move(pairs), motion});
  }

  Motion motion_of(std::size_t interface) const {
    const auto [index, is_inverse] = members_.at(interface);
    return is_inverse ? sets_[index].motion.inverse() : sets_[index].motion;
  }

 private:
  struct Set {
    std::vector<NodePair> pairs;
    Motion motion;
  };

  const std::vector<Position>& points_;
  std::vector<Set> sets_;
  std::map<std::size_t, std::pair<std::size_t, bool>> members_;  // By interface.
};

/// The motion of each interface, free of the file's noise.
std::vector<Motion> exact_motions(const std::vector<PeriodicInterface>& interfaces,
                                  const std::vector<std::vector<NodePair>>& node_pairs,
                                  const std::vector<Position>& points) {
  std::vector<Motion> motions(interfaces.size());
  TranslationLattice lattice;
  SharedRotations rotations(points);
  for (std::size_t k = 0; k < interfaces.size(); ++k) {
    if (interfaces[k].angle != 0) {
      rotations.add(k, node_pairs[k]);
      continue;
    }
    double size = std::numeric_limits<double>::max();
    for (const NodePair& pair : node_pairs[k]) size = std::min(size, pair.face_size);
    const Position estimate = translation_of(node_pairs[k], points);
    motions[k].translation = lattice.reconcile(estimate, matching_tolerance(size, estimate));
  }
  for (std::size_t k = 0; k < interfaces.size(); ++k) {
    if (interfaces[k].angle != 0) motions[k] = rotations.motion_of(k);
  }
  return motions;
}

/// Where a rotation meets other motions, a node has images along several paths. With noise in the
/// file they may disagree, and the faces there then differ by more than round-off.
void check_snapped(const Grid& grid, const Boundary& boundary, const PeriodicInterface& interface,
                   const std::vector<NodePair>& pairs, const std::vector<Position>& points) {
  const Rotation rotate(interface.angle);
  for (std::size_t k = 1; k < pairs.size(); ++k) {
    const NodePair& a = pairs[k - 1];
    const NodePair& b = pairs[k];
    const Position gap =
        points[b.slave] - points[a.slave] - rotate(points[b.master] - points[a.master]);
    if (a.face != b.face ||
        length(gap) <= face_round_off(a.face_size, points[a.master], points[a.slave]))
      continue;
    throw InputError(fmt::format(
        "{}: {} cannot be made an exact copy of its periodic partner, as it meets another periodic "
        "boundary whose motion does not quite agree. Save the mesh with more digits",
        interface.origin, grid.describe_face(boundary.faces[a.face])));
  }
}

}  // namespace

Position median(std::vector<Position> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  Position result;
  for (int axis = 0; axis < max_dim; ++axis) {
    std::nth_element(values.begin(), middle, values.end(),
                     [&](Position a, Position b) { return a[axis] < b[axis]; });
    result[axis] = (*middle)[axis];
  }
  return result;
}

void snap_periodic_nodes(const Grid& grid, const Boundary& boundary,
                         std::vector<PeriodicInterface>& interfaces,
                         std::vector<Position>& points) {
  std::vector<std::vector<NodePair>> node_pairs;
  node_pairs.reserve(interfaces.size());
  for (const PeriodicInterface& interface : interfaces)
    node_pairs.push_back(node_pairs_of(grid, boundary, interface, points));
  const std::vector<Motion> motions = exact_motions(interfaces, node_pairs, points);

  std::multimap<int, std::pair<int, Motion>> images;
  std::vector<bool> is_slave(points.size());
  for (std::size_t k = 0; k < interfaces.size(); ++k) {
    interfaces[k].angle = motions[k].angle;
    const Motion back = motions[k].inverse();
    for (const NodePair& pair : node_pairs[k]) {
      images.insert({pair.master, {pair.slave, motions[k]}});
      images.insert({pair.slave, {pair.master, back}});
      is_slave[pair.slave] = true;
    }
  }

  // In each set of periodic images, one node stays where it is, if possible one that is not a
  // slave. The others are placed from it by a graph traversal.
  std::vector<bool> is_placed(points.size());
  std::vector<int> pending;
  for (const bool slaves_may_stay : {false, true}) {
    for (const auto& entry : images) {
      const int root = entry.first;
      if (is_placed[root] || (is_slave[root] && !slaves_may_stay)) continue;
      is_placed[root] = true;
      pending.push_back(root);
      while (!pending.empty()) {
        const int node = pending.back();
        pending.pop_back();
        for (auto [next, end] = images.equal_range(node); next != end; ++next) {
          const auto& [image, motion] = next->second;
          if (is_placed[image]) continue;
          points[image] = motion(points[node]);
          is_placed[image] = true;
          pending.push_back(image);
        }
      }
    }
  }

  const auto rotates = [](const Motion& motion) { return motion.angle != 0; };
  if (std::none_of(motions.begin(), motions.end(), rotates)) return;
  for (std::size_t k = 0; k < interfaces.size(); ++k)
    check_snapped(grid, boundary, interfaces[k], node_pairs[k], points);
}

void find_mapped_angles(const Grid& grid, const Boundary& boundary,
                        std::vector<PeriodicInterface>& interfaces,
                        const std::vector<Position>& points) {
  if (grid.dim == 1) return;
  for (PeriodicInterface& interface : interfaces) {
    const std::vector<NodePair> pairs = node_pairs_of(grid, boundary, interface, points);
    Motion motion = {0, translation_of(pairs, points)};
    if (find_misfit(pairs, points, motion) != nullptr) motion = rotation_of(pairs, points);
    interface.angle = motion.angle;
    const NodePair* misfit = find_misfit(pairs, points, motion);
    if (misfit == nullptr) continue;
    throw InputError(fmt::format(
        "{}: after the mapping, {} and its periodic partner are not translations or rotations of "
        "each other{}",
        interface.origin, grid.describe_face(boundary.faces[misfit->face]), about_z(grid.dim)));
  }
}

}  // namespace corral::gmsh
