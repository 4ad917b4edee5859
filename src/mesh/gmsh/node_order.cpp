#include "src/mesh/gmsh/node_order.hpp"

namespace corral::gmsh {
namespace {

/// The nodes that lie on no side.
std::vector<LatticePoint> inner_nodes(CellShape shape, int order) {
  std::vector<LatticePoint> nodes;
  if (shape == CellShape::prism) {
    for (const LatticePoint base : inner_nodes(CellShape::triangle, order)) {
      for (const LatticePoint height : nodes_in_order(CellShape::line, order - 2))
        nodes.push_back({base.i, base.j, 1 + height.i});
    }
    return nodes;
  }
  const int shrinkage = shape == CellShape::tetrahedron ? 4 : shape == CellShape::triangle ? 3 : 2;
  for (const LatticePoint node : nodes_in_order(shape, order - shrinkage))
    nodes.push_back(node + LatticePoint{1, 1, dim_of(shape) - 2});
  return nodes;
}

}  // namespace

const Topology& topology_of(CellShape shape) {
  static const std::array<Topology, 6> all = {{
      {{{0}, {1}}, {{0, 1}}, {}},
      {{{0, 0}, {1, 0}, {0, 1}}, {{0, 1}, {1, 2}, {2, 0}}, {}},
      {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {}},
      {{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
       {{0, 1},
        {0, 3},
        {0, 4},
        {1, 2},
        {1, 5},
        {2, 3},
        {2, 6},
        {3, 7},
        {4, 5},
        {4, 7},
        {5, 6},
        {6, 7}},
       {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}}},
      {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
       {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
       {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}}},
      {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
       {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
       {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}}},
  }};
  return all.at(static_cast<std::size_t>(shape));
}

std::vector<LatticePoint> nodes_in_order(CellShape shape, int order, bool is_complete) {
  if (order <= 0) return std::vector<LatticePoint>(order == 0 ? 1 : 0);
  const auto& [corners, edges, faces] = topology_of(shape);
  std::vector<LatticePoint> nodes;
  nodes.reserve(tensor_size(order + 1, dim_of(shape)));
  for (const LatticePoint corner : corners) nodes.push_back(order * corner);
  for (const auto [from, to] : edges) {
    for (int m = 1; m < order; ++m) nodes.push_back((order - m) * corners[from] + m * corners[to]);
  }
  if (!is_complete || shape == CellShape::line) return nodes;
  for (const std::vector<int>& face : faces) {
    const LatticePoint origin = corners[face[0]];
    const CellShape polygon = face.size() == 3 ? CellShape::triangle : CellShape::quadrilateral;
    for (const LatticePoint node : inner_nodes(polygon, order)) {
      nodes.push_back(order * origin + node.i * (corners[face[1]] - origin) +
                      node.j * (corners[face.back()] - origin));
    }
  }
  for (const LatticePoint node : inner_nodes(shape, order)) nodes.push_back(node);
  return nodes;
}

}  // namespace corral::gmsh
