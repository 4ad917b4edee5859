#pragma once

#include <memory>
#include <vector>

namespace corral {

/// The address of a vector on the device.
using Vector = double*;

/// Makes vectors of one length, and does the arithmetic of GMRES on them.
class VectorSpace {
 public:
  /// The length must be whole batches.
  explicit VectorSpace(std::size_t length);
  ~VectorSpace();
  VectorSpace(const VectorSpace&) = delete;
  VectorSpace& operator=(const VectorSpace&) = delete;

  /// Vectors of zeros that follow each other, and live as long as this space.
  std::vector<Vector> allocate(const char* label, int count);

  /// The dot products of `vector` with `count` vectors from `first` on.
  std::vector<double> dots(Vector first, int count, Vector vector) const;

  double norm(Vector vector) const;

  /// vector = kept * vector + sum(weight * the vectors from `first` on), which must not include it.
  void add(Vector first, const std::vector<double>& weights, double kept, Vector vector) const;

  void copy(Vector from, Vector to) const { add(from, {1}, 0, to); }
  void clear(Vector vector) const { add(vector, {}, 0, vector); }

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace corral
