#pragma once
// The weak form of modal DG, tested against monomials and divided by the cell's volume.
//
// The flux of the cell's mean is taken off both terms. Exact integrals would not notice, and with
// it a free stream is kept on curved cells, where these are not exact.

#include "kernels/space/face_points.hpp"
#include "kernels/space/modal/basis.hpp"

namespace corral::modal {

/// Sets `rhs` to the mean of f(u) . grad(monomial).
template <class Equation, class Values, class Primitive, class State>
CORRAL_PHASE void set_volume_term(const Equation equation, const Basis& basis, int cell,
                                  Values values, const Primitive& mean, State* __restrict__ rhs) {
  constexpr int dim = Equation::dim;
  Vec<Lanes, dim> gradients[dim];
  State mean_fluxes[dim];
  State moments[modes_below(dim, max_modal_degree)][dim];
  for (int d = 0; d < dim; ++d) {
    gradients[d] = basis.gradients.get<Vec<Lanes, dim>>(cell, d);
    mean_fluxes[d] = equation.flux(mean, gradients[d]);
    for (int m = 0; m < modes_below(dim, basis.degree); ++m) moments[m][d] = State::filled(0);
  }

  const int first = basis.points - basis.weights.components;
  for (int index = first; index < basis.points; ++index) {
    Primitive point;
    equation.set_primitive(point, values.template stream<State>(cell, index));
    State fluxes[dim];
    CORRAL_UNROLL
    for (int d = 0; d < dim; ++d) fluxes[d] = equation.flux(point, gradients[d]) - mean_fluxes[d];
    basis.for_each_monomial<dim, max_modal_degree - 1>(cell, index, basis.degree - 1,
                                                       basis.weight(cell, index - first),
                                                       [&](int m, Lanes monomial) {
                                                         CORRAL_UNROLL
                                                         for (int d = 0; d < dim; ++d)
                                                           moments[m][d] += monomial * fluxes[d];
                                                       });
  }

  // The derivatives of x^i y^j are monomials of one degree less.
  rhs[0] = State::filled(0);
  for (int degree = 1; degree <= basis.degree; ++degree) {
    for (int j = 0; j <= (dim - 1) * degree; ++j) {
      const int lower = modes_below(dim, degree - 1) + j;
      State sum = State::filled(0);
      if (j < degree) sum += (degree - j) * moments[lower][0];
      if (j > 0) sum += j * moments[lower - 1][dim - 1];
      rhs[modes_below(dim, degree) + j] = sum;
    }
  }
}

/// Integrals over the faces of a cell, over its volume.
struct FaceRates {
  Lanes waves = 0;  ///< Of the wave speed.
  Lanes jumps = 0;  ///< Of that times the relative jump of the shock sensor, on inner faces.
};

/// Adds the face fluxes to `rhs`, and writes their integral over each side to `side_fluxes`.
template <class Equation, class Primitive, class State>
CORRAL_PHASE FaceRates add_surface_term(const Equation equation, const Basis& basis,
                                        const FacePoints& faces, const Limits& limits, int cell,
                                        Batched<double> values, const Primitive& mean,
                                        State* __restrict__ rhs, State* __restrict__ side_fluxes) {
  const Lanes inverse_volume = faces.inverse_volume(cell);
  Lanes jumps[2 * Equation::dim] = {};
  FaceRates rates;
  integrate_faces(
      equation, faces, values, cell, side_fluxes, [&](const FacePoint<Equation>& point) {
        const Lanes weight = inverse_volume * point.weight;
        const State excess = point.flux - equation.flux(mean, point.normal.vector);
        basis.for_each_monomial<Equation::dim>(
            cell, point.trace, basis.degree, weight,
            [&](int m, Lanes monomial) { rhs[m] -= monomial * excess; });

        const Lanes interior = equation.shock_sensor(point.interior.u, limits);
        const Lanes exterior = equation.shock_sensor(point.exterior.u, limits);
        const Lanes rate =
            weight * equation.wave_speed(point.interior, point.exterior, point.normal);
        rates.waves += rate;
        jumps[point.side] += rate * abs(exterior - interior) / (abs(exterior) + abs(interior));
      });

  for (int side = 0; side < faces.sides; ++side) {
    const long* offsets = faces.neighbours.offset(cell, side);
    const double first_exterior = 1.0 * padded(faces.cells) * values.components;
    const Lanes offset = from_lanes([&](int lane) { return static_cast<double>(offsets[lane]); });
    const int* cells = faces.neighbours.at(cell, side, neighbour_cell);
    const auto is_remote = from_lanes([&](int lane) { return cells[lane]; }) >= padded(faces.cells);
    rates.jumps += select(offset < first_exterior || is_remote, jumps[side], 0);
  }
  return rates;
}

}  // namespace corral::modal
