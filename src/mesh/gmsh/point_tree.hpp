#pragma once

#include <algorithm>
#include <vector>

#include "src/base/position.hpp"

namespace corral::gmsh {

/// A k-d tree for finding points near a segment or in a box. Each range of points is split at its
/// median along the longest side of its bounding box.
class PointTree {
 public:
  explicit PointTree(const std::vector<Position>& points) {
    entries_.reserve(points.size());
    for (const Position point : points) entries_.push_back({point, size(), {point, point}});
    build(0, size());
  }

  /// The index of a point for which accepts(index) is true, or -1. The candidates are all points
  /// within `radius` of the segment from `from` to `to`, and a few more.
  template <class Accepts>
  int find_near(Position from, Position to, double radius, const Accepts& accepts) const {
    const Position middle = 0.5 * (from + to);
    const Position half = 0.5 * (to - from);
    const double across_radius = radius * length(half);
    // The separating axis test of a box against the widened segment: along the axes, and along the
    // segment's normal in the plane.
    Extent around{from, from};
    around.include(to);
    around = around.widened(radius);
    const auto reaches = [&](const Extent& box) {
      const Position gap = 0.5 * (box.lower + box.upper) - middle;
      const Position extent = 0.5 * (box.upper - box.lower);
      return box.overlaps(around) &&
             std::abs(cross(gap, half).z) <=
                 extent.x * std::abs(half.y) + extent.y * std::abs(half.x) + across_radius;
    };
    return search(0, size(), reaches, accepts);
  }

  /// The same for the points in a box.
  template <class Accepts>
  int find_within(const Extent& around, const Accepts& accepts) const {
    return search(
        0, size(), [&](const Extent& box) { return box.overlaps(around); }, accepts);
  }

 private:
  /// The middle entry of a range is the root of its subtree, and holds the range's bounding box.
  struct Entry {
    Position point;
    int index;
    Extent box;
  };

  int size() const { return static_cast<int>(entries_.size()); }

  void build(int begin, int end) {
    if (end - begin < 2) return;
    Extent box{entries_[begin].point, entries_[begin].point};
    for (int k = begin; k < end; ++k) box.include(entries_[k].point);
    const int axis = box.longest_axis();
    const int middle = begin + (end - begin) / 2;
    std::nth_element(entries_.begin() + begin, entries_.begin() + middle, entries_.begin() + end,
                     [&](const Entry& a, const Entry& b) { return a.point[axis] < b.point[axis]; });
    entries_[middle].box = box;
    build(begin, middle);
    build(middle + 1, end);
  }

  template <class Reaches, class Accepts>
  int search(int begin, int end, const Reaches& reaches, const Accepts& accepts) const {
    if (begin == end) return -1;
    const int middle = begin + (end - begin) / 2;
    const Entry& entry = entries_[middle];
    if (!reaches(entry.box)) return -1;
    if (reaches(Extent{entry.point, entry.point}) && accepts(entry.index)) return entry.index;
    const int found = search(begin, middle, reaches, accepts);
    return found >= 0 ? found : search(middle + 1, end, reaches, accepts);
  }

  std::vector<Entry> entries_;
};

}  // namespace corral::gmsh
