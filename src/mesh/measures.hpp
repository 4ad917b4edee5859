#pragma once
// Geometric quantities of a mesh, and checks of its geometry.

#include <functional>

#include "src/mesh/mesh.hpp"

namespace corral {

/// Sizes of cells and faces, by a scheme's own quadrature.
struct Measures {
  std::vector<double> volumes;
  /// The least distance between opposite sides, or the diameter of a triangle's inscribed circle.
  std::vector<double> widths;
  /// The integral of the unit normal over each face, pointing out of its first cell.
  std::vector<Position> normals;
};

struct CellMeasures {
  double volume = 0;
  double width = 0;
  std::array<Position, max_sides> normals;  ///< By side.
};

using CellMeasurer = std::function<CellMeasures(int cell)>;

/// Measures all cells, including ghosts, in parallel. Each thread calls `make_measurer` once.
Measures measure_cells(const Mesh& mesh, const std::function<CellMeasurer()>& make_measurer);

/// The measures for DGSEM of that degree, by Lobatto quadrature. A cell's width is the minimum of 2
/// J / |J grad(xi_d)| over its nodes and directions d.
Measures measure(const Mesh& mesh, int degree);

/// The volume of the owned cells, by a quadrature that is exact whatever the scheme.
double total_volume(const Mesh& mesh);

/// The length or area of a face, were it straight between its corners.
double straight_size(const Mesh& mesh, const Face& face);

/// The Gauss points along a direction that integrate a Jacobian exactly, or the Lobatto degree.
inline int points_for_jacobian(int dim, int order) { return (dim * order + 1) / 2; }

/// The bounding box of the global mesh's nodes.
Extent bounding_box(const Mesh& mesh);

/// Names a cell for a message: "cell 5" by its global number, with the element tag for a Gmsh mesh.
std::string describe_cell(const Mesh& mesh, int cell);

/// How far the two sides of a periodic face of that size, at those places, may differ in shape.
/// Only round-off may separate them, as a real mismatch would break conservation.
inline double face_round_off(double size, Position here, Position there) {
  constexpr double face_tolerance = 1e-10;
  constexpr double coordinate_round_off = 1e-14;
  return face_tolerance * size + coordinate_round_off * (length(here) + length(there));
}

/// Describes an inverted cell or a mismatched periodic face. Empty if the geometry is valid.
std::string find_defect(const Mesh& mesh, int degree);

}  // namespace corral
