#include "src/mesh/gmsh/grid.hpp"

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/base/polynomials.hpp"
#include "src/base/tensor_basis.hpp"
#include "src/base/text.hpp"

namespace corral::gmsh {
namespace {

/// Entry (a, b) is the integral of l_a l_b' for the equispaced Lagrange polynomials.
Matrix area_matrix(int order) {
  const Quadrature rule = lobatto(order);
  const Matrix values = interpolation_matrix(even_nodes(order), rule.nodes);
  const Matrix derivative = derivative_matrix(rule.nodes);
  Matrix matrix(order + 1, std::vector<double>(order + 1));
  for (int a = 0; a <= order; ++a) {
    for (int b = 0; b <= order; ++b) {
      for (int q = 0; q <= order; ++q) {
        for (int r = 0; r <= order; ++r) {
          matrix[a][b] += rule.weights[q] * values[q][a] * derivative[q][r] * values[r][b];
        }
      }
    }
  }
  return matrix;
}

/// For each node of a complete hexahedron, the gradient of its shape function at the centre.
std::vector<Position> gradients_at_centre(int order) {
  const TensorBasis basis(3, even_nodes(order), {});
  std::vector<Position> gradients;
  for (const auto [i, j, k] : complete_type(CellShape::hexahedron, order).nodes)
    gradients.push_back(basis.gradient(i + (order + 1) * (j + (order + 1) * k)));
  return gradients;
}

}  // namespace

SideKey key_of(const int* corners, int count) {
  SideKey key = {-1, -1, -1, -1};
  std::copy_n(corners, count, key.begin());
  std::sort(key.begin(), key.end());
  return key;
}

SideNodes Grid::side_nodes(int cell, int side) const {
  const std::vector<int>& local_nodes = type(cell).sides[side];
  SideNodes result{{}, static_cast<int>(local_nodes.size()) - 1, {}, tensor_size(2, dim - 1)};
  for (int k = 0; k <= result.last; ++k) result.nodes[k] = nodes_of(cell)[local_nodes[k]];
  for (int k = 0; k < result.corner_count; ++k) result.corners[k] = result[corner_node(order, k)];
  return result;
}

SideNodes Grid::nodes_beyond(const Face& face) const {
  const SideNodes other = side_nodes(face.other_cell, face.other_side);
  // Two counter-clockwise cells run along their common side in opposite directions.
  const Orientation orientation = dim == 3 ? face.orientation : Orientation{dim == 2};
  SideNodes result = other;
  for (int k = 0; k <= other.last; ++k) result.nodes[k] = other[orientation(k, order + 1)];
  for (int k = 0; k < other.corner_count; ++k) result.corners[k] = other.corners[orientation(k, 2)];
  return result;
}

Position Grid::middle(const Face& face) const {
  const SideNodes side = side_nodes(face);
  Position sum;
  for (int k = 0; k < side.corner_count; ++k) sum = sum + points[side.corners[k]];
  return (1.0 / side.corner_count) * sum;
}

double Grid::size(const Face& face, const std::vector<Position>& positions) const {
  if (dim == 1) return std::abs(volume(face.cell, positions));
  const SideNodes side = side_nodes(face);
  double shortest = HUGE_VAL;
  for (int k = 1; k < side.corner_count; ++k) {
    for (int m = 0; m < k; ++m)
      shortest =
          std::min(shortest, length(positions[side.corners[k]] - positions[side.corners[m]]));
  }
  return shortest;
}

Position Grid::normal(const Face& face) const {
  const SideNodes side = side_nodes(face);
  const auto chord = [&](int from, int to) {
    return points[side.corners[to]] - points[side.corners[from]];
  };
  if (dim == 2) return cross(chord(0, 1), Position::along(2));
  return (runs_counter_clockwise(face.side) ? 0.5 : -0.5) * cross(chord(0, 3), chord(1, 2));
}

/// By Green's theorem, an area is half the integral of cross(x, dx) around the sides.
double Grid::volume(int cell, const std::vector<Position>& positions) const {
  static const std::array<Matrix, max_order> matrices = {area_matrix(1), area_matrix(2),
                                                         area_matrix(3), area_matrix(4)};
  const int* nodes = nodes_of(cell);
  const auto offset = [&](int k) { return positions[nodes[k]] - positions[nodes[0]]; };
  if (dim == 1) return offset(1).x;
  if (dim == 3) {
    static const std::array gradients = {gradients_at_centre(1), gradients_at_centre(2),
                                         gradients_at_centre(3), gradients_at_centre(4)};
    std::array<Position, max_dim> along = {};
    for (int k = 1; k < type(cell).node_count(); ++k) {
      for (int d = 0; d < dim; ++d) along[d] = along[d] + gradients[order - 1][k][d] * offset(k);
    }
    return 8 * dot(along[0], cross(along[1], along[2]));
  }
  const Matrix& matrix = matrices[order - 1];
  double sum = 0;
  for (const std::vector<int>& side : type(cell).sides) {
    for (std::size_t b = 1; b < side.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a)
        sum += matrix[a][b] * cross(offset(side[a]), offset(side[b])).z;
    }
  }
  return sum;
}

std::string Grid::describe_face(const Face& face) const {
  return fmt::format("the face of element {} at {}", tag(face.cell), describe(middle(face), dim));
}

void Grid::fail(const std::string& cause) const { throw InputError(file_name + ": " + cause); }

}  // namespace corral::gmsh
