#pragma once
// The orthonormal basis of modal DG, in physical space. Mode 0 is the constant 1.
//
// A table of its values would be several times the size of the field. Instead a cell stores its
// points in local coordinates, and the triangular matrix from the monomials of those to the basis.

#include "kernels/physics/choices.hpp"
#include "kernels/portable/batched.hpp"

namespace corral::modal {

template <int Dim>
inline constexpr int max_modes = modes_below(Dim, max_modal_degree + 1);

/// Of the faces and the interior together.
template <int Dim>
inline constexpr int max_points = Dim == 1 ? max_modal_degree + 3
                                           : (max_modal_degree + 1) * (max_modal_degree + 5);

/// A cell's points are its traces, then those of the interior.
struct Basis {
  int degree = 0;
  int modes = 0;
  int points = 0;
  Batched<double> gradients;    ///< Of each local coordinate, which is linear in x and y.
  Batched<double> coordinates;  ///< Per point.
  Batched<double> weights;      ///< Per interior point; they sum to 1.
  Batched<double> factors;      ///< The triangular matrix, row by row.

  CORRAL_INLINE Lanes weight(int cell, int interior_point) const {
    return weights.stream<Vec<Lanes, 1>>(cell, interior_point)[0];
  }

  CORRAL_INLINE Lanes factor(int cell, int mode, int monomial) const {
    return factors.stream<Vec<Lanes, 1>>(cell, mode * (mode + 1) / 2 + monomial)[0];
  }

  /// Calls visit(m, scale * monomial m) for all of degree up to `highest` <= Cap, in the order 1,
  /// x, y, x^2, x y and so on.
  template <int Dim, int Cap = max_modal_degree, class Visit>
  CORRAL_INLINE void for_each_monomial(int cell, int point, int highest, Lanes scale,
                                       const Visit& visit) const {
    const auto at = coordinates.stream<Vec<Lanes, Dim>>(cell, point);
    Lanes level[Dim == 1 ? 1 : Cap + 1];
    level[0] = scale;
    visit(0, scale);
    CORRAL_UNROLL_SERIES
    for (int d = 1; d <= Cap; ++d) {
      if (d > highest) break;
      if constexpr (Dim == 2) level[d] = at[1] * level[d - 1];
      CORRAL_UNROLL_SERIES
      for (int j = 0; j <= (Dim - 1) * d; ++j) {
        if (j < d) level[j] *= at[0];
        visit(modes_below(Dim, d) + j, level[j]);
      }
    }
  }

  /// From integrals against the monomials to integrals against the basis, in place.
  template <class State>
  CORRAL_INLINE void to_modes(int cell, State* integrals) const {
    for (int mode = modes - 1; mode > 0; --mode) {
      State sum = State::filled(0);
      for (int m = 0; m <= mode; ++m) sum += factor(cell, mode, m) * integrals[m];
      integrals[mode] = sum;
    }
  }
};

/// The values of a polynomial at all points of its cell. A constant keeps its bits.
/// Meanwhile the next batch of their destination is brought into the cache.
template <int Dim, class State>
CORRAL_PHASE void evaluate(const Basis& basis, int cell, const State* __restrict__ modes,
                           State* __restrict__ values, Batched<double> destination) {
  State coefficients[max_modes<Dim>];
  for (int m = 0; m < basis.modes; ++m) {
    State sum = State::filled(0);
    for (int mode = m > 0 ? m : 1; mode < basis.modes; ++mode) {
      sum += basis.factor(cell, mode, m) * modes[mode];
    }
    coefficients[m] = sum;
  }
  for (int point = 0; point < basis.points; ++point) {
    State sum = State::filled(0);
    basis.for_each_monomial<Dim>(cell, point, basis.degree, 1,
                                 [&](int m, Lanes monomial) { sum += monomial * coefficients[m]; });
    values[point] = modes[0] + sum;
    destination.prefetch_next<State::size>(cell, point);
  }
}

/// Adds the means of the interior values, less `offset`, against each monomial.
template <int Dim, class State>
CORRAL_PHASE void add_moments(const Basis& basis, int cell, Batched<double> values,
                              const State& offset, State* __restrict__ moments) {
  const int first = basis.points - basis.weights.components;
  for (int point = first; point < basis.points; ++point) {
    const State value = values.get<State>(cell, point) - offset;
    basis.for_each_monomial<Dim>(cell, point, basis.degree, basis.weight(cell, point - first),
                                 [&](int m, Lanes monomial) { moments[m] += monomial * value; });
  }
}

}  // namespace corral::modal
