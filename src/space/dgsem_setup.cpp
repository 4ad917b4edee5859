#include "src/space/dgsem_setup.hpp"

#include "kernels/portable/launch.hpp"
#include "src/mesh/cell_map.hpp"

namespace corral {
namespace {

std::vector<int> count_metrics(const Mesh& mesh, const CellMap& map) {
  std::vector<int> first = {0};
  for (int start = 0; start < mesh.owned_cells; start += batch_width) {
    bool is_affine = true;
    for (int cell = start; cell < start + batch_width && is_affine; ++cell) {
      is_affine = map.is_affine(unpadded(cell, mesh.owned_cells));
    }
    first.push_back(first.back() + (is_affine ? 1 : map.points()));
  }
  return first;
}

int head_length(const int* offsets, const int* strides) {
  const int head = offsets[0];
  const int tail = offsets[lanes - 1] - (lanes - 1);
  int length = 1;
  while (length < lanes && offsets[length] == head + length) ++length;
  for (int lane = 0; lane < lanes; ++lane) {
    if (strides[lane] != strides[0] || (lane >= length && offsets[lane] != tail + lane)) return 0;
  }
  return tail < 0 ? 0 : length;
}

/// Fills the last batch, and finds the runs.
void complete(Batched<int> table, int cells) {
  for (int cell = cells; cell < padded(cells); ++cell) {
    for (int i = 0; i < table.components; ++i) table(cell, i) = table(cells - 1, i);
  }
  for (int cell = 0; cell < padded(cells); cell += lanes) {
    for (int entry = 0; entry < table.components; entry += dgsem::neighbour_entries) {
      table(cell, entry + dgsem::neighbour_head_length) =
          head_length(&table(cell, entry + dgsem::neighbour_offset),
                      &table(cell, entry + dgsem::neighbour_stride));
    }
  }
}

}  // namespace

dgsem::Operators make_operators(int degree, double max_blend) {
  const Quadrature rule = lobatto(degree);
  const Matrix derivative = derivative_matrix(rule.nodes);
  const Matrix modal = modal_matrix(degree);
  dgsem::Operators operators{};
  for (int i = 0; i <= degree; ++i) {
    operators.weights[i] = rule.weights[i];
    operators.inverse_weights[i] = 1 / rule.weights[i];
    for (int k = 0; k <= degree; ++k) {
      operators.split[i][k] = 2 * derivative[i][k];
      operators.to_modes[i][k] = modal[i][k];
    }
  }
  // The threshold of Hennemann et al.
  operators.rough_energy = 0.5 * std::pow(10, -1.8 * std::pow(degree + 1, 0.25));
  operators.max_blend = max_blend;
  return operators;
}

void add_metrics(const Mesh& mesh, int degree, dgsem::Geometry& geometry) {
  CellMap map(mesh, degree);
  const std::vector<int> first = count_metrics(mesh, map);
  const std::size_t size = static_cast<std::size_t>(dgsem::metric_size(mesh.dim)) * batch_width;
  geometry.first_metric = to_device("corral::dgsem::first_metric", first);
  geometry.metrics = Array<double>("corral::dgsem::metrics", first.back() * size);

  const auto host = Kokkos::create_mirror_view(geometry.metrics);
  for (int cell = 0; cell < padded(mesh.owned_cells); ++cell) {
    const int batch = cell / batch_width;
    const std::vector<Metric>& metrics = map.metrics(unpadded(cell, mesh.owned_cells));
    for (int node = 0; node < first[batch + 1] - first[batch]; ++node) {
      std::size_t index = (first[batch] + node) * size + cell % batch_width;
      const auto append = [&](double entry) {
        host(index) = entry;
        index += batch_width;
      };
      append(metrics[node].jacobian);
      append(1 / metrics[node].jacobian);
      for (int d = 0; d < mesh.dim; ++d) {
        for (int axis = 0; axis < mesh.dim; ++axis) append(metrics[node].normals[d][axis]);
      }
    }
  }
  Kokkos::deep_copy(geometry.metrics, host);
}

int stored_cells(const Mesh& mesh, int degree) {
  const int faces = static_cast<int>(boundary_faces(mesh).size());
  return dgsem::ExteriorSlot::of(faces + degree, mesh.owned_cells, degree, 1).cell;
}

BatchedArray<int> make_neighbours(const Mesh& mesh, int degree, int variables) {
  const int cells = mesh.owned_cells;
  const int points = Mesh::tensor_size(degree + 1, mesh.dim - 1);
  const Batched<double> layout{nullptr, points * (degree + 1) * variables,
                               padded(stored_cells(mesh, degree))};
  BatchedArray<int> neighbours("corral::dgsem::neighbours", cells,
                               mesh.sides() * dgsem::neighbour_entries);
  neighbours.write([&](Batched<int> table) {
    const auto connect = [&](int cell, int side, int neighbour, int stored_in, int first_node,
                             int last_node) {
      const int entry = side * dgsem::neighbour_entries;
      const int node_step = points == 1 ? 0 : (last_node - first_node) / (points - 1);
      table(cell, entry + dgsem::neighbour_offset) =
          static_cast<int>(layout.offset(stored_in, first_node * variables));
      table(cell, entry + dgsem::neighbour_stride) = node_step * variables * batch_width;
      table(cell, entry + dgsem::neighbour_cell) = neighbour;
    };
    const auto join = [&](int cell, int side, int other, int other_side, bool is_reversed) {
      connect(cell, side, other, other, side_node(degree, other_side, is_reversed ? points - 1 : 0),
              side_node(degree, other_side, is_reversed ? 0 : points - 1));
    };

    int boundary_face = 0;
    for (const Face& face : mesh.faces) {
      if (face.other_cell >= 0) {
        join(face.cell, face.side, face.other_cell, face.other_side, face.is_reversed);
        join(face.other_cell, face.other_side, face.cell, face.side, face.is_reversed);
        continue;
      }
      const auto slot = dgsem::ExteriorSlot::of(boundary_face++, cells, degree, points);
      connect(face.cell, face.side, face.cell, slot.cell, slot.first_node,
              slot.first_node + points - 1);
    }
    complete(table, cells);
  });
  return neighbours;
}

}  // namespace corral
