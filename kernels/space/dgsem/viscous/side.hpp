#pragma once

#include "kernels/space/dgsem/viscous/tables.hpp"

namespace corral::dgsem {

/// The viscous terms on one side of the cells of a work item. term.hpp has their formulas.
template <class Shape, class Real>
class ViscousSide {
 public:
  static constexpr int dim = Shape::dim;
  using Gas = ViscousGas<dim>;
  using Diffused = typename Gas::template Diffused<Real>;

  struct Terms {
    Diffused flux;  ///< G*, along the outward normal.
    Diffused jump;  ///< What the side adds to dq/dxi.
  };

  CORRAL_INLINE ViscousSide(const ViscousTables& tables, const ViscousArrays<Real>& arrays,
                            int cell, int side)
      : tables_(tables),
        arrays_(arrays),
        cell_(cell),
        side_(side),
        gas_(tables.gas<dim>()),
        metrics_(tables.geometry.template metrics_of<dim>(cell)),
        states_(tables.geometry.neighbours, arrays.states, cell, side),
        records_(tables.records, arrays.traces, cell, side),
        lift_(tables.operators->inverse_weights[0]),
        fading_(arrays.fading(tables, cell, side)),
        // The node's flux takes the cell's own fading.
        jump_factor_((side % 2 == 0 ? -lift_ : lift_) * fading_ / max(arrays.fading(cell), tiny)) {}

  CORRAL_INLINE Diffused beyond(int k) const {
    return gas_.diffused(states_.template at<dim + 2>(Shape::side_point(k)));
  }

  /// At point k, which is a node with the values q, and has `exterior` beyond it.
  CORRAL_INLINE Terms at(int k, int node, const Diffused& q, const Diffused& exterior) const {
    const SidePoint point = Shape::side_point(k);
    Diffused jump = scaled(0.5, exterior - q);
    const auto own = arrays_.traces.template get<dim + 2>(cell_, side_ * Shape::lines + k);
    const auto other = records_.template at<dim + 2>(point);
    Diffused flux = scaled(0.5, rest_of(own) - rest_of(other)) +
                    (0.5 * penalty_factor(dim) * lift_) * (own[0] + other[0]) *
                        gas_.across(metrics_.normal(node, side_ / 2), jump);
    Diffused mean = q + jump;
    if (const auto is_boundary = other[0] < 0; any(is_boundary)) {
      mean =
          select(is_boundary,
                 rest_of(arrays_.template second_record<dim>(tables_, cell_, side_, point)), mean);
      jump = select(is_boundary, mean - q, jump);
      flux = select(is_boundary, rest_of(other), flux);
    }
    return {scaled(fading_, Gas::with_work(flux, mean)), scaled(jump_factor_, jump)};
  }

 private:
  const ViscousTables& tables_;
  const ViscousArrays<Real>& arrays_;
  int cell_;
  int side_;
  Gas gas_;
  Metrics<dim> metrics_;
  Beyond<Real> states_;
  Beyond<Real> records_;
  double lift_;
  Lanes fading_;
  Lanes jump_factor_;
};

}  // namespace corral::dgsem
