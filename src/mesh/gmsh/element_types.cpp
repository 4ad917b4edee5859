#include "src/mesh/gmsh/element_types.hpp"

#include <fmt/format.h>

#include "src/mesh/gmsh/node_order.hpp"

namespace corral::gmsh {
namespace {

constexpr int point_number = 15;

/// Gmsh's numbers for each `CellShape`, of the orders 1 to 10.
constexpr int shape_count = 6;
using TypeNumbers = std::array<std::array<int, 10>, shape_count>;
constexpr TypeNumbers complete_numbers = {{{1, 8, 26, 27, 28, 62, 63, 64, 65, 66},
                                           {2, 9, 21, 23, 25, 42, 43, 44, 45, 46},
                                           {3, 10, 36, 37, 38, 47, 48, 49, 50, 51},
                                           {5, 12, 92, 93, 94, 95, 96, 97, 98},
                                           {4, 11, 29, 30, 31, 71, 72, 73, 74, 75},
                                           {6, 13, 90, 91, 106, 107, 108, 109, 110}}};
constexpr TypeNumbers incomplete_numbers = {{{},
                                             {0, 0, 20, 22, 24, 52, 53, 54, 55, 56},
                                             {0, 16, 39, 40, 41, 57, 58, 59, 60, 61},
                                             {0, 17, 99, 100, 101, 102, 103, 104, 105},
                                             {0, 0, 137, 32, 33, 79, 80, 81, 82, 83},
                                             {0, 18, 111, 112, 113, 114, 115, 116, 117}}};

bool is_pyramid(int number) {
  return number == 7 || number == 14 || number == 19 || (number >= 118 && number <= 132);
}

int index_of(const ElementType& type, LatticePoint node) {
  return static_cast<int>(std::find(type.nodes.begin(), type.nodes.end(), node) -
                          type.nodes.begin());
}

std::vector<std::vector<int>> nodes_of_sides(const ElementType& type) {
  if (type.dim == 1) return {{0}, {1}};
  std::vector<std::vector<int>> sides;
  if (type.dim == 2) {
    sides = {type.edges.back(), type.edges[1], type.edges[0]};
    if (type.shape == CellShape::quadrilateral) sides.push_back(type.edges[2]);
  }
  if (type.shape != CellShape::hexahedron || !type.is_complete) return sides;
  const int n = type.order + 1;
  sides.resize(max_sides);
  for (int side = 0; side < max_sides; ++side) {
    for (int point = 0; point < n * n; ++point) {
      const int node = side_node(type.order, side, point);
      sides[side].push_back(index_of(type, {node % n, node / n % n, node / n / n}));
    }
  }
  return sides;
}

ElementType make_type(int number, CellShape shape, int order, bool is_complete) {
  const Topology& topology = topology_of(shape);
  ElementType type{number,
                   dim_of(shape),
                   shape,
                   order,
                   is_complete,
                   nodes_in_order(shape, order, is_complete),
                   {},
                   {},
                   topology.faces,
                   {}};
  for (const auto [from, to] : topology.edges) {
    std::vector<int>& edge = type.edges.emplace_back();
    for (int m = 0; m <= order; ++m)
      edge.push_back(
          index_of(type, (order - m) * topology.corners[from] + m * topology.corners[to]));
  }
  type.sides = nodes_of_sides(type);
  for (const auto [i, j, k] : type.nodes)
    type.flipped.push_back(
        index_of(type, type.dim == 1 ? LatticePoint{order - i} : LatticePoint{j, i, k}));
  return type;
}

std::vector<ElementType> make_types() {
  std::vector<ElementType> types;
  for (int order = 1; order <= max_order; ++order) {
    for (int shape = 0; shape < shape_count; ++shape) {
      for (const bool is_complete : {true, false}) {
        const int number = (is_complete ? complete_numbers : incomplete_numbers)[shape][order - 1];
        if (number == 0) continue;
        types.push_back(make_type(number, static_cast<CellShape>(shape), order, is_complete));
      }
    }
  }
  types.push_back({point_number, 0, CellShape::line, 1, true, {{0, 0}}, {0}, {}, {}, {}});
  return types;
}

/// The blending function that carries the offset of edge node m from the chord into the cell. Here
/// a and b are the linear shape functions of the edge's ends. On a cube this gives the Coons patch,
/// and on a simplex the form a b p(b - a) of Szabo and Babuska, with a polynomial p. The offsets of
/// a prism's triangle fade linearly toward the other.
LongReal edge_blending_weight(const ElementType& type, const std::vector<int>& edge, int m,
                              UnitPoint at, LongReal a, LongReal b) {
  if (a <= 0 || b <= 0) return 0;
  const int height = type.nodes[edge.front()].k;
  const bool is_on_base = type.shape == CellShape::prism && height == type.nodes[edge.back()].k;
  if (type.shape != CellShape::triangle && type.shape != CellShape::tetrahedron && !is_on_base)
    return (a + b) * equispaced_lagrange(type.order, m, b / (a + b));
  const LongReal fading = !is_on_base ? 1 : height == 0 ? 1 - at.w : at.w;
  const LongReal t = (1 + (b - a) / fading) / 2;
  return a * b / (fading * t * (1 - t)) * equispaced_lagrange(type.order, m, t);
}

}  // namespace

int ElementType::corners() const {
  return dim == 0 ? 1 : static_cast<int>(topology_of(shape).corners.size());
}

Weights ElementType::weights(UnitPoint at) const {
  Weights result(nodes.size());
  if (is_complete) {
    for (int k = 0; k < node_count(); ++k) result[k] = shape_function(shape, order, nodes[k], at);
    return result;
  }
  // Transfinite interpolation: the straight-sided cell, plus each edge's offset from its chord.
  for (int k = 0; k < corners(); ++k) {
    result[k] = shape_function(shape, 1, nodes[k] / order, at);
  }
  const Weights straight = result;
  for (const std::vector<int>& edge : edges) {
    const int from = edge.front();
    const int to = edge.back();
    for (int m = 1; m < order; ++m) {
      const LongReal weight =
          edge_blending_weight(*this, edge, m, at, straight[from], straight[to]);
      result[edge[m]] = weight;
      result[from] -= weight * (order - m) / order;
      result[to] -= weight * m / order;
    }
  }
  return result;
}

const ElementType* find_type(int number) {
  static const std::vector<ElementType> types = make_types();
  static const std::vector<const ElementType*> by_number = [] {
    std::vector<const ElementType*> table;
    for (const ElementType& type : types) {
      table.resize(std::max<std::size_t>(table.size(), type.number + 1));
      table[type.number] = &type;
    }
    return table;
  }();
  return number >= 0 && number < static_cast<int>(by_number.size()) ? by_number[number] : nullptr;
}

const ElementType& complete_type(CellShape shape, int order) {
  return *find_type(complete_numbers[static_cast<int>(shape)][order - 1]);
}

std::string why_unsupported(int number) {
  if (is_pyramid(number)) {
    return fmt::format(
        "pyramids (Gmsh type {}) are not supported, as they cannot be split into hexahedra: "
        "mesh with tetrahedra, prisms and hexahedra that meet in whole faces",
        number);
  }
  const std::array names = {"lines",     "triangles",  "quadrilaterals",
                            "hexahedra", "tetrahedra", "prisms"};
  for (int shape = 0; shape < shape_count; ++shape) {
    for (int order = max_order + 1; order <= 10 && number != 0; ++order) {
      if (number == complete_numbers[shape][order - 1] ||
          number == incomplete_numbers[shape][order - 1]) {
        return fmt::format(
            "{} of order {} (Gmsh type {}) are not supported: mesh with -order {} or "
            "less",
            names[shape], order, number, max_order);
      }
    }
  }
  return fmt::format("element type {} is not one of Gmsh's points, {}", number,
                     fmt::join(names, ", "));
}

}  // namespace corral::gmsh
