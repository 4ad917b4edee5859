#pragma once
// The numbering of a cell's tensor grid and of its sides. This header needs no Kokkos.
//
// The first direction is the fastest. Side 2 d is the lower one in direction d, and side 2 d + 1
// the upper one. The points of a side are a grid in the other directions, again the first the
// fastest.

#include "kernels/portable/constexpr.hpp"

namespace corral {

CORRAL_CONSTEXPR int tensor_size(int per_direction, int dim) {
  int size = 1;
  for (int d = 0; d < dim; ++d) size *= per_direction;
  return size;
}

/// The index along a direction of a node, in a grid with n nodes on a line.
CORRAL_CONSTEXPR int index_along(int direction, int node, int n) {
  return node / tensor_size(n, direction) % n;
}

/// The nodes of a cell that lie in a row, along one direction.
struct Line {
  int direction;
  int start;
  int stride;

  CORRAL_CONSTEXPR int node(int i) const { return start + i * stride; }
};

/// Line k of a direction joins the points k of its two sides. The grid has n nodes on a line.
CORRAL_CONSTEXPR Line line_of(int dim, int n, int direction, int k) {
  if (direction == 0) return {0, k * n, 1};
  if (direction == dim - 1) return {direction, k, tensor_size(n, dim - 1)};
  return {direction, k % n + k / n * n * n, n};
}

/// The node at a point of a side, in any dimension.
CORRAL_CONSTEXPR int side_node(int degree, int side, int point) {
  return line_of(3, degree + 1, side / 2, point).node(side % 2 * degree);
}

/// The node at a corner, whose bit d is set at the upper end of direction d.
CORRAL_CONSTEXPR int corner_node(int degree, int corner) {
  const int n = degree + 1;
  return degree * (corner % 2 + n * (corner / 2 % 2 + n * (corner / 4)));
}

/// How the points of one side lie on those of another. Their two indices are first exchanged, and
/// then reversed. In 2D a side has only the first index.
struct Orientation {
  bool reverses_first = false;
  bool reverses_second = false;
  bool transposes = false;

  /// The other side's number for a point, with n points in a row.
  CORRAL_CONSTEXPR int operator()(int point, int n) const {
    const int i = transposes ? point / n : point % n;
    const int j = transposes ? point % n : point / n;
    return (reverses_first ? n - 1 - i : i) + n * (reverses_second ? n - 1 - j : j);
  }

  CORRAL_CONSTEXPR Orientation inverse() const {
    return transposes ? Orientation{reverses_second, reverses_first, true} : *this;
  }

  CORRAL_CONSTEXPR Orientation then(Orientation next) const {
    return {(next.transposes ? reverses_second : reverses_first) != next.reverses_first,
            (next.transposes ? reverses_first : reverses_second) != next.reverses_second,
            transposes != next.transposes};
  }

  CORRAL_CONSTEXPR bool is_mirror() const {
    return (reverses_first != reverses_second) != transposes;
  }

  /// Those of a dimension are numbered from 0 up to their count.
  static CORRAL_CONSTEXPR int count(int dim) { return dim < 3 ? dim : 8; }
  static CORRAL_CONSTEXPR Orientation numbered(int k) {
    return {k % 2 == 1, k / 2 % 2 == 1, k >= 4};
  }
};

}  // namespace corral
