#pragma once
// The reference element of DGSEM: Lobatto nodes on [-1, 1]^Dim, the first direction fastest.

#include "kernels/physics/subcell_slopes.hpp"
#include "kernels/space/lattice.hpp"
#include "kernels/space/neighbours.hpp"

namespace corral::dgsem {

/// A cell is rough where e > floor + share variance; see troubled_cells.hpp.
struct Threshold {
  double floor;
  double share;
};

struct Thresholds {
  Threshold pressure;
  Threshold contact;
  Threshold sensor;  ///< For an equation that is no gas.
  Threshold jump;    ///< Up to degree 2.
  /// Pressure counts up to this times the squared compression.
  double dilatation_gain;
};

/// One-dimensional operators. Only the leading degree + 1 rows and columns are used.
struct Operators {
  static constexpr int capacity = max_degree + 1;
  double weights[capacity];
  double inverse_weights[capacity];
  /// 2 D. Its diagonal cancels against the physical flux in the surface term.
  double split[capacity][capacity];
  /// From nodal values to coefficients of orthonormal Legendre polynomials.
  double to_modes[capacity][capacity];
  /// The blending coefficient reaches `max_blending` at this fraction of energy in the high modes.
  double energy_threshold;
  double max_blending;
  /// Of the nodes on a line. First-order subcells have no reach.
  NodeSpacing spacings[capacity];
  Thresholds thresholds;
};

/// The quadrature weight of a line among those of its direction, with n nodes on each.
template <int Dim>
CORRAL_INLINE double weight_of_line(const Operators& operators, int n, int line) {
  if constexpr (Dim == 3) return operators.weights[line % n] * operators.weights[line / n];
  return Dim == 1 ? 1 : operators.weights[line];
}

/// kernels/space/lattice.hpp gives the numbering.
template <int Dim, int Degree>
struct Element {
  static_assert(Dim >= 1 && Dim <= max_dim);
  static constexpr int dim = Dim;
  static constexpr int degree = Degree;
  static constexpr int line_nodes = Degree + 1;
  static constexpr int lines = tensor_size(line_nodes, Dim - 1);
  static constexpr int nodes = lines * line_nodes;
  static constexpr int sides = 2 * Dim;
  static constexpr int pairs = Dim * nodes * Degree / 2;  ///< Of nodes on a common line.
  /// The node nearest to the centre.
  static constexpr int middle = Degree / 2 * ((nodes - 1) / Degree);
  /// Diagonal k joins `corner(k)` to the node that is as far from the last.
  static constexpr int diagonals = 1 << (Dim - 1);

  CORRAL_INLINE static constexpr Line line(int direction, int number) {
    return line_of(Dim, line_nodes, direction, number);
  }
  CORRAL_INLINE static constexpr int stride(int direction) { return line(direction, 0).stride; }
  CORRAL_INLINE static constexpr int index(int node, int direction) {
    return node / stride(direction) % line_nodes;
  }
  /// The number of the line through a node.
  CORRAL_INLINE static constexpr int line_through(int node, int direction) {
    return node % stride(direction) + node / (stride(direction) * line_nodes) * stride(direction);
  }
  CORRAL_INLINE static constexpr int corner(int number) { return corner_node(Degree, number); }
  CORRAL_INLINE static constexpr int side_node(int side, int point) {
    return line(side / 2, point).node(side % 2 * Degree);
  }
  CORRAL_INLINE static constexpr SidePoint side_point(int point) {
    return SidePoint::of<Dim>(point, line_nodes);
  }
  CORRAL_INLINE static double line_weight(const Operators& operators, int line) {
    return weight_of_line<Dim>(operators, line_nodes, line);
  }
  CORRAL_INLINE static double node_weight(const Operators& operators, int node) {
    return operators.weights[node % line_nodes] * line_weight(operators, node / line_nodes);
  }
};

/// An Element whose degree is known only at run time.
template <int Dim>
struct Lattice {
  int degree;

  CORRAL_INLINE int line_nodes() const { return degree + 1; }
  CORRAL_INLINE int lines() const { return tensor_size(line_nodes(), Dim - 1); }
  CORRAL_INLINE Line line(int direction, int number) const {
    return line_of(Dim, line_nodes(), direction, number);
  }
  CORRAL_INLINE SidePoint side_point(int point) const {
    return SidePoint::of<Dim>(point, line_nodes());
  }
  CORRAL_INLINE double line_weight(const Operators& operators, int line) const {
    return weight_of_line<Dim>(operators, line_nodes(), line);
  }
};

}  // namespace corral::dgsem
