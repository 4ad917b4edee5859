#include "src/mesh/gmsh/node_pairs.hpp"

#include "src/mesh/gmsh/range.hpp"

namespace corral::gmsh {
namespace {

/// An angle this near to 2 pi / n, relative to itself, is taken for that. The copies of the sector
/// then close around its centre. It allows for as much noise as `periodic_face_tolerance` does.
constexpr double whole_fraction_tolerance = 1e-4;

}  // namespace

std::vector<NodePair> node_pairs_of(const Grid& grid, const Boundary& boundary,
                                    const PeriodicInterface& interface,
                                    const std::vector<Position>& points) {
  std::vector<NodePair> node_pairs;
  for (const FacePair& pair : interface.pairs) {
    const Face face = pair.joined(boundary);
    const SideNodes master = grid.side_nodes(face);
    const SideNodes slave = grid.nodes_beyond(face);
    const double size = grid.dim == 1 ? 0 : grid.size(face, points);
    for (int k = 0; k <= master.last; ++k)
      node_pairs.push_back({master[k], slave[k], pair.master, size});
  }
  return node_pairs;
}

Position translation_of(const std::vector<NodePair>& pairs, const std::vector<Position>& points) {
  std::vector<Position> shifts;
  shifts.reserve(pairs.size());
  for (const NodePair& pair : pairs) shifts.push_back(points[pair.slave] - points[pair.master]);
  return median(std::move(shifts));
}

const NodePair* find_misfit(const std::vector<NodePair>& pairs, const std::vector<Position>& points,
                            const Motion& motion) {
  Position travel;
  for (const NodePair& pair : pairs)
    travel = longer(travel, motion(points[pair.master]) - points[pair.master]);
  for (const NodePair& pair : pairs) {
    if (motion.gap(points[pair.master], points[pair.slave]) >
        matching_tolerance(pair.face_size, travel))
      return &pair;
  }
  return nullptr;
}

Motion rotation_of(const std::vector<NodePair>& pairs, const std::vector<Position>& points) {
  // The motion takes `from` to `to`: the centre to itself, or else one centroid to the other.
  const auto is_fixed = [](const NodePair& pair) { return pair.master == pair.slave; };
  const auto centre = std::find_if(pairs.begin(), pairs.end(), is_fixed);
  const NodePair& first = centre == pairs.end() ? pairs[0] : *centre;
  Position from = points[first.master];
  Position to = points[first.slave];
  if (centre == pairs.end()) {
    const double weight = 1 / static_cast<double>(pairs.size());
    for (const NodePair& pair : pairs) {
      from = from + weight * (points[pair.master] - points[first.master]);
      to = to + weight * (points[pair.slave] - points[first.slave]);
    }
  }
  RotationFit fit;
  for (const NodePair& pair : pairs) fit.add(points[pair.master] - from, points[pair.slave] - to);

  const auto motion_by = [&](double angle) { return Motion{angle, to - Rotation(angle)(from)}; };
  const double angle = fit.angle();
  const double whole = 2 * M_PI / std::round(2 * M_PI / angle);
  const bool is_whole = std::abs(whole - angle) <= whole_fraction_tolerance * std::abs(angle) &&
                        find_misfit(pairs, points, motion_by(whole)) == nullptr;
  return motion_by(is_whole ? whole : angle);
}

}  // namespace corral::gmsh
