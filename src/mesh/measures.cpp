#include "src/mesh/measures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "src/base/text.hpp"
#include "src/mesh/gauss_map.hpp"

namespace corral {
namespace {

std::string find_inverted_cell(const Mesh& mesh, int degree) {
  CellMap map(mesh, degree);
  std::string first;
  int wholly_inverted = 0;
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    const std::vector<Metric>& metrics = map.metrics(cell);
    int bad_nodes = 0;
    for (int node = 0; node < map.points(); ++node) {
      const double jacobian = metrics[node].jacobian;
      if (jacobian > 0 && std::isnormal(jacobian)) continue;
      if (jacobian < 0) ++bad_nodes;
      if (!first.empty()) continue;
      first = fmt::format("{} is {}: its Jacobian is {:.3g} at {}", describe_cell(mesh, cell),
                          jacobian < 0 ? "inverted" : "degenerate or inverted", jacobian,
                          describe(map.positions(cell)[node], mesh.dim));
    }
    if (bad_nodes == map.points()) ++wholly_inverted;
  }
  if (wholly_inverted < mesh.owned_cells) return first;
  return first + ". So are all cells: the mesh is a mirror image, so reverse one of its directions";
}

/// The two sides of a face must be the same curve, up to a translation.
std::string find_mismatched_face(const Mesh& mesh) {
  const int last = mesh.dim == 1 ? 0 : mesh.order;
  for (const Face& face : mesh.faces) {
    if (face.other_cell < 0) continue;
    const auto here = [&](int k) {
      return mesh.nodes_of(face.cell)[side_node(mesh.order, face.side, k)];
    };
    const auto there = [&](int k) {
      const int point = face.is_reversed ? last - k : k;
      return mesh.nodes_of(face.other_cell)[side_node(mesh.order, face.other_side, point)];
    };
    const double tolerance =
        1e-10 * length(here(last) - here(0)) + 1e-14 * (length(here(0)) + length(there(0)));
    for (int k = 1; k <= last; ++k) {
      if (length((here(k) - here(0)) - (there(k) - there(0))) <= tolerance) continue;
      return fmt::format("the periodic faces at {} and {} are not translations of each other",
                         describe(here(k), mesh.dim), describe(there(k), mesh.dim));
    }
  }
  return {};
}

}  // namespace

void Measures::take_normals(const Mesh& mesh, const std::vector<SideNormals>& of_cells) {
  normals.reserve(mesh.faces.size());
  for (const Face& face : mesh.faces) normals.push_back(of_cells[face.cell].at(face.side));
}

Measures measure(const Mesh& mesh, int degree) {
  CellMap map(mesh, degree);
  const Quadrature rule = lobatto(degree);
  const std::vector<double> weights = tensor_weights(rule, mesh.dim);
  Measures measures;
  measures.volumes.reserve(mesh.owned_cells);
  measures.widths.reserve(mesh.owned_cells);
  const std::vector<double> face_weights = mesh.dim == 1 ? std::vector<double>{1} : rule.weights;
  std::vector<SideNormals> normals(mesh.owned_cells);

  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    const std::vector<Metric>& metrics = map.metrics(cell);
    double volume = 0;
    double width = std::numeric_limits<double>::max();
    for (int node = 0; node < map.points(); ++node) {
      volume += weights[node] * metrics[node].jacobian;
      for (int d = 0; d < mesh.dim; ++d) {
        width = std::min(width, 2 * metrics[node].jacobian / length(metrics[node].normals[d]));
      }
    }
    measures.volumes.push_back(volume);
    measures.widths.push_back(width);
    for (int side = 0; side < 2 * mesh.dim; ++side) {
      Point normal;
      for (int k = 0; k < static_cast<int>(face_weights.size()); ++k) {
        normal = normal + face_weights[k] * metrics[side_node(degree, side, k)].normals[side / 2];
      }
      normals[cell].at(side) = outward(side) * normal;
    }
  }
  measures.take_normals(mesh, normals);
  return measures;
}

double total_volume(const Mesh& mesh) {
  GaussMap map(mesh, std::max(mesh.order - 1, 1), 1);
  long double volume = 0;
  for (int cell = 0; cell < mesh.owned_cells; ++cell) volume += map.interior(cell).volume;
  return static_cast<double>(volume);
}

Rectangle bounding_box(const Mesh& mesh) {
  Rectangle box{mesh.nodes[0], mesh.nodes[0]};
  for (const Point node : mesh.nodes) {
    box.lower = {std::min(box.lower.x, node.x), std::min(box.lower.y, node.y)};
    box.upper = {std::max(box.upper.x, node.x), std::max(box.upper.y, node.y)};
  }
  return box;
}

std::string describe_cell(const Mesh& mesh, int cell) {
  const std::vector<int>& order = mesh.input_order;
  const auto number =
      order.empty() ? cell : std::find(order.begin(), order.end(), cell) - order.begin();
  if (mesh.tags.empty()) return fmt::format("cell {}", number);
  return fmt::format("cell {} (element {})", number, mesh.tags[cell]);
}

std::string find_defect(const Mesh& mesh, int degree) {
  const std::string defect = find_inverted_cell(mesh, degree);
  // The faces of a Gmsh file were checked as it was read.
  return defect.empty() && mesh.tags.empty() ? find_mismatched_face(mesh) : defect;
}

}  // namespace corral
