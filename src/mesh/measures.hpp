#pragma once

#include "src/mesh/mesh.hpp"

namespace corral {

/// Sizes of cells and faces, by the Lobatto rule of a scheme's degree.
struct Measures {
  std::vector<double> volumes;
  /// The least distance between opposite sides, taken node by node: a square's side.
  std::vector<double> widths;
  /// Integrated over each face, pointing out of its first cell.
  std::vector<Point> normals;
};

Measures measure(const Mesh& mesh, int degree);

/// What is wrong with the mesh's geometry, or an empty string.
std::string find_defect(const Mesh& mesh, int degree);

}  // namespace corral
