#include "src/space/neighbour_table.hpp"

namespace corral {
namespace {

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
    for (int entry = 0; entry < table.components; entry += neighbour_entries) {
      table(cell, entry + neighbour_head_length) = head_length(
          &table(cell, entry + neighbour_offset), &table(cell, entry + neighbour_stride));
    }
  }
}

}  // namespace

NeighbourTable::NeighbourTable(const Mesh& mesh, const TraceStorage& storage) {
  const int cells = mesh.owned_cells;
  const int sides = sides_of(mesh.largest_shape());
  const int last = storage.points_per_side - 1;
  const auto slot_of = [&](int face) {
    return ExteriorSlot::of(face, cells, storage.exterior_faces_per_cell, storage.points_per_side);
  };
  const int exterior_faces = static_cast<int>(boundary_faces(mesh).size());
  stored_cells_ = slot_of(exterior_faces + storage.exterior_faces_per_cell - 1).cell;
  const Batched<double> layout{nullptr, storage.points_per_cell * storage.variables,
                               padded(stored_cells_)};

  table_ = BatchedArray<int>("corral::neighbours", cells, sides * neighbour_entries);
  table_.write([&](Batched<int> table) {
    const auto connect = [&](int cell, int side, int neighbour, int stored_in, int first_point,
                             int last_point) {
      const int entry = side * neighbour_entries;
      const int step = last == 0 ? 0 : (last_point - first_point) / last;
      table(cell, entry + neighbour_offset) =
          static_cast<int>(layout.offset(stored_in, first_point * storage.variables));
      table(cell, entry + neighbour_stride) = step * storage.variables * batch_width;
      table(cell, entry + neighbour_cell) = neighbour;
    };
    const auto join = [&](int cell, int side, int other, int other_side, bool is_reversed) {
      connect(cell, side, other, other, storage.point_of(other_side, is_reversed ? last : 0),
              storage.point_of(other_side, is_reversed ? 0 : last));
    };

    for (int cell = 0; cell < cells; ++cell) {
      if (sides_of(mesh.shapes[cell]) < sides) join(cell, sides - 1, cell, sides - 1, false);
    }
    int boundary_face = 0;
    for (const Face& face : mesh.faces) {
      if (face.other_cell >= 0) {
        join(face.cell, face.side, face.other_cell, face.other_side, face.is_reversed);
        join(face.other_cell, face.other_side, face.cell, face.side, face.is_reversed);
        continue;
      }
      const ExteriorSlot slot = slot_of(boundary_face++);
      connect(face.cell, face.side, face.cell, slot.cell, slot.first_point,
              slot.first_point + last);
    }
    complete(table, cells);
  });
}

}  // namespace corral
