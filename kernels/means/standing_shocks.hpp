#pragma once
// Where a shock can stand in the steady flow of a gas: the flow is supersonic, and compressed.
//
// An indicator of roughness also fires at a leading edge or in a thin shock layer. Its dissipation
// there leaves a wake of entropy, which is rough in turn, and the forces are spoilt for good.

#include "kernels/means/low_order.hpp"
#include "kernels/physics/shock_level.hpp"

namespace corral {

/// The mean before a weak shock may be a little short of sonic, so the test begins at this Mach
/// number.
inline constexpr double nearly_sonic = 0.9;
/// A cell counts as compressed once the net inflow is this part of all changes of its normal
/// velocities.
inline constexpr double clear_compression = 0.5;
/// The blending coefficient at a shock, over its jump |p_1 - p_2| / (p_1 + p_2). More moves a
/// transonic shock and so the lift, and less makes Newton's method slow.
inline constexpr double blending_per_jump = 1.5;
/// The dissipation level reaches that of Rusanov's flux at the largest jump, 1, with room to spare.
inline constexpr double level_per_jump = 2 * rusanov_level;

/// The most dissipation that a cell needs, by the means of its neighbours.
struct ShockDissipation {
  double blending;
  double level;
};

template <class Model>
CORRAL_INLINE ShockDissipation standing_shock(const LowOrderKernels<Model>& kernels, int cell) {
  PrimitiveOf<typename Model::Base, double> own;
  PrimitiveOf<typename Model::Base, double> other;
  kernels.model.base.set_primitive(own, kernels.mean(cell));
  double mach = norm(own.velocity) / own.sound_speed;
  double inflow = 0;
  double changes = 0;
  double jump = 0;
  kernels.mesh.graph.for_each_link(cell, [&](Link link) {
    if (link.face() >= kernels.mesh.mesh_faces) return;
    const auto normal = kernels.outward_normal(link);
    kernels.model.base.set_primitive(other, kernels.beyond(link, own.u, normal));
    const double outflow = dot(other.velocity - own.velocity, normal.vector);
    mach = max(norm(other.velocity) / other.sound_speed, mach);
    inflow -= outflow;
    changes += abs(outflow);
    jump = max(abs(other.pressure - own.pressure) / (other.pressure + own.pressure), jump);
  });
  jump *= ramp(mach, nearly_sonic, 1) * ramp(inflow / (changes + tiny), 0, clear_compression);
  return {blending_per_jump * jump, level_per_jump * jump};
}

template <class Model>
struct StandingShockKernel {
  LowOrderKernels<Model> kernels;
  Batched<double> blending;
  Batched<double> levels;  ///< Null for none.

  CORRAL_INLINE void operator()(int cell) const {
    const ShockDissipation most =
        standing_shock(kernels, unpadded(cell, kernels.mesh.graph.cell_count()));
    blending(cell, 0) = min(blending(cell, 0), most.blending);
    if (levels.data != nullptr) levels(cell, 0) = min(levels(cell, 0), most.level);
  }
};

}  // namespace corral
