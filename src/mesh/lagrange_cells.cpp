#include "src/mesh/lagrange_cells.hpp"

#include "src/base/polynomials.hpp"

namespace corral {
namespace {

/// Silvester's polynomial: 0 at t = 0, ..., (i - 1) / order, and 1 at i / order.
LongReal silvester(int order, int i, LongReal t) {
  LongReal product = 1;
  for (int m = 0; m < i; ++m) product *= (order * t - m) / (i - m);
  return product;
}

}  // namespace

std::vector<LongReal> unit_lobatto(int order) {
  std::vector<LongReal> nodes;
  for (const LongReal node : lobatto(order).nodes) nodes.push_back((1 + node) / 2);
  return nodes;
}

std::vector<UnitPoint> mesh_nodes(CellShape shape, int order) {
  const std::vector<LongReal> line = unit_lobatto(order);
  std::vector<UnitPoint> nodes;
  const auto along = [&](int d) { return d < dim_of(shape) ? line : std::vector<LongReal>{0}; };
  for (const LongReal w : along(2)) {
    for (const LongReal v : along(1)) {
      for (const LongReal u : line)
        nodes.push_back({shape == CellShape::triangle ? u * (1 - v) : u, v, w});
    }
  }
  return nodes;
}

Weights lagrange(const std::vector<LongReal>& nodes, LongReal t) {
  Weights weights(nodes.size(), 1);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    for (std::size_t m = 0; m < nodes.size(); ++m) {
      if (m != k) weights[k] *= (t - nodes[m]) / (nodes[k] - nodes[m]);
    }
  }
  return weights;
}

LongReal equispaced_lagrange(int order, int i, LongReal t) {
  return silvester(order, i, t) * silvester(order, order - i, 1 - t);
}

LongReal shape_function(CellShape shape, int order, LatticePoint node, UnitPoint at) {
  if (shape == CellShape::triangle || shape == CellShape::tetrahedron) {
    return silvester(order, node.i, at.u) * silvester(order, node.j, at.v) *
           silvester(order, node.k, at.w) *
           silvester(order, order - node.i - node.j - node.k, 1 - at.u - at.v - at.w);
  }
  if (dim_of(shape) == 3) {
    const CellShape base =
        shape == CellShape::prism ? CellShape::triangle : CellShape::quadrilateral;
    return shape_function(base, order, {node.i, node.j}, {at.u, at.v}) *
           equispaced_lagrange(order, node.k, at.w);
  }
  const LongReal along_u = equispaced_lagrange(order, node.i, at.u);
  return shape == CellShape::line ? along_u : along_u * equispaced_lagrange(order, node.j, at.v);
}

/// As a sum of whole differences, so that a coordinate that is constant along a side is exact.
UnitPoint between_corners(const std::vector<LatticePoint>& corners, int scale, UnitPoint at) {
  std::vector<LatticePoint> terms = corners;
  std::vector<LongReal> monomials = {1};
  for (const LongReal t : {at.u, at.v, at.w}) {
    const std::size_t bit = monomials.size();
    for (std::size_t k = 0; k < bit; ++k) monomials.push_back(t * monomials[k]);
    for (std::size_t k = 0; k < terms.size(); ++k) {
      if ((k & bit) != 0) terms[k] = terms[k] - terms[k - bit];
    }
  }
  UnitPoint sum;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    sum = {sum.u + terms[k].i * monomials[k], sum.v + terms[k].j * monomials[k],
           sum.w + terms[k].k * monomials[k]};
  }
  return {sum.u / scale, sum.v / scale, sum.w / scale};
}

PointInterpolant::PointInterpolant(const Weights& weights)
    : origin_(
          static_cast<int>(std::max_element(weights.begin(), weights.end()) - weights.begin())) {
  // A smaller weight is the round-off of an exact zero: about 100 epsilons of an x86 long double.
  constexpr LongReal negligible_weight = 1e-17L;
  for (int node = 0; node < static_cast<int>(weights.size()); ++node) {
    if (node != origin_ && std::abs(weights[node]) > negligible_weight) {
      terms_.push_back({weights[node], node});
    }
  }
}

}  // namespace corral
