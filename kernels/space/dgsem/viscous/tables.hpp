#pragma once
// What the kernels of the viscous terms read and write.

#include "kernels/physics/viscous_gas.hpp"
#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"
#include "kernels/space/viscosity.hpp"

namespace corral::dgsem {

/// The factor eta on the lifted jump at a face. The scheme is stable if that exceeds 1, and on
/// skewed cells up to the number of faces that meet in a node.
CORRAL_INLINE constexpr double penalty_factor(int dim) { return dim < 2 ? 2 : dim; }

/// What does not change during a run.
struct ViscousTables {
  double gamma;
  double conduction;
  ViscosityLaw viscosity;
  int degree;
  const Operators* operators;  ///< On the device.
  Geometry geometry;
  Neighbours records;  ///< Points into `ViscousArrays::traces`.

  template <int Dim>
  CORRAL_INLINE ViscousGas<Dim> gas() const {
    return {gamma, conduction};
  }
};

/// An array of numbers of a type. Dual numbers have their slopes in a second array.
template <class Real>
struct NumberArray {
  static constexpr bool is_dual = std::is_same_v<Real, Dual>;

  Batched<double> values;
  Batched<double> slopes = {};

  /// read(array) gives a Vec of packs.
  template <class Read>
  CORRAL_INLINE auto read(const Read& from) const {
    if constexpr (is_dual) {
      return dual_of(from(values), from(slopes));
    } else {
      return from(values);
    }
  }

  template <int N>
  CORRAL_INLINE Vec<Real, N> get(int cell, int index) const {
    return read([&](Batched<double> array) { return array.get<Vec<Lanes, N>>(cell, index); });
  }

  template <int N>
  CORRAL_INLINE Vec<Real, N> stream(int cell, int index) const {
    return read([&](Batched<double> array) { return array.stream<Vec<Lanes, N>>(cell, index); });
  }

  /// Calls to(array, Vec of packs).
  template <int N, class Write>
  CORRAL_INLINE void write(const Vec<Real, N>& v, const Write& to) const {
    if constexpr (is_dual) {
      to(values, Vec<Lanes, N>::from([&](int i) { return v[i].value; }));
      to(slopes, slopes_of(v));
    } else {
      to(values, v);
    }
  }
};

/// What a boundary holds fixed. Each level includes those before it.
enum Held { nothing_held, normal_velocity_held, velocity_held, temperature_held };

/// Each point of each side has a record in `traces`, which is as long as a state: mu / J, and then
/// the flux along the outward normal from the cell's own gradient.
///
/// Beyond a boundary, the record starts with a negative number and holds the face's final flux. A
/// second record lies half a cell further on, with a `Held` and then the face's (v, theta).
template <class Real>
struct ViscousArrays {
  NumberArray<Real> states;
  NumberArray<Real> traces;
  NumberArray<Real> viscosities;  ///< At each node; null if the viscosity is constant.

  CORRAL_INLINE Real viscosity(const ViscosityLaw& law, int cell, int node) const {
    return law.is_constant() ? Real(law.constant) : viscosities.template get<1>(cell, node)[0];
  }

  /// The first or the second record beyond a point.
  template <int Dim>
  CORRAL_INLINE Vec<Real, Dim + 2> record_beyond(const ViscousTables& tables, int cell, int side,
                                                 SidePoint point, int which = 0) const {
    return traces.read([&](Batched<double> array) {
      const long shift = 1L * which * (array.components / 2) * batch_width;
      return NeighbourTraces(tables.records, array.data + shift, cell, side)
          .at<Vec<Lanes, Dim + 2>>(point);
    });
  }
};

/// All but the first entry.
template <class Real, int N>
CORRAL_INLINE Vec<Real, N - 1> rest_of(const Vec<Real, N>& record) {
  return Vec<Real, N - 1>::from([&](int i) { return record[1 + i]; });
}

template <class Real, int N>
CORRAL_INLINE Vec<Real, N + 1> headed(typename Vec<Real, N>::Value first,
                                      const Vec<Real, N>& rest) {
  Vec<Real, N + 1> record;
  record[0] = first;
  CORRAL_UNROLL
  for (int i = 0; i < N; ++i) record[1 + i] = rest[i];
  return record;
}

}  // namespace corral::dgsem
