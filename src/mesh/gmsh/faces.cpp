#include "src/mesh/gmsh/faces.hpp"

#include <fmt/format.h>

#include <numeric>
#include <tuple>

#include "src/base/text.hpp"

namespace corral::gmsh {
namespace {

/// Neighbours' nodes on a common side are merged if they are within this fraction of its length,
/// which allows for rounded coordinates.
constexpr double node_merge_tolerance = 1e-5;

/// Side s of cell c has the number `max_sides` c + s.
Face face_of(int number) { return {number / max_sides, number % max_sides}; }

/// A side, in the bucket of the sides whose lowest corner is the same.
struct SideEntry {
  /// In 2D the other corner. In 3D the two that are next to the lowest, and the one across.
  std::array<int, 3> others;
  int number;
  /// Whether the side, seen from its cell, goes round from its lowest corner to the lower of the
  /// next. Two cells see their common face in opposite senses, unless they overlap.
  bool ascends;
};

template <class Visit>
void for_each_side(const Grid& grid, const Visit& visit) {
  for (int cell = 0; cell < grid.cell_count(); ++cell) {
    for (int side = 0; side < sides_of(grid.type(cell).shape); ++side) {
      const SideNodes nodes = grid.side_nodes(cell, side);
      const int* corners = nodes.corners.data();
      const auto k = std::min_element(corners, corners + nodes.corner_count) - corners;
      SideEntry entry{{}, max_sides * cell + side, side == 1};
      if (grid.dim == 2) entry = {{corners[k ^ 1]}, entry.number, k == 0};
      if (grid.dim == 3) {
        const int first = corners[k ^ 1];
        const int second = corners[k ^ 2];
        entry.others = {std::min(first, second), std::max(first, second), corners[k ^ 3]};
        entry.ascends = ((first < second) == (k == 0 || k == 3)) == runs_counter_clockwise(side);
      }
      visit(corners[k], entry);
    }
  }
}

/// A fold is a face whose two cells lie on the same side of it. An inverted cell, once it has been
/// given a positive volume, folds over all its neighbours. So the message names the cell with the
/// most folds, and among equals the smallest.
[[noreturn]] void reject_folds(const Grid& grid, const std::vector<std::array<Face, 2>>& folds) {
  std::vector<int> counts(grid.cell_count());
  for (const auto& fold : folds) ++counts[fold[0].cell];
  const auto fold_rank = [&](const Face& face) {
    return std::pair(counts[face.cell], -grid.volume(face.cell, grid.points));
  };
  const auto& [inverted, other] = *std::max_element(
      folds.begin(), folds.end(),
      [&](const auto& a, const auto& b) { return fold_rank(a[0]) < fold_rank(b[0]); });
  grid.fail(fmt::format(
      "element {} is inverted: it overlaps element {}, on the same side of their "
      "common face at {}",
      grid.tag(inverted.cell), grid.tag(other.cell), describe(grid.middle(inverted), grid.dim)));
}

[[noreturn]] void reject_third_cell(const Grid& grid, const SideEntry* entries) {
  const auto tag = [&](int k) { return grid.tag(face_of(entries[k].number).cell); };
  grid.fail(fmt::format(
      "elements {}, {} and {} share the face at {}, but a face has at most two "
      "cells: one of them is repeated or overlaps another",
      tag(0), tag(1), tag(2), describe(grid.middle(face_of(entries[0].number)), grid.dim)));
}

/// For each side, the other side with the same corners, or -1.
std::vector<int> pair_sides(const Grid& grid) {
  // A counting sort of the sides by their lowest corner.
  std::vector<int> ends(grid.points.size() + 1);
  for_each_side(grid, [&](int corner, SideEntry) { ++ends[corner + 1]; });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<SideEntry> entries(ends.back());
  for_each_side(grid, [&](int corner, SideEntry entry) { entries[ends[corner]++] = entry; });

  std::vector<int> partners(max_sides * grid.cells.list.size(), -1);
  std::vector<std::array<Face, 2>> folds;
  int begin = 0;
  for (const int end : ends) {
    std::sort(entries.begin() + begin, entries.begin() + end, [](SideEntry a, SideEntry b) {
      return std::tie(a.others, a.number) < std::tie(b.others, b.number);
    });
    for (int k = begin; k + 1 < end; ++k) {
      const SideEntry a = entries[k];
      const SideEntry b = entries[k + 1];
      if (a.others != b.others) continue;
      if (partners[a.number] >= 0) reject_third_cell(grid, &entries[k - 1]);
      partners[a.number] = b.number;
      partners[b.number] = a.number;
      if (a.ascends != b.ascends) continue;
      folds.push_back({face_of(a.number), face_of(b.number)});
      folds.push_back({face_of(b.number), face_of(a.number)});
    }
    begin = end;
  }
  if (!folds.empty()) reject_folds(grid, folds);
  return partners;
}

/// Merges the nodes that the two cells of each face have between its corners, into the first's. On
/// an edge, those of many cells may become one.
void share_nodes(Grid& grid, const std::vector<Face>& faces) {
  std::vector<int> merged(grid.points.size());
  std::iota(merged.begin(), merged.end(), 0);
  const auto root = [&](int node) {
    while (merged[node] != node) node = merged[node] = merged[merged[node]];
    return node;
  };
  for (const Face& face : faces) {
    if (face.other_cell < 0) continue;
    const SideNodes side = grid.side_nodes(face);
    const SideNodes beyond = grid.nodes_beyond(face);
    for (int k = 1; k < side.last; ++k) {
      if (beyond[k] == side[k]) continue;
      const Position point = grid.points[beyond[k]];
      if (length(point - grid.points[side[k]]) > node_merge_tolerance * grid.size(face)) {
        grid.fail(fmt::format("elements {} and {} disagree on the {} of their common side at {}",
                              grid.tag(face.cell), grid.tag(face.other_cell),
                              grid.dim == 2 ? "curve" : "shape", describe(point, grid.dim)));
      }
      const int kept = root(side[k]);
      merged[root(beyond[k])] = kept;
    }
  }
  for (int& node : grid.cells.nodes) node = root(node);
}

}  // namespace

std::vector<Face> find_faces(Grid& grid) {
  const std::vector<int> partners = pair_sides(grid);
  std::vector<Face> faces;
  faces.reserve(
      partners.size() -
      std::count_if(partners.begin(), partners.end(), [](int other) { return other >= 0; }) / 2 -
      std::size_t{1} * (max_sides - 2 * grid.dim) * grid.cell_count());
  for (int number = 0; number < static_cast<int>(partners.size()); ++number) {
    const Face face = face_of(number);
    if (face.side >= sides_of(grid.type(face.cell).shape)) continue;
    if (partners[number] < 0) faces.push_back(face);
    if (partners[number] < number) continue;
    const SideNodes side = grid.side_nodes(face);
    const auto fits = [&](const Face& joined) {
      return grid.nodes_beyond(joined).corners == side.corners;
    };
    faces.push_back(join(face, face_of(partners[number]), grid.dim, fits).value());
  }
  if (grid.order > 1) share_nodes(grid, faces);
  return faces;
}

}  // namespace corral::gmsh
