#include "src/mesh/gmsh/geometry.hpp"

#include <fmt/format.h>

#include "src/base/text.hpp"
#include "src/mesh/cell_map.hpp"
#include "src/mesh/gmsh/range.hpp"

namespace corral::gmsh {
namespace {

/// A corner counts as straight if the sine of its angle is below this, about one degree. It affects
/// only the wording of the error.
constexpr double straight_corner_sine = 0.02;

/// A Jacobian below this fraction of the cell's largest product of the lengths of the tangents
/// counts as zero, as round-off could have given it either sign.
constexpr double degenerate_jacobian = 1e-10;

/// Whether the node is a corner with an angle near 180 degrees. Gmsh's recombination often leaves a
/// quadrilateral with two sides on one smooth curve.
bool is_straight_corner(const Metric& metric, int node, int degree) {
  const bool is_corner = node % (degree + 1) % degree == 0 && node / (degree + 1) % degree == 0;
  return is_corner && std::abs(metric.jacobian) < straight_corner_sine * length(metric.normals[0]) *
                                                      length(metric.normals[1]);
}

}  // namespace

void apply_mapping(const Grid& grid, const GmshMesh::Mapping& mapping,
                   std::vector<Position>& points) {
  std::vector<bool> is_moved(points.size());
  for (int cell = 0; cell < grid.cell_count(); ++cell) {
    for (int k = 0; k < grid.type(cell).node_count(); ++k) {
      const int node = grid.nodes_of(cell)[k];
      if (is_moved[node]) continue;
      is_moved[node] = true;
      Position image = mapping(points[node]);
      for (int axis = grid.dim; axis < max_dim; ++axis) image[axis] = 0;
      if (!is_in_range(image)) {
        grid.fail(fmt::format(
            "the mapping takes the node of element {} at {} to {}, which is not "
            "finite or too large",
            grid.tag(cell), describe(points[node], grid.dim), describe(image, grid.dim)));
      }
      points[node] = image;
    }
  }
}

Mesh make_cells(const Grid& grid, const std::vector<Position>& points) {
  Mesh mesh;
  mesh.dim = grid.dim;
  mesh.order = grid.order;
  mesh.owned_cells = grid.cell_count();
  mesh.nodes.reserve(grid.cells.list.size() * mesh.nodes_per_cell());
  mesh.shapes.reserve(grid.cell_count());
  mesh.tags.reserve(grid.cell_count());
  std::map<const ElementType*, std::vector<PointInterpolant>> interpolants_of_type;
  std::array<Position, max_element_nodes> nodes;
  for (int cell = 0; cell < grid.cell_count(); ++cell) {
    const ElementType& type = grid.type(cell);
    std::vector<PointInterpolant>& interpolants = interpolants_of_type[&type];
    if (interpolants.empty()) {
      for (const UnitPoint at : mesh_nodes(type.shape, mesh.order))
        interpolants.emplace_back(type.weights(at));
    }
    for (int k = 0; k < type.node_count(); ++k) nodes[k] = points[grid.nodes_of(cell)[k]];
    for (const PointInterpolant& interpolant : interpolants)
      mesh.nodes.push_back(interpolant(nodes.data()));
    mesh.shapes.push_back(type.shape);
    mesh.tags.push_back(grid.tag(cell));
  }
  return mesh;
}

bool is_mirrored(const Grid& grid, const std::vector<Position>& points) {
  int mirrored = 0;
  for (int cell = 0; cell < grid.cell_count(); ++cell) {
    if (grid.volume(cell, points) < 0) ++mirrored;
  }
  return mirrored > grid.cell_count() / 2;
}

void flip_cells(Mesh& mesh) {
  for (auto row = mesh.nodes.begin(); row != mesh.nodes.end(); row += mesh.order + 1) {
    std::reverse(row, row + mesh.order + 1);
  }
  // Sides 0 and 1 are swapped, and the others reverse their first direction.
  for (Face& face : mesh.faces) {
    if (face.side < 2) face.side = 1 - face.side;
    if (face.other_cell < 0) continue;
    if (face.other_side < 2) face.other_side = 1 - face.other_side;
    face.orientation =
        Orientation{face.side >= 2}.then(face.orientation).then({face.other_side >= 2});
  }
}

std::string find_invalid_cell(const Mesh& mesh) {
  // The Jacobian of a curved cell has about twice the degree of its map, and is sampled to match.
  const int degree = mesh.order == 1 ? 1 : 2 * mesh.order;
  CellMap map(mesh, degree);
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    const std::vector<Metric>& metrics = map.metrics(cell);
    // A triangle's last row of nodes is its apex, where the collapsed map is singular. There the
    // Jacobian comes from the tangents of the two sides that meet.
    const int apex = mesh.shapes[cell] == CellShape::triangle ? side_node(degree, 3, 0) : -1;
    const auto jacobian = [&](int node) {
      return node == apex ? cross(metrics[apex].normals[0], metrics.back().normals[0]).z
                          : metrics[node].jacobian;
    };
    int worst = 0;
    double scale = 0;
    for (int node = 0; node < (apex < 0 ? map.points() : apex + 1); ++node) {
      // Each normal is a product of all other tangents, and those beyond the dimension are 1.
      double product = 1;
      for (const Position normal : metrics[node].normals) product *= std::sqrt(length(normal));
      scale = std::max(scale, product);
      if (jacobian(node) < jacobian(worst)) worst = node;
    }
    const double least = jacobian(worst);
    const double zero =
        degenerate_jacobian * std::max(scale, std::pow(smallest_length, std::max(mesh.dim, 2)));
    if (least > zero) continue;
    const bool is_straight = mesh.shapes[cell] == CellShape::quadrilateral &&
                             is_straight_corner(metrics[worst], worst, degree);
    return fmt::format("element {} is {}: its Jacobian is {:.3g} at {}{}", mesh.tags[cell],
                       least < -zero ? "inverted" : "degenerate", least,
                       describe(map.positions(cell)[worst], mesh.dim),
                       is_straight ? ", a corner where two of its sides are in line" : "");
  }
  return {};
}

}  // namespace corral::gmsh
