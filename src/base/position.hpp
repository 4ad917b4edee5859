#pragma once
// Positions and states as the host code holds them, whatever the dimension and equation.

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/physics/choices.hpp"

namespace corral {

inline constexpr std::array<const char*, max_dim> axis_names = {"x", "y", "z"};

/// A position or direction on the host. Coordinates beyond the dimension are 0.
struct Position {
  double x = 0;
  double y = 0;
  double z = 0;

  double& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
  double operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }

  static Position along(int axis) {
    return {axis == 0 ? 1.0 : 0, axis == 1 ? 1.0 : 0, axis == 2 ? 1.0 : 0};
  }

  /// From that many consecutive numbers.
  static Position from(const double* first, int dim) {
    return {first[0], dim > 1 ? first[1] : 0, dim > 2 ? first[2] : 0};
  }
};

inline Position operator+(Position a, Position b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Position operator-(Position a, Position b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Position operator*(double factor, Position a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}
inline bool operator==(Position a, Position b) { return a.x == b.x && a.y == b.y && a.z == b.z; }
inline double dot(Position a, Position b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double length(Position a) { return std::sqrt(dot(a, a)); }
inline Position cross(Position a, Position b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double largest_component(Position a) {
  return std::max({std::abs(a.x), std::abs(a.y), std::abs(a.z)});
}

/// An axis-aligned box, by two opposite corners.
struct Extent {
  Position lower;
  Position upper;

  void include(const Extent& other) {
    for (int axis = 0; axis < max_dim; ++axis) {
      lower[axis] = std::min(lower[axis], other.lower[axis]);
      upper[axis] = std::max(upper[axis], other.upper[axis]);
    }
  }
  void include(Position point) { include({point, point}); }

  Extent widened(double margin) const {
    const Position step = {margin, margin, margin};
    return {lower - step, upper + step};
  }

  bool overlaps(const Extent& other) const {
    for (int axis = 0; axis < max_dim; ++axis) {
      if (!(lower[axis] <= other.upper[axis] && other.lower[axis] <= upper[axis])) return false;
    }
    return true;
  }

  int longest_axis() const {
    const Position size = upper - lower;
    return size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  }
};

/// The variables at one point. Entries beyond the equation's number of variables are 0.
using Variables = std::array<double, max_variables>;

}  // namespace corral
