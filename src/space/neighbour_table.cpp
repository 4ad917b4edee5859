#include "src/space/neighbour_table.hpp"

namespace corral {
namespace {

/// If the neighbours of a SIMD pack lie in at most two contiguous runs in memory, the length of the
/// first run. Otherwise 0, and they must be gathered one by one.
int head_length(const int* offsets, const int* strides, const int* row_strides, const int* cells) {
  const int head = offsets[0];
  const int tail = offsets[lanes - 1] - (lanes - 1);
  const int tail_cell = cells[lanes - 1] - (lanes - 1);
  int length = 1;
  while (length < lanes && offsets[length] == head + length) ++length;
  for (int lane = 0; lane < lanes; ++lane) {
    if (strides[lane] != strides[0] || row_strides[lane] != row_strides[0]) return 0;
    if (lane >= length && offsets[lane] != tail + lane) return 0;
    if (cells[lane] != (lane < length ? cells[0] : tail_cell) + lane) return 0;
  }
  return tail < 0 || tail_cell < 0 ? 0 : length;
}

/// Pads the last batch with copies of the last cell, and stores the head length of each pack.
void complete(Batched<int> table, int cells) {
  for (int cell = cells; cell < padded(cells); ++cell) {
    for (int i = 0; i < table.components; ++i) table(cell, i) = table(cells - 1, i);
  }
  for (int cell = 0; cell < padded(cells); cell += lanes) {
    for (int entry = 0; entry < table.components; entry += neighbour_entries) {
      table(cell, entry + neighbour_head_length) = head_length(
          &table(cell, entry + neighbour_offset), &table(cell, entry + neighbour_stride),
          &table(cell, entry + neighbour_row_stride), &table(cell, entry + neighbour_cell));
    }
  }
}

}  // namespace

/// Remote faces come after those of the boundary.
ExteriorSlot NeighbourTable::slot_of(int exterior_face) const {
  return ExteriorSlot::of(exterior_face, cells_, storage_.exterior_faces_per_cell,
                          storage_.points_per_side);
}

Batched<double> NeighbourTable::layout() const {
  return {nullptr, storage_.points_per_cell * storage_.variables, padded(stored_cells_)};
}

Halo::Plan NeighbourTable::plan_traces(const Halo& halo) const {
  const int variables = storage_.variables;
  const auto offset = [&](int cell, int point, int i) {
    return layout().offset(cell, point * variables + i % variables);
  };
  return halo.plan(
      Halo::Content::states, storage_.points_per_side * variables,
      [&](Pattern::Item item, int i) {
        return offset(item.cell, storage_.point_of(item.side, i / variables), i);
      },
      [&](int face, int i) {
        const ExteriorSlot slot = slot_of(boundary_faces_ + face);
        return offset(slot.cell, slot.first_point + i / variables, i);
      });
}

NeighbourTable::NeighbourTable(const Mesh& mesh, const TraceStorage& storage)
    : storage_(storage),
      cells_(mesh.owned_cells),
      boundary_faces_(static_cast<int>(boundary_faces(mesh).size())) {
  const int cells = mesh.owned_cells;
  const int sides = sides_of(mesh.largest_shape());
  const int row = points_in_row(storage.points_per_side, mesh.dim);
  const std::vector<Face> remote = remote_faces(mesh);
  stored_cells_ = slot_of(boundary_faces_ + static_cast<int>(remote.size()) +
                          storage.exterior_faces_per_cell - 1)
                      .cell;

  table_ = BatchedArray<int>("corral::neighbours", cells, sides * neighbour_entries);
  table_.write([&](Batched<int> table) {
    // Point k beyond the side is stored as point_of(k).
    const auto connect = [&](int cell, int side, int neighbour, int stored_in,
                             const auto& point_of) {
      const int entry = side * neighbour_entries;
      const auto step_to = [&](int k) {
        return k < storage.points_per_side
                   ? (point_of(k) - point_of(0)) * storage.variables * batch_width
                   : 0;
      };
      table(cell, entry + neighbour_offset) =
          static_cast<int>(layout().offset(stored_in, point_of(0) * storage.variables));
      table(cell, entry + neighbour_stride) = step_to(1);
      table(cell, entry + neighbour_row_stride) = step_to(row);
      table(cell, entry + neighbour_cell) = neighbour;
    };
    const auto join = [&](int cell, int side, int other, int other_side, Orientation orientation) {
      connect(cell, side, other, other,
              [&](int k) { return storage.point_of(other_side, orientation(k, row)); });
    };
    const auto join_to_slot = [&](const Face& face, int neighbour, int exterior_face) {
      const ExteriorSlot slot = slot_of(exterior_face);
      connect(face.cell, face.side, neighbour, slot.cell,
              [&](int k) { return slot.first_point + face.orientation(k, row); });
    };

    for (int cell = 0; cell < cells; ++cell) {
      if (sides_of(mesh.shapes[cell]) < sides) join(cell, sides - 1, cell, sides - 1, {});
    }
    int boundary_face = 0;
    for (const Face& face : mesh.faces) {
      if (mesh.is_remote(face)) continue;
      if (face.other_cell >= 0) {
        join(face.cell, face.side, face.other_cell, face.other_side, face.orientation);
        join(face.other_cell, face.other_side, face.cell, face.side, face.orientation.inverse());
        continue;
      }
      join_to_slot(face, face.cell, boundary_face++);
    }
    for (int k = 0; k < static_cast<int>(remote.size()); ++k)
      join_to_slot(remote[k], FaceExchange::ghost_row(mesh, k), boundary_faces_ + k);
    complete(table, cells);
  });
}

}  // namespace corral
