#pragma once
// The range of lengths that a mesh may have.

#include "src/base/position.hpp"

namespace corral::gmsh {

// Within these limits a product of four lengths, such as a squared area, neither overflows nor
// underflows.
inline constexpr double largest_coordinate = 1e60;
inline constexpr double smallest_length = 1e-60;

inline bool is_in_range(Position a) {
  return std::abs(a.x) <= largest_coordinate && std::abs(a.y) <= largest_coordinate &&
         std::abs(a.z) <= largest_coordinate;
}

inline Position longer(Position a, Position b) { return length(b) > length(a) ? b : a; }

}  // namespace corral::gmsh
