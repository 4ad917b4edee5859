#include "src/mesh/measures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "src/base/parallel.hpp"
#include "src/base/text.hpp"
#include "src/mesh/cell_map.hpp"
#include "src/mesh/rotation.hpp"

namespace corral {
namespace {

bool has_valid_jacobian(const Metric& metric) {
  return metric.jacobian > 0 && std::isnormal(metric.jacobian);
}

std::string find_inverted_cell(const Mesh& mesh, int degree) {
  std::vector<int> first_bad(chunk_count(), mesh.owned_cells);
  for_each_chunk(mesh.owned_cells, [&](const Chunk& chunk) {
    CellMap map(mesh, degree);
    for (int cell = chunk.end - 1; cell >= chunk.begin; --cell) {
      const std::vector<Metric>& metrics = map.metrics(cell);
      if (!std::all_of(metrics.begin(), metrics.end(), has_valid_jacobian))
        first_bad[chunk.index] = cell;
    }
  });
  const int bad = *std::min_element(first_bad.begin(), first_bad.end());
  if (bad == mesh.owned_cells) return {};

  CellMap map(mesh, degree);
  const std::vector<Metric>& metrics = map.metrics(bad);
  const auto metric = std::find_if_not(metrics.begin(), metrics.end(), has_valid_jacobian);
  std::string text =
      fmt::format("{} is {}: its Jacobian is {:.3g}", describe_cell(mesh, bad),
                  metric->jacobian < 0 ? "inverted" : "degenerate or inverted", metric->jacobian);
  text += " at " + describe(map.positions(bad)[metric - metrics.begin()], mesh.dim);
  for (int cell = 0; cell < mesh.owned_cells; ++cell) {
    for (const Metric& each : map.metrics(cell)) {
      if (!(each.jacobian < 0)) return text;
    }
  }
  return text + ". So are all cells: the mesh is a mirror image, so reverse one of its directions";
}

/// The two sides of a face must have the same shape, up to a translation and the face's rotation.
std::string find_mismatched_face(const Mesh& mesh) {
  const int last = tensor_size(mesh.order + 1, mesh.dim - 1) - 1;
  for (const Face& face : mesh.faces) {
    if (face.other_cell < 0) continue;
    const auto here = [&](int k) {
      return mesh.nodes_of(face.cell)[side_node(mesh.order, face.side, k)];
    };
    const auto there = [&](int k) {
      const int point = face.orientation(k, mesh.order + 1);
      return mesh.nodes_of(face.other_cell)[side_node(mesh.order, face.other_side, point)];
    };
    const double tolerance = face_round_off(length(here(last) - here(0)), here(0), there(0));
    const Rotation rotate = face.rotation < 0 ? Rotation() : Rotation(mesh.angle_of(face));
    for (int k = 1; k <= last; ++k) {
      if (length((here(k) - here(0)) - rotate(there(k) - there(0))) <= tolerance) continue;
      return fmt::format(
          "the periodic faces at {} and {} are not translations or rotations of each other{}",
          describe(here(k), mesh.dim), describe(there(k), mesh.dim), about_z(mesh.dim));
    }
  }
  return {};
}

}  // namespace

Measures measure_cells(const Mesh& mesh, const std::function<CellMeasurer()>& make_measurer) {
  Measures measures;
  const int cells = mesh.cells_with_ghosts();
  measures.volumes.resize(cells);
  measures.widths.resize(cells);
  std::vector<std::array<Position, max_sides>> normals(cells);
  for_each_chunk(cells, [&](const Chunk& chunk) {
    const CellMeasurer measure_cell = make_measurer();
    for (int cell = chunk.begin; cell < chunk.end; ++cell) {
      const CellMeasures found = measure_cell(cell);
      measures.volumes[cell] = found.volume;
      measures.widths[cell] = found.width;
      normals[cell] = found.normals;
    }
  });
  measures.normals.reserve(mesh.faces.size());
  for (const Face& face : mesh.faces) measures.normals.push_back(normals[face.cell].at(face.side));
  return measures;
}

Measures measure(const Mesh& mesh, int degree) {
  const Quadrature rule = lobatto(degree);
  const std::vector<double> weights = tensor_weights(rule, mesh.dim);
  const std::vector<double> face_weights = tensor_weights(rule, mesh.dim - 1);
  return measure_cells(mesh, [&] {
    return [&, map = CellMap(mesh, degree)](int cell) mutable {
      const std::vector<Metric>& metrics = map.metrics(cell);
      CellMeasures found;
      found.width = std::numeric_limits<double>::max();
      for (int node = 0; node < map.points(); ++node) {
        const Metric& metric = metrics[node];
        found.volume += weights[node] * metric.jacobian;
        double squared = 0;
        for (int d = 0; d < mesh.dim; ++d)
          squared = std::max(squared, dot(metric.normals[d], metric.normals[d]));
        found.width = std::min(found.width, 2 * metric.jacobian / std::sqrt(squared));
      }
      for (int side = 0; side < 2 * mesh.dim; ++side) {
        Position normal;
        for (int k = 0; k < static_cast<int>(face_weights.size()); ++k) {
          normal = normal + face_weights[k] * metrics[side_node(degree, side, k)].normals[side / 2];
        }
        found.normals.at(side) = outward(side) * normal;
      }
      return found;
    };
  });
}

double total_volume(const Mesh& mesh) {
  std::vector<double> volumes(mesh.owned_cells);
  for_each_chunk(mesh.owned_cells, [&](const Chunk& chunk) {
    CellMap map(mesh, points_for_jacobian(mesh.dim, mesh.order));
    for (int cell = chunk.begin; cell < chunk.end; ++cell) {
      for (const double weight : map.weights(cell)) volumes[cell] += weight;
    }
  });
  return static_cast<double>(std::accumulate(volumes.begin(), volumes.end(), 0.0L));
}

double straight_size(const Mesh& mesh, const Face& face) {
  const auto corner = [&](int k) { return mesh.corner_of(face.cell, side_node(1, face.side, k)); };
  if (mesh.dim < 3) return mesh.dim == 1 ? 1 : length(corner(1) - corner(0));
  return 0.5 * length(cross(corner(3) - corner(0), corner(2) - corner(1)));
}

Extent bounding_box(const Mesh& mesh) {
  if (mesh.whole) return mesh.whole->box;
  Extent box{mesh.nodes[0], mesh.nodes[0]};
  const std::size_t owned_nodes = std::size_t{1} * mesh.owned_cells * mesh.nodes_per_cell();
  for (std::size_t k = 0; k < owned_nodes; ++k) box.include(mesh.nodes[k]);
  return box;
}

std::string describe_cell(const Mesh& mesh, int cell) {
  const std::vector<int>& order = mesh.input_order;
  std::int64_t number =
      order.empty() ? cell : std::find(order.begin(), order.end(), cell) - order.begin();
  if (!mesh.numbers.empty()) number = mesh.numbers[cell];
  if (mesh.tags.empty()) return fmt::format("cell {}", number);
  return fmt::format("cell {} (element {})", number, mesh.tags[cell]);
}

std::string find_defect(const Mesh& mesh, int degree) {
  const std::string defect = find_inverted_cell(mesh, degree);
  // The faces of a Gmsh file were checked as it was read.
  return defect.empty() && mesh.tags.empty() ? find_mismatched_face(mesh) : defect;
}

}  // namespace corral
