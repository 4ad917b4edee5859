#pragma once
// Rotations about the z axis, which relate the two sides of a periodic sector.

#include <string>

#include "src/base/position.hpp"

namespace corral {

/// A counter-clockwise rotation. That by the angle 0 changes no number.
struct Rotation {
  explicit Rotation(double angle = 0) : cosine(std::cos(angle)), sine(std::sin(angle)) {}

  Position operator()(Position a) const {
    return {cosine * a.x - sine * a.y, sine * a.x + cosine * a.y, a.z};
  }

  double cosine;
  double sine;
};

/// Finds the rotation R that minimises sum |R a - b|^2 over pairs of vectors. With the vectors as
/// complex numbers, its angle is arg(sum conj(a) b).
class RotationFit {
 public:
  void add(Position a, Position b) { sum_ = sum_ + Position{a.x * b.x + a.y * b.y, cross(a, b).z}; }

  /// In [-pi, pi], and 0 if the vectors were not finite.
  double angle() const { return std::isfinite(sum_.x + sum_.y) ? std::atan2(sum_.y, sum_.x) : 0; }

 private:
  Position sum_;
};

/// What a message about rotations adds in 3D.
inline const char* about_z(int dim) {
  return dim == 3 ? " (a rotation must be about the z axis)" : "";
}

/// "a rotation by 60 degrees"
std::string describe_rotation(double angle);

}  // namespace corral
