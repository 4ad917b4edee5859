#pragma once
// Sums over cell means, for conservation and for the time step.

#include "kernels/means/mean_mesh.hpp"
#include "kernels/space/field.hpp"

namespace corral {

template <int Variables>
struct BalanceSums {
  using State = Vec<double, Variables>;
  State total = {};  ///< The integral of the solution.
  State size = {};   ///< The integral of absolute values.
  State lost = {};   ///< What has left over the step, through boundaries and seams, and to sinks.
  double rate = 0;   ///< The largest signal speed over cell width.
  double volume = 0;
  State largest = {};  ///< Of the absolute values of the cell means.

  CORRAL_INLINE void join(const BalanceSums& other) {
    total += other.total;
    size += other.size;
    lost += other.lost;
    volume += other.volume;
    rate = max(other.rate, rate);
    for (int i = 0; i < Variables; ++i) largest[i] = max(other.largest[i], largest[i]);
  }
};

/// The term of one item in those sums. The items are the cells, then the sides on seams, then the
/// boundary faces.
template <class Equation>
struct BalanceKernel {
  using State = StateOf<Equation, double>;
  using Sums = BalanceSums<Equation::variables>;

  Equation equation;
  MeanMesh mesh;
  FieldView field;
  int cells;
  bool has_source;

  CORRAL_INLINE double rate(int cell, const State& u) const {
    PrimitiveOf<Equation, double> point;
    equation.set_primitive(point, u);
    return equation.signal_speed(point) / mesh.widths(cell);
  }

  CORRAL_INLINE Sums of_cell(int cell) const {
    const State mean = field.means.get<State>(cell, 0);
    Sums sums;
    sums.volume = mesh.graph.volumes(cell);
    sums.total = sums.volume * mean;
    sums.size = absolute(sums.total);
    sums.rate = rate(cell, mean);
    sums.largest = absolute(mean);
    if (has_source) {
      const int last_side = field.integrated_flux.components / State::size - 1;
      sums.lost = field.integrated_flux.get<State>(cell, last_side);
    }
    return sums;
  }

  /// A vector that leaves through a seam comes back rotated, so its total changes. The fluxes of
  /// scalars must cancel, and are left out so that a leak would show.
  CORRAL_INLINE Sums of_seam(int index) const {
    const SeamSide at = mesh.seam_sides(index);
    const State flux = field.integrated_flux.get<State>(at.cell, at.side);
    Sums sums;
    sums.lost = State::from([&](int i) { return (at.rotated >> i & 1U) != 0 ? flux[i] : 0.0; });
    return sums;
  }

  /// The prescribed states count toward the time step, as an inflow can be far faster than anything
  /// inside.
  CORRAL_INLINE Sums of_boundary(int index) const {
    const BoundaryFace face = mesh.boundary.faces(index);
    Sums sums;
    sums.lost = field.integrated_flux.get<State>(face.cell, face.side);
    if (is_wall(face.kind) || face.kind == BoundaryKind::outflow) return sums;
    if (has_reservoir(face.kind)) {
      const Link link = mesh.graph.links(mesh.graph.first_link(face.cell) + face.side);
      const auto normal = mesh.template normal<Equation::dim>(link.face());
      sums.rate = rate(face.cell, exterior_state(equation, mesh.boundary, index, whole_face,
                                                 field.means.get<State>(face.cell, 0),
                                                 (1 / norm(normal)) * normal, SameAsTrace{}));
      return sums;
    }
    for (int k = 0; k < mesh.boundary.points; ++k) {
      sums.rate = max(rate(face.cell, mesh.boundary.template state<State>(index, k)), sums.rate);
    }
    return sums;
  }

  CORRAL_INLINE Sums operator()(int item) const {
    if (item < cells) return of_cell(item);
    const int face = item - cells - mesh.seam_side_count();
    return face < 0 ? of_seam(item - cells) : of_boundary(face);
  }
};

}  // namespace corral
