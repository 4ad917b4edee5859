#pragma once
// The map x(xi) from the reference cell [-1, 1]^dim to a cell, and its metric terms.

#include "src/base/polynomials.hpp"
#include "src/mesh/mesh.hpp"

namespace corral {

/// The metric terms at one point.
struct Metric {
  double jacobian;                        ///< J = det(dx/dxi)
  std::array<Position, max_dim> normals;  ///< The contravariant vectors J grad(xi_d).
};

/// The derivatives dx/dxi_d. Beyond the dimension they are the unit vectors of the axes.
using Tangents = std::array<Position, max_dim>;

inline Tangents axis_tangents() {
  return {Position::along(0), Position::along(1), Position::along(2)};
}

inline Metric metric_from(const Tangents& along) {
  const Position first = cross(along[1], along[2]);
  return {dot(along[0], first), {first, cross(along[2], along[0]), cross(along[0], along[1])}};
}

/// The map of a cell at the Lobatto nodes of a given degree. The metrics are derivatives of the
/// interpolated positions, in 3D in the invariant curl form, so they satisfy the discrete metric
/// identities (Kopriva, 2006).
/// A result is valid until the next call.
class CellMap {
 public:
  CellMap(const Mesh& mesh, int degree);

  int points() const { return static_cast<int>(weights_.size()); }

  const std::vector<Position>& positions(int cell);
  const std::vector<Metric>& metrics(int cell);

  /// Quadrature weights that sum to the cell's volume.
  const std::vector<double>& weights(int cell);

  /// Whether the cell is a parallelogram or parallelepiped, to round-off.
  bool is_affine(int cell) const;

 private:
  /// The metrics from the cross products of the tangents. Returns whether those are exact at the
  /// degree, and so satisfy the identities.
  bool find_products(int cell);
  void find_multilinear_tangents(int cell);
  void differentiate(int direction, const std::vector<Position>& values,
                     std::vector<Position>& slopes) const;
  void find_curl_form();

  const Mesh& mesh_;
  int degree_;
  std::vector<double> nodes_;
  std::vector<Position> mesh_nodes_;
  std::vector<double> reference_weights_;
  Matrix derivative_;
  TensorInterpolation<Position> interpolate_;
  std::vector<Position> positions_;
  std::vector<Position> offsets_;
  std::vector<Position> node_offsets_;
  std::vector<Position> products_;
  std::vector<Position> slopes_;
  std::array<std::vector<Position>, max_dim> tangents_;
  std::vector<Metric> metrics_;
  std::vector<double> weights_;
};

}  // namespace corral
