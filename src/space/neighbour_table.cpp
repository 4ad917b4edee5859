#include "src/space/neighbour_table.hpp"

namespace corral {
namespace {

/// If the neighbours of a SIMD pack lie in at most two contiguous runs in memory, the length of the
/// first run. Otherwise 0, and they must be gathered one by one.
int head_length(const long* offsets, const int* strides, const int* row_strides, const int* cells) {
  const long head = offsets[0];
  const long tail = offsets[lanes - 1] - (lanes - 1);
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
void complete(Neighbours host, int cells) {
  const auto [table, offsets] = host;
  for (int cell = cells; cell < padded(cells); ++cell) {
    for (int i = 0; i < table.components; ++i) table(cell, i) = table(cells - 1, i);
    for (int i = 0; i < offsets.components; ++i) offsets(cell, i) = offsets(cells - 1, i);
  }
  for (int cell = 0; cell < padded(cells); cell += lanes) {
    for (int side = 0; side < offsets.components; ++side) {
      table(cell, side * neighbour_entries + neighbour_head_length) = head_length(
          host.offset(cell, side), host.at(cell, side, neighbour_stride),
          host.at(cell, side, neighbour_row_stride), host.at(cell, side, neighbour_cell));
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
  const int sides = sides_of(mesh.largest_shape());
  const int exterior_faces = boundary_faces_ + static_cast<int>(remote_faces(mesh).size());
  stored_cells_ = slot_of(exterior_faces + storage.exterior_faces_per_cell - 1).cell;
  table_ = BatchedArray<int>("corral::neighbours", cells_, sides * neighbour_entries);
  offsets_ = BatchedArray<long>("corral::neighbours::offsets", cells_, sides);
  table_.write([&](Batched<int> table) {
    offsets_.write([&](Batched<long> offsets) { connect_sides(mesh, {table, offsets}); });
  });
}

void NeighbourTable::connect_sides(const Mesh& mesh, Neighbours host) const {
  const int sides = host.offsets.components;
  const int row = points_in_row(storage_.points_per_side, mesh.dim);
  // Point k beyond the side is stored as point_of(k).
  const auto connect = [&](int cell, int side, int neighbour, int stored_in, const auto& point_of) {
    const int entry = side * neighbour_entries;
    const auto step_to = [&](int k) {
      return k < storage_.points_per_side
                 ? (point_of(k) - point_of(0)) * storage_.variables * batch_width
                 : 0;
    };
    host.offsets(cell, side) = layout().offset(stored_in, point_of(0) * storage_.variables);
    host.table(cell, entry + neighbour_stride) = step_to(1);
    host.table(cell, entry + neighbour_row_stride) = step_to(row);
    host.table(cell, entry + neighbour_cell) = neighbour;
  };
  const auto join = [&](int cell, int side, int other, int other_side, Orientation orientation) {
    connect(cell, side, other, other,
            [&](int k) { return storage_.point_of(other_side, orientation(k, row)); });
  };
  int exterior_face = 0;
  const auto join_to_slot = [&](const Face& face, int neighbour) {
    const ExteriorSlot slot = slot_of(exterior_face++);
    connect(face.cell, face.side, neighbour, slot.cell,
            [&](int k) { return slot.first_point + face.orientation(k, row); });
  };

  for (int cell = 0; cell < cells_; ++cell) {
    if (sides_of(mesh.shapes[cell]) < sides) join(cell, sides - 1, cell, sides - 1, {});
  }
  for (const Face& face : mesh.faces) {
    if (mesh.is_remote(face)) continue;
    if (face.other_cell >= 0) {
      join(face.cell, face.side, face.other_cell, face.other_side, face.orientation);
      join(face.other_cell, face.other_side, face.cell, face.side, face.orientation.inverse());
    } else {
      join_to_slot(face, face.cell);
    }
  }
  int ghost = 0;
  for (const Face& face : remote_faces(mesh))
    join_to_slot(face, FaceExchange::ghost_row(mesh, ghost++));
  complete(host, cells_);
}

}  // namespace corral
