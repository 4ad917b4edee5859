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
  double subcell_weight = 0;  ///< The most that shock capturing blends in; 0 turns it off.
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

/// The modulus of the most damped eigenvalue of DGSEM with Rusanov's flux, in units of the signal
/// speed of cell means over cell width. In each direction a jump at a face decays at the rate
/// p (p + 1), and the subcells add to that. The last factor allows for nodes that are faster than
/// their mean.
inline double spectral_radius(const SpaceSettings& space, int dim) {
  const double jump_decay = space.degree * (space.degree + 1);
  return (jump_decay * (1 + 0.6 * space.subcell_weight) + 1) * (dim + 0.4);
}

}  // namespace corral
