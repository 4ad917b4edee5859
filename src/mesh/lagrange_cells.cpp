#include "src/mesh/lagrange_cells.hpp"

#include "src/base/polynomials.hpp"

namespace corral {
namespace {

/// Silvester's polynomial: 0 at t = 0, ..., (i - 1) / order, and 1 at i / order.
Precise silvester(int order, int i, Precise t) {
  Precise product = 1;
  for (int m = 0; m < i; ++m) product *= (order * t - m) / (i - m);
  return product;
}

}  // namespace

std::vector<Precise> unit_lobatto(int order) {
  std::vector<Precise> nodes;
  for (const Precise node : lobatto(order).nodes) nodes.push_back((1 + node) / 2);
  return nodes;
}

std::vector<UnitPoint> mesh_nodes(CellShape shape, int order) {
  const std::vector<Precise> line = unit_lobatto(order);
  std::vector<UnitPoint> nodes;
  for (const Precise v : shape == CellShape::line ? std::vector<Precise>{0} : line) {
    for (const Precise u : line)
      nodes.push_back({shape == CellShape::triangle ? u * (1 - v) : u, v});
  }
  return nodes;
}

Weights lagrange(const std::vector<Precise>& nodes, Precise t) {
  Weights weights(nodes.size(), 1);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    for (std::size_t m = 0; m < nodes.size(); ++m) {
      if (m != k) weights[k] *= (t - nodes[m]) / (nodes[k] - nodes[m]);
    }
  }
  return weights;
}

Precise equispaced_lagrange(int order, int i, Precise t) {
  return silvester(order, i, t) * silvester(order, order - i, 1 - t);
}

Precise shape_function(CellShape shape, int order, LatticePoint node, UnitPoint at) {
  if (shape == CellShape::triangle) {
    return silvester(order, node.i, at.u) * silvester(order, node.j, at.v) *
           silvester(order, order - node.i - node.j, 1 - at.u - at.v);
  }
  const Precise along_u = equispaced_lagrange(order, node.i, at.u);
  return shape == CellShape::line ? along_u : along_u * equispaced_lagrange(order, node.j, at.v);
}

Blend::Blend(const Weights& weights)
    : origin_(
          static_cast<int>(std::max_element(weights.begin(), weights.end()) - weights.begin())) {
  constexpr Precise rounded_zero = 1e-17L;
  for (int node = 0; node < static_cast<int>(weights.size()); ++node) {
    if (node != origin_ && std::abs(weights[node]) > rounded_zero) {
      terms_.push_back({weights[node], node});
    }
  }
}

}  // namespace corral
