#include "src/io/vtk_cells.hpp"

#include <string_view>

namespace corral {
namespace {

// VTK's numbers of cell types.
constexpr std::uint8_t vtk_line = 3;
constexpr std::uint8_t vtk_triangle = 5;
constexpr std::uint8_t vtk_quad = 9;
constexpr std::uint8_t vtk_hexahedron = 12;
constexpr std::uint8_t vtk_lagrange_curve = 68;
constexpr std::uint8_t vtk_lagrange_triangle = 69;
constexpr std::uint8_t vtk_lagrange_quadrilateral = 70;
constexpr std::uint8_t vtk_lagrange_hexahedron = 72;

/// The corners in VTK's order. A line or a square has the first of them.
constexpr std::array vtk_corners = {0, 1, 3, 2, 4, 5, 7, 6};

/// The index of point i of row j in a triangular lattice, whose row j has degree + 1 - j points.
int triangle_node(int degree, int i, int j) { return j * (2 * degree + 3 - j) / 2 + i; }

VtkPattern subtriangles(int degree) {
  VtkPattern pattern{vtk_triangle, 3, {}};
  for (int j = 0; j < degree; ++j) {
    for (int i = 0; i + j < degree; ++i) {
      const int node = triangle_node(degree, i, j);
      const int above = triangle_node(degree, i, j + 1);
      pattern.nodes.insert(pattern.nodes.end(), {node, node + 1, above});
      if (i + j + 1 < degree)
        pattern.nodes.insert(pattern.nodes.end(), {node + 1, above + 1, above});
    }
  }
  return pattern;
}

/// VTK's order: corners, then the edges in turn, then the interior as a triangle of its own.
VtkPattern lagrange_triangle(int degree) {
  std::vector<int> nodes;
  for (int ring = 0, size = degree; size >= 0; ++ring, size -= 3) {
    const auto add = [&](int i, int j) {
      nodes.push_back(triangle_node(degree, ring + i, ring + j));
    };
    add(0, 0);
    if (size == 0) break;
    add(size, 0);
    add(0, size);
    for (int k = 1; k < size; ++k) add(k, 0);
    for (int k = 1; k < size; ++k) add(size - k, k);
    for (int k = 1; k < size; ++k) add(0, size - k);
  }
  return {vtk_lagrange_triangle, nodes.size(), nodes};
}

}  // namespace

VtkPattern subcells(CellShape shape, int degree) {
  if (shape == CellShape::triangle) return subtriangles(degree);
  const int dim = dim_of(shape);
  const int n = degree + 1;
  VtkPattern pattern{
      std::array{vtk_line, vtk_quad, vtk_hexahedron}.at(dim - 1), std::size_t{1} << dim, {}};
  for (int subcell = 0; subcell < tensor_size(degree, dim); ++subcell) {
    for (std::size_t corner = 0; corner < pattern.corners; ++corner) {
      int node = 0;
      for (int d = dim - 1; d >= 0; --d)
        node = n * node + index_along(d, subcell, degree) + (vtk_corners.at(corner) >> d) % 2;
      pattern.nodes.push_back(node);
    }
  }
  return pattern;
}

/// VTK's order: corners, edges, sides and the interior, each with the first direction fastest. The
/// last two edges of a hexahedron are in the order of files before version 2.1.
VtkPattern lagrange_cell(CellShape shape, int degree) {
  if (shape == CellShape::triangle) return lagrange_triangle(degree);
  const int dim = dim_of(shape);
  const int n = degree + 1;
  std::vector<int> nodes;
  // For each direction, a part is at the lower end (0), at the upper one (1), or between them.
  for (const std::string_view part :
       {"000", "100", "110", "010", "001", "101", "111", "011", "-00",
        "1-0", "-10", "0-0", "-01", "1-1", "-11", "0-1", "00-", "10-",
        "01-", "11-", "0--", "1--", "-0-", "-1-", "--0", "--1", "---"}) {
    if (part.find_first_not_of('0', dim) != std::string_view::npos) continue;
    for (int node = 0; node < tensor_size(n, dim); ++node) {
      bool belongs = true;
      for (int d = 0; d < dim; ++d) {
        const int index = index_along(d, node, n);
        belongs = belongs && part[d] == (index == 0 ? '0' : index == degree ? '1' : '-');
      }
      if (belongs) nodes.push_back(node);
    }
  }
  return {std::array{vtk_lagrange_curve, vtk_lagrange_quadrilateral, vtk_lagrange_hexahedron}.at(
              dim - 1),
          nodes.size(), nodes};
}

}  // namespace corral
