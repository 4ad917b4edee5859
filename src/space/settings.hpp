#pragma once

#include <functional>
#include <vector>

#include "kernels/physics/choices.hpp"
#include "src/base/point.hpp"

namespace corral {

struct SpaceSettings {
  int degree = 3;
  FluxKind volume_flux = FluxKind::entropy_conservative;
  FluxKind face_flux = FluxKind::rusanov;
  bool captures_shocks = true;
};

enum class LimiterMode { local, global, off, low_order };
enum class LowOrderKind { subcycled, finite_volume };

struct LimiterSettings {
  LimiterMode mode = LimiterMode::local;
  LowOrderKind low_order = LowOrderKind::subcycled;
  std::array<bool, max_quantities> constraints = {};
  double beta = 0;  ///< 0 stands for each cell's face count.
  int max_iterations = 0;
  double tolerance = 0;
};

/// The conserved variables at the solution points of one cell.
using CellValues = std::vector<Variables>;

/// Fills in the values of a cell.
using CellFunction = std::function<void(int cell, CellValues& values)>;

/// The degrees for which this build has kernels.
std::vector<int> built_degrees();

/// The modulus of the most damped eigenvalue of DGSEM with Rusanov's flux, in units of signal speed
/// over cell width. A jump at a face decays at the rate p (p + 1) in each direction.
inline double spectral_radius(const SpaceSettings& space, int dim) {
  return dim * (space.degree * (space.degree + 1) + 1);
}

}  // namespace corral
