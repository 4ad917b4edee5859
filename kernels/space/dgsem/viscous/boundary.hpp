#pragma once
// The viscous form of the boundary conditions. Each gives the face's q* = (v, theta) and its flux.
// What a boundary holds fixed is imposed weakly, as a jump q* - q from the trace.

#include "kernels/space/boundary.hpp"
#include "kernels/space/dgsem/viscous/tables.hpp"

namespace corral::dgsem {

CORRAL_INLINE Held held_by(BoundaryKind kind) {
  if (kind == BoundaryKind::wall) return normal_velocity_held;
  if (kind == BoundaryKind::no_slip) return velocity_held;
  return kind == BoundaryKind::isothermal || kind == BoundaryKind::state ? temperature_held
                                                                         : nothing_held;
}

/// Writes the two records beyond a point. It computes on the whole pack, and keeps one lane.
template <int Dim, class Real>
struct ViscousBoundary {
  using Gas = ViscousGas<Dim>;
  using Diffused = typename Gas::template Diffused<Real>;
  using Vector = Vec<Lanes, Dim>;

  const ViscousTables& tables;
  const ViscousArrays<Real>& arrays;
  const Boundary& boundary;
  /// Unless empty, it receives `viscous_loads` numbers for each point: the force on the boundary
  /// and the heat that leaves the gas, on a unit of area.
  const Array<double>& loads;

  CORRAL_PHASE void write(int index, int point) const {
    const BoundaryFace face = boundary.faces(index);
    const int lane = face.cell % lanes;
    const int cell = face.cell - lane;
    const int node = side_node(tables.degree, face.side, point);
    const Vector normal =
        (face.side % 2 == 0 ? -1 : 1) *
        tables.geometry.template metrics_of<Dim>(cell).normal(node, face.side / 2);
    const Lanes inverse_area = 1 / norm(normal);
    const Vector unit = inverse_area * normal;
    const auto own = arrays.traces.template get<Dim + 2>(cell, face.side * boundary.points + point);
    const Held held = held_by(face.kind);

    const Diffused q = diffused(cell, node);
    const Diffused target = held_values(face.kind, index, point, unit, q);
    const Real penalty = penalty_factor(Dim) * tables.operators->inverse_weights[0] * own[0];
    Diffused flux = rest_of(own) + penalty * tables.gas<Dim>().across(normal, target - q);
    if (held == normal_velocity_held) flux = normal_part(unit, flux);
    if (held == nothing_held) flux = own[0] * open_traction(cell, node, face.side / 2, normal);
    if (held != temperature_held) flux[Dim] = 0;

    const auto slot = ExteriorSlot::of(index, tables.geometry.cells, Dim, boundary.points);
    for (int which = 0; which < 2; ++which) {
      arrays.traces.write(
          which == 0 ? headed(-1, flux) : headed(static_cast<int>(held), target),
          [&](Batched<double> to, const auto& record) {
            to.set(slot.cell, slot.first_point + which * Dim * boundary.points + point,
                   Vec<double, Dim + 2>::from([&](int i) { return lane_of(record[i], lane); }));
          });
    }
    if constexpr (!NumberArray<Real>::is_dual) {
      for (int i = 0; i <= Dim && loads.extent(0) > 0; ++i) {
        loads((1L * index * boundary.points + point) * viscous_loads + (i < Dim ? i : max_dim)) =
            -lane_of(arrays.fading(cell) * inverse_area * flux[i], lane);
      }
    }
  }

  CORRAL_INLINE Diffused diffused(int cell, int node) const {
    return tables.gas<Dim>().diffused(arrays.states.template get<Dim + 2>(cell, node));
  }

  CORRAL_INLINE static Diffused normal_part(const Vector& unit, const Diffused& q) {
    const Real size = Gas::component(unit, q);
    return Diffused::from([&](int i) { return i < Dim ? unit[i % Dim] * size : Real(0); });
  }

  /// A wall moves only along itself.
  CORRAL_INLINE Diffused held_values(BoundaryKind kind, int index, int point, const Vector& unit,
                                     const Diffused& q) const {
    if (held_by(kind) == nothing_held) return q;
    Diffused values = q;
    if (kind != BoundaryKind::wall) {
      const auto data = boundary.state<Vec<double, Dim + 2>>(index, point);
      const auto given = is_no_slip(kind) ? rest_of(data) : tables.gas<Dim>().diffused(data);
      values = Diffused::from([&](int i) { return Real(given[i]); });
    }
    if (kind == BoundaryKind::no_slip) values[Dim] = q[Dim];
    return kind == BoundaryKind::state ? values : values - normal_part(unit, values);
  }

  /// J tau n / mu, if the velocity does not change along n: J (grad v^t n - n div v). Only the
  /// derivatives within the face are left in that. Unlike a traction of 0, it lets a boundary layer
  /// leave undisturbed.
  CORRAL_INLINE Diffused open_traction(int cell, int node, int across, const Vector& normal) const {
    const auto metrics = tables.geometry.template metrics_of<Dim>(cell);
    const int n = tables.degree + 1;
    Diffused traction = Diffused::filled(0);
    for (int d = 0; d < Dim; ++d) {
      if (d == across) continue;
      const int i = index_along(d, node, n);
      Diffused derivative = Diffused::filled(0);
      const Diffused q = diffused(cell, node);
      for (int k = 0; k < n; ++k) {
        derivative += scaled(0.5 * tables.operators->split[i][k],
                             diffused(cell, node + (k - i) * tensor_size(n, d)) - q);
      }
      const Vector other = metrics.normal(node, d);
      const Real turning = Gas::component(normal, derivative);
      const Real spreading = Gas::component(other, derivative);
      CORRAL_UNROLL
      for (int a = 0; a < Dim; ++a) traction[a] += other[a] * turning - normal[a] * spreading;
    }
    return traction;
  }
};

}  // namespace corral::dgsem
