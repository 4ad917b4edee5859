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

/// The diffusivity mu / rho of a node that scaling has left all but empty would stop an explicit
/// run. So below this part of its cell's mean density, the cell's viscosity fades.
inline constexpr double empty_node_density = 0.02;

/// The factor on the viscosity of a cell. A face takes the lower of those of its two cells.
CORRAL_INLINE Lanes fading_of(Lanes least_density, Lanes mean_density) {
  const Lanes ratio = min(least_density / (empty_node_density * mean_density), 1);
  return ratio * ratio;
}

/// The derivative matrix D, folded about the middle of a line. With k' = p - k,
///
///   (D q)_i = sum over k of of_odd_ik (q_k - q_k') + of_even_ik (q_k + q_k'),
///
/// and (D q)_i' is the same with the second term subtracted.
struct FoldedDerivative {
  static constexpr int capacity = (Operators::capacity + 1) / 2;
  double of_odd[capacity][capacity];
  double of_even[capacity][capacity];
};

/// What does not change during a run.
struct ViscousTables {
  double gamma;
  double conduction;
  ViscosityLaw viscosity;
  int degree;
  const Operators* operators;  ///< On the device, like the next.
  const FoldedDerivative* derivative;
  Geometry geometry;
  Neighbours records;  ///< Points into `ViscousArrays::traces`.
  /// Work item i has the boundary faces that are listed from first_face(i) up to first_face(i + 1).
  Array<int> first_face = {};
  Array<int> faces = {};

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
    return read([&](Batched<double> array)
                    CORRAL_FUSED { return array.get<Vec<Lanes, N>>(cell, index); });
  }

  template <int N>
  CORRAL_INLINE void prefetch_next(int cell, int index) const {
    values.prefetch_next<N>(cell, index);
    if constexpr (is_dual) slopes.prefetch_next<N>(cell, index);
  }

  /// Calls to(array, Vec of packs).
  template <int N, class Write>
  CORRAL_INLINE void write(const Vec<Real, N>& v, const Write& to) const {
    if constexpr (is_dual) {
      to(values, Vec<Lanes, N>::from([&](int i) CORRAL_FUSED { return v[i].value; }));
      to(slopes, slopes_of(v));
    } else {
      to(values, v);
    }
  }
};

/// Reads such an array beyond a side.
template <class Real>
class Beyond {
 public:
  CORRAL_INLINE Beyond(const Neighbours& neighbours, const NumberArray<Real>& array, int cell,
                       int side, long shift = 0)
      : values_(neighbours, array.values.data + shift, cell, side),
        slopes_(neighbours, (array.is_dual ? array.slopes : array.values).data + shift, cell,
                side) {}

  template <int N>
  CORRAL_INLINE Vec<Real, N> at(SidePoint point) const {
    if constexpr (NumberArray<Real>::is_dual) {
      return dual_of(values_.at<Vec<Lanes, N>>(point), slopes_.at<Vec<Lanes, N>>(point));
    } else {
      return values_.at<Vec<Lanes, N>>(point);
    }
  }

 private:
  NeighbourTraces values_;
  NeighbourTraces slopes_;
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
  Batched<double> fadings;        ///< Of each cell. The records do not include it.

  CORRAL_INLINE Lanes fading(int cell) const { return fadings.get<Vec<Lanes, 1>>(cell, 0)[0]; }

  CORRAL_INLINE Lanes fading(const ViscousTables& tables, int cell, int side) const {
    return min(tables.records.beyond(fadings, cell, side), fading(cell));
  }

  CORRAL_INLINE Real viscosity(const ViscosityLaw& law, int cell, int node) const {
    return law.is_constant() ? Real(law.constant) : viscosities.template get<1>(cell, node)[0];
  }

  template <int Dim>
  CORRAL_INLINE Vec<Real, Dim + 2> second_record(const ViscousTables& tables, int cell, int side,
                                                 SidePoint point) const {
    const long shift = 1L * (traces.values.components / 2) * batch_width;
    return Beyond<Real>(tables.records, traces, cell, side, shift).template at<Dim + 2>(point);
  }
};

/// All but the first entry.
template <class Real, int N>
CORRAL_INLINE Vec<Real, N - 1> rest_of(const Vec<Real, N>& record) {
  return Vec<Real, N - 1>::from([&](int i) CORRAL_FUSED { return record[1 + i]; });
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
