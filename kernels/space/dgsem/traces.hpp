#pragma once

#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

/// Reads the states beyond one side of the cells of a work item.
class NeighbourTraces {
 public:
  CORRAL_INLINE NeighbourTraces(const Geometry& geometry, const double* values, int cell, int side)
      : values_(values),
        offsets_(geometry.neighbour(cell, side, neighbour_offset)),
        strides_(geometry.neighbour(cell, side, neighbour_stride)),
        head_length_(*geometry.neighbour(cell, side, neighbour_head_length)) {}

  template <class State>
  CORRAL_INLINE State at(int point) const {
    if (lanes == 1 || head_length_ == 0) {
      return State::from([&](int i) {
        return from_lanes([&](int lane) {
          return values_[offsets_[lane] + point * strides_[lane] + i * batch_width];
        });
      });
    }
    const auto is_in_head = lane_numbers() < head_length_;
    const double* head = values_ + (offsets_[0] + point * strides_[0]);
    const double* tail = values_ + (offsets_[lanes - 1] - (lanes - 1) + point * strides_[0]);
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
  const int* offsets_;
  const int* strides_;
  int head_length_;
};

}  // namespace corral::dgsem
