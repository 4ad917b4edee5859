#pragma once
// Shape functions on the unit cells. They are evaluated in extended
// precision, so that two neighbours get the same double for a point of their common side.

#include <vector>

#include "src/mesh/mesh.hpp"

namespace corral {

using LongReal = long double;

/// A point of the unit cell: [0, 1]^dim; a simplex, whose coordinates are positive and sum to at
/// most 1; or the prism of the triangle in u and v.
struct UnitPoint {
  LongReal u = 0;
  LongReal v = 0;
  LongReal w = 0;
};

/// The point (i, j, k) / order.
struct LatticePoint {
  int i = 0;
  int j = 0;
  int k = 0;

  UnitPoint over(LongReal order) const { return {i / order, j / order, k / order}; }
};

inline LatticePoint operator+(LatticePoint a, LatticePoint b) {
  return {a.i + b.i, a.j + b.j, a.k + b.k};
}
inline LatticePoint operator-(LatticePoint a, LatticePoint b) {
  return {a.i - b.i, a.j - b.j, a.k - b.k};
}
inline LatticePoint operator*(int factor, LatticePoint a) {
  return {factor * a.i, factor * a.j, factor * a.k};
}
inline LatticePoint operator/(LatticePoint a, int divisor) {
  return {a.i / divisor, a.j / divisor, a.k / divisor};
}
inline bool operator==(LatticePoint a, LatticePoint b) {
  return a.i == b.i && a.j == b.j && a.k == b.k;
}

/// The value at one point of each node's shape function.
using Weights = std::vector<LongReal>;

/// The Lobatto nodes of [0, 1].
std::vector<LongReal> unit_lobatto(int order);

/// Where the nodes of a cell of `Mesh` lie in its unit cell.
std::vector<UnitPoint> mesh_nodes(CellShape shape, int order);

/// The Lagrange polynomials of these nodes at t.
Weights lagrange(const std::vector<LongReal>& nodes, LongReal t);

/// The Lagrange polynomial of node i / order at t.
LongReal equispaced_lagrange(int order, int i, LongReal t);

/// The shape function of a node of the equispaced cell, in P_order on a simplex and Q_order on a
/// cube.
LongReal shape_function(CellShape shape, int order, LatticePoint node, UnitPoint at);

/// The multilinear map of a unit cube, whose corners are given over `scale`, first direction
/// fastest.
UnitPoint between_corners(const std::vector<LatticePoint>& corners, int scale, UnitPoint at);

/// Interpolates the position at one fixed point from a cell's nodes:
///   x = x_o + sum over k of w_k (x_k - x_o),
/// where o is the node with the largest weight. In this form a node is reproduced exactly, and so
/// is a coordinate that is constant along a side.
class PointInterpolant {
 public:
  explicit PointInterpolant(const Weights& weights);

  Position operator()(const Position* nodes) const {
    const Position origin = nodes[origin_];
    if (terms_.empty()) return origin;
    LongReal x = 0;
    LongReal y = 0;
    LongReal z = 0;
    for (const Term& term : terms_) {
      x += term.weight * (static_cast<LongReal>(nodes[term.node].x) - origin.x);
      y += term.weight * (static_cast<LongReal>(nodes[term.node].y) - origin.y);
      z += term.weight * (static_cast<LongReal>(nodes[term.node].z) - origin.z);
    }
    return {static_cast<double>(origin.x + x), static_cast<double>(origin.y + y),
            static_cast<double>(origin.z + z)};
  }

 private:
  struct Term {
    LongReal weight;
    int node;
  };

  int origin_;
  std::vector<Term> terms_;
};

}  // namespace corral
