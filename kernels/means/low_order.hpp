#pragma once
// What the LO scheme does on one face or in one cell K:
//
//   u_K <- u_K - dt / |K| sum(F),   F = (f(u_K) + f(u_L)) . n / 2 - lambda (u_L - u_K) / 2,
//
// where the sum is over the faces of K, L is the cell beyond, and lambda is the guaranteed maximum
// wave speed times the size of the face.

#include "kernels/means/mean_mesh.hpp"
#include "kernels/space/jacobian.hpp"

namespace corral {

/// A local step is this part of the longest admissible one, which leaves room for round-off.
inline constexpr double local_step_fraction = 0.99;

struct LargestRate {
  double rate = 0;
  CORRAL_INLINE void join(const LargestRate& other) { rate = max(other.rate, rate); }
};

/// `Model` is PlainMeans or WithEntropies.
template <class Model>
struct LowOrderKernels {
  using State = typename Model::State;
  using SchemeState = StateOf<typename Model::Base, double>;

  MeanMesh mesh;
  Array<State> means;
  Array<State> fluxes;           ///< Out of each face's first cell.
  Array<double> speeds;          ///< Of each face, times its size.
  Array<State> integrated_flux;  ///< Since the step began.
  Model model;
  typename Model::AdmissibleSet admissible = {};
  Batched<double> start = {};

  CORRAL_INLINE State start_mean(int cell) const {
    return model.lift(start.get<SchemeState>(cell, 0));
  }
  CORRAL_INLINE SchemeState mean(int cell) const { return leading<SchemeState::size>(means(cell)); }

  CORRAL_INLINE SchemeState exterior(int boundary_face, const SchemeState& u,
                                     const Normal<double, Model::dim>& normal) const {
    return exterior_state(model.base, mesh.boundary, boundary_face, whole_face, u,
                          (1 / normal.length) * normal.vector, SameAsTrace{});
  }

  CORRAL_INLINE Normal<double, Model::dim> outward_normal(Link link) const {
    return Normal<double, Model::dim>::along(link.sign() *
                                             mesh.template normal<Model::dim>(link.face()));
  }

  /// The mean across a link, from a cell whose own is u.
  CORRAL_INLINE SchemeState beyond(Link link, const SchemeState& u,
                                   const Normal<double, Model::dim>& normal) const {
    const FaceCells cells = mesh.graph.faces(link.face());
    const int other = link.is_first() ? cells.second : cells.first;
    return other >= 0 ? mean(other) : exterior(-1 - other, u, normal);
  }

  CORRAL_INLINE void find_flux(int face) const {
    const FaceCells cells = mesh.graph.faces(face);
    const auto normal = Normal<double, Model::dim>::along(mesh.template normal<Model::dim>(face));
    const SchemeState left = mean(cells.first);
    const SchemeState right =
        cells.second >= 0 ? mean(cells.second) : exterior(-1 - cells.second, left, normal);
    fluxes(face) = model.low_order_flux(admissible, left, right, normal, speeds(face));
  }

  /// Differentiates the flux out of each side of a cell by its mean.
  CORRAL_INLINE void linearise(int cell, const Jacobian& jacobian) const {
    int side = 0;
    mesh.graph.for_each_link(cell, [&](Link link) {
      if (link.face() >= mesh.mesh_faces) return;
      const auto normal = outward_normal(link);
      jacobian.set_face(
          cell, side++, jacobian.at.values.get<SchemeState>(cell, 0), [&](SchemeState u) {
            u = jacobian.at.floored<typename Model::Base>(cell, u);
            double speed = 0;
            return leading<SchemeState::size>(
                model.low_order_flux(admissible, u, beyond(link, u, normal), normal, speed));
          });
    });
  }

  CORRAL_INLINE bool is_outside(int cell) const {
    return !is_physical<typename Model::Base>(mean(cell)) ||
           !contains(admissible, means(cell), start_mean(cell));
  }

  /// sum(lambda) / |K|. While dt times this is at most 1, the new mean is a convex combination of
  /// the old one and of averages of Riemann solutions (Guermond and Popov, 2016), and so is
  /// admissible.
  CORRAL_INLINE LargestRate rate(int cell) const {
    double sum = 0;
    mesh.graph.for_each_link(cell, [&](Link link) {
      if (link.face() < mesh.mesh_faces) sum += speeds(link.face());
    });
    return {sum / mesh.graph.volumes(cell)};
  }

  CORRAL_INLINE void update(int cell, double step) const {
    State outflow = State::filled(0);
    mesh.graph.for_each_link(cell, [&](Link link) {
      if (link.face() >= mesh.mesh_faces) return;
      outflow += link.sign() * fluxes(link.face());
      if (mesh.graph.owns_face(link)) integrated_flux(link.face()) += step * fluxes(link.face());
    });
    means(cell) -= (step / mesh.graph.volumes(cell)) * outflow;
  }

  /// Takes the cell's own longest step. Returns the largest relative change of a variable.
  CORRAL_INLINE LargestRate relax(int cell, const Limits& limits) const {
    const State change = (local_step_fraction / rate(cell).rate) * divergence(cell, fluxes);
    if (!is_finite(change)) return {};
    const SchemeState sizes = model.base.variation_scales(mean(cell), limits);
    means(cell) -= change;
    LargestRate largest;
    for (int i = 0; i < SchemeState::size; ++i)
      largest.join(LargestRate{abs(change[i]) / (sizes[i] + tiny)});
    return largest;
  }

  /// The sum of what leaves a cell through its faces, over its volume.
  CORRAL_INLINE State divergence(int cell, const Array<State>& through) const {
    State outflow = State::filled(0);
    mesh.graph.for_each_link(cell, [&](Link link) {
      if (link.face() < mesh.mesh_faces) outflow += link.sign() * through(link.face());
    });
    return (1 / mesh.graph.volumes(cell)) * outflow;
  }

  /// Derives the mean from the integrated flux, and returns whether it is outside the admissible
  /// set. A scalar mean on a bound may pass it by the error of a solver, and is then put back.
  CORRAL_INLINE bool finish(int cell, Tolerance tolerance) const {
    means(cell) = model.snap_to_bounds(
        admissible, start_mean(cell) - divergence(cell, integrated_flux), tolerance);
    return is_outside(cell);
  }
};

}  // namespace corral
