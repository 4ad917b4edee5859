#pragma once

#include "src/case/case.hpp"

namespace corral {

/// The mesh on which a case is solved: refined, split and ordered; or this rank's part of it.
/// Throws InputError.
Mesh make_mesh(const Case& setup);

/// What that mesh will be, before anything is allocated. Cut-outs are not counted.
struct MeshForecast {
  double cells = 0;
  double boundary_faces = 0;
  int order = 1;
  CellShape largest_shape = CellShape::line;
  bool is_affine = true;
  bool splits_triangles = false;  ///< Into quadrilaterals, for DGSEM.
};

MeshForecast forecast_mesh(const Case& setup);

}  // namespace corral
