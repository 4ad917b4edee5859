#pragma once
// What lies beyond the sides of a cell, for any scheme that stores its traces cell by cell.

#include "kernels/portable/batched.hpp"

namespace corral {

/// For each side of a cell: point i of row j beyond it is at
/// values[offset + i stride + j row_stride], and belongs to `cell`, which on a boundary is the cell
/// itself.
///
/// Where cells are numbered in rows, the neighbours of a batch form one or two runs in memory, and
/// two unaligned loads replace a gather. `head_length` is that of the first run, or 0 for a gather.
enum NeighbourEntry {
  neighbour_stride,
  neighbour_row_stride,
  neighbour_cell,
  neighbour_head_length,
  neighbour_entries
};

inline constexpr int neighbour_bytes = neighbour_entries * sizeof(int) + sizeof(long);

struct Neighbours {
  Batched<int> table;
  Batched<long> offsets;  ///< A field can have more than 2^31 numbers.

  CORRAL_INLINE const long* offset(int cell, int side) const { return &offsets(cell, side); }

  /// Of the batch that comes `ahead` batches later.
  template <int Sides>
  CORRAL_INLINE void prefetch_batch(int cell, long ahead) const {
    constexpr int entries = Sides * neighbour_entries * batch_width;
    prefetch<entries>(&table(cell, 0) + ahead * entries);
    prefetch<Sides * batch_width>(offset(cell, 0) + ahead * Sides * batch_width);
  }

  CORRAL_INLINE const int* at(int cell, int side, NeighbourEntry entry) const {
    return &table(cell, side * neighbour_entries + entry);
  }

  /// The number that an array of one component holds for the cell beyond a side.
  CORRAL_INLINE Lanes beyond(Batched<double> numbers, int cell, int side) const {
    // With one component, a Batched is a plain array.
    const int* cells = at(cell, side, neighbour_cell);
    const int head_length = *at(cell, side, neighbour_head_length);
    if (lanes == 1 || head_length == 0) return gather(numbers.data, cells);
    Lanes head;
    Lanes tail;
    load(head, numbers.data + cells[0]);
    load(tail, numbers.data + cells[lanes - 1] - (lanes - 1));
    return select(lane_numbers() < head_length, head, tail);
  }

  /// The dissipation level of a face: the higher of those of its two cells.
  CORRAL_INLINE Lanes face_level(Batched<double> levels, int cell, int side) const {
    return max(beyond(levels, cell, side), levels.get<Vec<Lanes, 1>>(cell, 0)[0]);
  }
};

/// States beyond the boundary or on another rank are stored after the cells, in cells of their own
/// that each hold several faces. A stage kernel then treats every side alike.
struct ExteriorSlot {
  int cell;
  int first_point;

  CORRAL_INLINE static constexpr ExteriorSlot of(int face, int cells, int faces_per_cell,
                                                 int points) {
    return {padded(cells) + face / faces_per_cell, face % faces_per_cell * points};
  }
};

/// A point of a side. Only the sides of a hexahedron have several rows.
struct SidePoint {
  int column;
  int row = 0;

  template <int Dim>
  CORRAL_INLINE static constexpr SidePoint of(int point, int per_row) {
    return Dim < 3 ? SidePoint{point} : SidePoint{point % per_row, point / per_row};
  }
};

/// Reads the states beyond one side of the cells of a work item.
class NeighbourTraces {
 public:
  CORRAL_INLINE NeighbourTraces(const Neighbours& neighbours, const double* values, int cell,
                                int side)
      : values_(values),
        offsets_(neighbours.offset(cell, side)),
        strides_(neighbours.at(cell, side, neighbour_stride)),
        row_strides_(neighbours.at(cell, side, neighbour_row_stride)),
        head_length_(*neighbours.at(cell, side, neighbour_head_length)) {}

  template <class State>
  CORRAL_INLINE State at(SidePoint point) const {
    const auto step = [&](int lane) {
      return point.column * strides_[lane] + point.row * row_strides_[lane];
    };
    if (lanes == 1 || head_length_ == 0) {
      State state = State::filled(0);
      CORRAL_UNROLL_LANES
      for (int lane = 0; lane < lanes; ++lane) {
        const double* first = values_ + (offsets_[lane] + step(lane));
        CORRAL_UNROLL
        for (long i = 0; i < State::size; ++i) load_lane(state[i], lane, first + i * batch_width);
      }
      return state;
    }
    const auto is_in_head = lane_numbers() < head_length_;
    const double* head = values_ + (offsets_[0] + step(0));
    const double* tail = values_ + (offsets_[lanes - 1] - (lanes - 1) + step(0));
    return State::from([&](long i) {
      Lanes from_head;
      Lanes from_tail;
      load(from_head, head + i * batch_width);
      load(from_tail, tail + i * batch_width);
      return select(is_in_head, from_head, from_tail);
    });
  }

 private:
  const double* values_;
  const long* offsets_;
  const int* strides_;
  const int* row_strides_;
  int head_length_;
};

}  // namespace corral
