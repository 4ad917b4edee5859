#pragma once
// A whole Runge-Kutta stage of DGSEM in one pass over memory. At each node,
//
//   J du/dt = -(1 - alpha) volume - alpha subcell - surface + J source,
//
// where J is the Jacobian and alpha the cell's blending coefficient (Hennemann et al., 2021).

#include "kernels/space/combination.hpp"
#include "kernels/space/dgsem/cell_writer.hpp"
#include "kernels/space/dgsem/stage_prefetch.hpp"
#include "kernels/space/dgsem/subcells.hpp"
#include "kernels/space/dgsem/surface.hpp"
#include "kernels/space/dgsem/volume.hpp"

namespace corral::dgsem {

template <class Equation, class Shape>
struct StageKernel : CellWriter<Equation, Shape> {
  using Base = CellWriter<Equation, Shape>;
  using Base::equation;
  using Base::scheme;
  using State = typename Base::State;
  using Values = State[Shape::nodes];
  using Thread = OneThread<Shape::nodes>;
  using Primitives = PrimitiveOf<Equation, Lanes>[Shape::nodes];
  using Sides = State[Shape::sides + 1];  // The last is the source.

  StageArguments stage;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    Values rhs;
    Sides side_fluxes;
    compute_rhs(cell, rhs, side_fluxes);
    if (stage.is_residual_only) return store_rhs(stage, cell, span_of(rhs), span_of(side_fluxes));

    // Where it can, the sum replaces du/dt, which keeps the stack within the first cache.
    Values spare;
    Values& values = stage.saved.values.data == nullptr ? rhs : spare;
    const auto fluxes = span_of(side_fluxes, stage.next.integrated_flux.components / State::size);
    finish(Thread{}, item, combine(stage, cell, span_of(rhs), fluxes, values), values);
  }

  /// The mean is taken from the face fluxes, and the nodes are shifted onto it. The nodes' own mean
  /// is the same up to round-off, but on the scale of their oscillations, which can be huge before
  /// scaling.
  template <class Team>
  CORRAL_INLINE void finish(const Team& team, int item, const State& net_outflow,
                            State* values) const {
    const int cell = item * lanes;
    const auto nodal = this->average(team, cell, values);
    const State balanced =
        stage.start_means.template get<State>(cell, 0) - nodal.inverse_volume * net_outflow;
    const State mean = select(is_finite(nodal.mean), balanced, nodal.mean);
    const State shift = mean - nodal.mean;
    for (int k = 0; k < team.count(); ++k) values[k] += shift;

    const MeanCheck check(this->admissible, mean, stage.scales,
                          is_real(cell, scheme.geometry.cells));
    const CellReport report =
        check.add_to(this->write(team, cell, mean, check.may_scale, values, stage.next));
    if (team.leads()) scheme.reports.add(item, report);
    this->write_indicators(team, afresh(cell), mean, values, stage.next);
  }

  /// du/dt at the nodes, and the flux out of each side.
  CORRAL_PHASE void compute_rhs(int cell, Values& rhs, Sides& side_fluxes) const {
    const Operators& operators = *scheme.operators;
    const auto metrics = scheme.geometry.template metrics_of<Shape::dim>(cell);
    StagePrefetch<Equation::variables, Shape> ahead(scheme, stage, cell);
    Primitives primitives;
    for (int node = 0; node < Shape::nodes; ++node) {
      ahead.at_nodes.next_slice();
      ahead.behind.next_slice();
      equation.set_primitive(primitives[node], stage.input.values.template get<State>(cell, node));
    }

    const Lanes blend = blending_coefficient(Thread{}, cell);
    ahead.fetch_tables(scheme.geometry, stage.input);
    with_volume_flux(equation, scheme.volume_flux, metrics.is_curved(), primitives,
                     [&](auto flux, auto is_curved) {
                       difference_fluxes<Shape, decltype(is_curved)::value, decltype(flux)>(
                           equation, operators, metrics, 1 - blend, primitives, rhs,
                           ahead.in_volume);
                     });
    const double* values = stage.input.values.data;
    Lanes levels[Shape::sides];
    const Lanes subcell_level = find_levels(cell, levels);
    if (any(blend > 0) && takes_muscl()) {
      add_muscl_fluxes<Shape>(equation, operators, scheme.geometry, values, cell, blend,
                              {subcell_level, layers(cell)}, primitives, rhs);
    } else if (any(blend > 0)) {
      with_face_flux(scheme.subcell_flux, [&](auto flux) {
        add_subcell_fluxes<Shape>(equation, operators, flux, metrics, blend, primitives, rhs);
      });
    }
    if (scheme.face_flux == FluxKind::hybrid) {
      add_hybrid_face_fluxes<Shape>(equation, operators, levels, scheme.geometry, values, cell,
                                    primitives, rhs, side_fluxes, ahead.on_faces);
    } else {
      with_face_flux(scheme.face_flux, [&](auto flux) {
        add_face_fluxes<Shape>(equation, operators, flux, scheme.geometry, values, cell, primitives,
                               rhs, side_fluxes, ahead.on_faces);
      });
    }
    for (int node = 0; node < Shape::nodes; ++node) {
      rhs[node] = -metrics.inverse_jacobian(node) * rhs[node];
    }

    side_fluxes[Shape::sides] = add_source(Thread{}, cell, rhs);
#if !CORRAL_ON_DEVICE  // SYCL has no calls through pointers, and its tests compile this kernel too.
    if (scheme.added.add != nullptr) scheme.added.add(scheme.added.context, cell, rhs, side_fluxes);
#endif
  }

  template <class Team>
  CORRAL_PHASE State add_gravity([[maybe_unused]] const Team& team, [[maybe_unused]] int cell,
                                 [[maybe_unused]] State* rhs) const {
    if constexpr (Equation::is_gas)
      return this->gravity_in(team, cell).add_to(*scheme.operators, stage.input.values, rhs);
    return State::filled(0);
  }

  /// Returns what the sources take out of the thread's nodes.
  template <class Team>
  CORRAL_INLINE State add_source(const Team& team, int cell, State* rhs) const {
    State loss = scheme.gravity.is_present ? add_gravity(team, cell, rhs) : State::filled(0);
    if (scheme.source.data == nullptr) return loss;
    const auto metrics = scheme.geometry.template metrics_of<Shape::dim>(cell);
    for (int k = 0; k < team.count(); ++k) {
      const int node = team.point(k);
      const State gain = scheme.source.template stream<State>(cell, node);
      rhs[k] += gain;
      loss -= Shape::node_weight(*scheme.operators, node) * metrics.jacobian(node) * gain;
    }
    return loss;
  }

  /// That of the cell, raised by those of its neighbours.
  template <class Team>
  CORRAL_INLINE Lanes blending_coefficient([[maybe_unused]] const Team& team, int cell) const {
    if (!scheme.captures_shocks) return 0;
    const Batched<double> own = stage.input.blending;
    // Second-order subcells cost little accuracy, and damp the wake of a shock.
    const double fraction = scheme.has_slopes ? 1 : neighbour_fraction;
    Lanes weight = own.get<Vec<Lanes, 1>>(cell, 0)[0];
    if (scheme.is_frozen) return weight;
    for (int side = 0; side < Shape::sides; ++side) {
      weight = max(fraction * scheme.geometry.neighbours.beyond(own, cell, side), weight);
    }
    if constexpr (Shape::degree <= 2) {
      if (scheme.has_slopes && team.any(weight > 0)) {
        return min(weight,
                   trouble_from_jumps<Shape>(team, equation, *scheme.operators, this->limits,
                                             scheme.geometry, stage.input.values, cell));
      }
    }
    if constexpr (Shape::degree == 1) {
      if (!scheme.has_slopes) {
        return min(weight,
                   blending_from_jumps<Shape>(team, equation, *scheme.operators, this->limits,
                                              scheme.geometry, stage.input.values, cell));
      }
    }
    return weight;
  }

  /// Writes the dissipation level of each side, and returns that of the subcells: the highest of
  /// them. With another flux than the hybrid, that is the level at which the two are equal.
  CORRAL_INLINE Lanes find_levels(int cell, Lanes (&levels)[Shape::sides]) const {
    Lanes highest = scheme.subcell_flux == FluxKind::rusanov ? rusanov_level : 0;
    CORRAL_UNROLL
    for (int side = 0; side < Shape::sides; ++side) {
      levels[side] = scheme.face_flux == FluxKind::hybrid
                         ? scheme.geometry.neighbours.face_level(stage.input.levels, cell, side)
                         : 0;
      highest = max(levels[side], highest);
    }
    return highest;
  }

  CORRAL_INLINE Lanes layers(int cell) const {
    if (!scheme.viscosity.is_present()) return 0;
    return this->viscous_share(cell, stage.input.values.template get<State>(cell, Shape::middle))
        .layers;
  }

  /// First-order subcells with the hybrid flux are second-order ones whose slopes have no reach.
  CORRAL_INLINE bool takes_muscl() const {
    return scheme.has_slopes || scheme.subcell_flux == FluxKind::hybrid;
  }
};

/// Writes the blending coefficients that a stage would take.
template <class Equation, class Shape>
struct BlendingKernel {
  StageKernel<Equation, Shape> stage;
  Batched<double> blending;

  CORRAL_PHASE void operator()(int item) const {
    blending.set(
        item * lanes, 0,
        Vec<Lanes, 1>{{stage.blending_coefficient(OneThread<Shape::nodes>{}, item * lanes)}});
  }
};

}  // namespace corral::dgsem
