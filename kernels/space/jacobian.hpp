#pragma once
// The derivatives of f = du/dt that a scheme gives to a preconditioner. In each cell,
//
//   f = volume term - M^-1 T^t (flux out of each point of its faces),
//
// where M is the diagonal mass matrix, and T gives the traces. What leaves one cell enters the
// next, so the derivative of each flux by the cell's own trace also couples it to its neighbour.
// They are difference quotients, whose 8 digits are more than a preconditioner needs.

#include "kernels/space/boundary.hpp"
#include "kernels/space/iterate.hpp"

namespace corral {

/// A difference quotient moves an unknown by this fraction of its scale. It is near the square root
/// of epsilon, which balances truncation and round-off.
inline constexpr double difference_step = 1e-7;

/// A square matrix for each cell, by columns, in single or double precision.
struct CellBlocks {
  void* data = nullptr;
  bool is_single = true;
  int size = 0;    ///< The columns: the cell's unknowns, rounded up to a multiple of 4.
  int stride = 0;  ///< From one column to the next.

  /// One column lies unused between blocks, so that they fall into different cache sets.
  CORRAL_INLINE long entries() const { return (size + 1L) * stride; }

  template <class T>
  CORRAL_INLINE T* column(int cell, int index) const {
    return static_cast<T*>(data) + cell * entries() + static_cast<long>(index) * stride;
  }
};

/// The entries of a vector of packs, with those of each lane side by side. The compiler transposes
/// them in its registers where a lane has a power of 2.
template <class T, int N>
class ByLane {
 public:
  CORRAL_INLINE explicit ByLane(const Vec<Lanes, N>& vector) {
    double by_entry[N][lanes];
    CORRAL_UNROLL
    for (int i = 0; i < N; ++i) store(vector[i], by_entry[i]);
    for (int lane = 0; lane < lanes; ++lane) {
      CORRAL_UNROLL
      for (int i = 0; i < N; ++i) entries_[lane][i] = static_cast<T>(by_entry[i][lane]);
    }
  }

  CORRAL_INLINE const T* operator[](int lane) const { return entries_[lane]; }

 private:
  T entries_[lanes][N];
};

struct Jacobian {
  Iterate at;
  /// The matrix is inertia + weight (shift - step df/du). Each cell has its step, and then its
  /// shift.
  Batched<double> steps;
  double inertia = 1;
  double weight = 1;
  /// For each work item, a bit for each cell that is to be filled. The others keep what they have.
  Array<unsigned> stale_lanes;
  double stale_part = 1;  ///< Of all cells; for the roofline.
  /// -step d(volume term)/du, in units of the scales. Absent if a cell has one state.
  CellBlocks blocks;
  int states = 1;
  int traces = 0;
  Array<double> inverse_masses;  ///< [cell][state]
  Array<double> trace_modes;     ///< [cell][trace][mode]: T, for a modal scheme.
  /// [cell][trace][by variable][of variable]: of the flux out, times its quadrature weight.
  Array<double> faces;

  CORRAL_INLINE double diagonal(int cell) const { return inertia + weight * steps(cell, 1); }

  CORRAL_INLINE bool is_stale(int cell) const {
    return (stale_lanes(cell / lanes) >> (cell % lanes) & 1U) != 0;
  }

  /// Calls visit(lane) for the stale cells of the work item that starts at `cell`.
  template <class Visit>
  CORRAL_INLINE void for_each_stale(int cell, const Visit& visit) const {
    const unsigned bits = stale_lanes(cell / lanes);
    for (int lane = 0; lane < lanes; ++lane) {
      if ((bits >> lane & 1U) != 0) visit(lane);
    }
  }

  CORRAL_INLINE void clear_blocks(int cell) const {
    for_each_stale(cell, [&](int lane) {
      if (blocks.is_single) return clear(blocks.column<float>(cell + lane, 0));
      clear(blocks.column<double>(cell + lane, 0));
    });
  }

  /// The factors that turn changes of f over a `difference_step` into entries of a block.
  template <class State>
  CORRAL_INLINE State entry_factors(int cell) const {
    const Lanes step = -weight / difference_step * steps.get<Vec<Lanes, 1>>(cell, 0)[0];
    const State scales = at.scales.get<State>(cell, 0);
    return State::from([&](int i) { return step / scales[i]; });
  }

  /// Adds factors * change to the rows of one state, in one column of each block of a work item.
  template <int N>
  CORRAL_INLINE void add(int cell, int state, int column, const Vec<Lanes, N>& factors,
                         const Vec<Lanes, N>& change) const {
    const auto entries = Vec<Lanes, N>::from([&](int i) { return factors[i] * change[i]; });
    if (blocks.is_single) return add_to<float>(cell, state * N, column, entries);
    add_to<double>(cell, state * N, column, entries);
  }

  /// Writes one number for each stale cell of a work item, into an array with `width` for each.
  CORRAL_INLINE void scatter(const Array<double>& array, int cell, long width, long index,
                             Lanes value) const {
    double numbers[lanes];
    store(value, numbers);
    for_each_stale(cell, [&](int lane) { array((cell + lane) * width + index) = numbers[lane]; });
  }

  /// Differentiates flux_of(trace), in the cells of a work item or in one cell.
  template <class Real, int N, class Flux>
  CORRAL_INLINE void set_face(int cell, int trace, const Vec<Real, N>& u,
                              const Flux& flux_of) const {
    using State = Vec<Real, N>;
    const State differences = difference_step * at.scales.get<State>(cell, 0);
    State unmoved = u;
    CORRAL_ROLLED
    for (int by = N; by >= 0; --by) {
      const State flux =
          flux_of(State::from([&](int i) { return i == by ? u[i] + differences[i] : u[i]; }));
      if (by == N) {
        unmoved = flux;
        continue;
      }
      const State column = (1 / differences[by]) * (flux - unmoved);
      const State entries =
          State::from([&](int i) { return select(is_finite(column[i]), column[i], 0); });
      const auto write = [&](long of_cell, const auto& values) {
        double* first = &faces(((of_cell * traces + trace) * N + by) * N);
        CORRAL_UNROLL
        for (int i = 0; i < N; ++i) first[i] = values[i];
      };
      if constexpr (std::is_same_v<Real, double>) {
        write(cell, entries);
      } else {
        const ByLane<double, N> by_lane(entries);
        for_each_stale(cell, [&](int lane) { write(cell + lane, by_lane[lane]); });
      }
    }
  }

 private:
  template <class T>
  CORRAL_INLINE void clear(T* first) const {
    for (long i = 0; i < blocks.entries(); ++i) first[i] = 0;
  }

  template <class T, int N>
  CORRAL_INLINE void add_to(int cell, int row, int column, const Vec<Lanes, N>& entries) const {
    const ByLane<T, N> by_lane(entries);
    T* const start = blocks.column<T>(cell, column) + row;
    for_each_stale(cell, [&](int lane) {
      T* first = start + lane * blocks.entries();
      T sums[N];
      CORRAL_UNROLL
      for (int i = 0; i < N; ++i) sums[i] = first[i] + by_lane[lane][i];
      CORRAL_UNROLL
      for (int i = 0; i < N; ++i) first[i] = sums[i];
    });
  }
};

/// One copy of `face_flux_of_kind` for all its callers.
template <class Equation, class Real>
CORRAL_CALLED StateOf<Equation, Real> any_face_flux(const Equation& equation, FluxKind kind,
                                                    Real level,
                                                    const PrimitiveOf<Equation, Real>& a,
                                                    const PrimitiveOf<Equation, Real>& b,
                                                    const Vec<Real, Equation::dim>& unit) {
  return face_flux_of_kind(equation, kind, level, a, b, unit);
}

template <class Equation, int N>
CORRAL_CALLED Vec<Lanes, N> flux_between_states(const Equation& equation, FluxKind kind,
                                                Lanes level, const Vec<Lanes, N>& left,
                                                const Vec<Lanes, N>& right,
                                                const Vec<Lanes, Equation::dim>& unit) {
  PrimitiveOf<Equation, Lanes> a;
  PrimitiveOf<Equation, Lanes> b;
  equation.set_primitive(a, left);
  equation.set_primitive(b, right);
  return any_face_flux(equation, kind, level, a, b, unit);
}

/// A point of a boundary face, as a scheme holds it.
template <class Equation>
struct BoundaryTrace {
  Vec<double, Equation::dim> unit;
  double weight;  ///< Of the quadrature, with the size of the face.
  StateOf<Equation, double> trace;
  StateOf<Equation, double> inside;
};

/// On a boundary the exterior state moves with the trace. The state further inside is held, as the
/// flux would otherwise not damp the waves that enter. `Exterior` is the scheme's kernel for those
/// states.
template <class Equation, class Exterior>
struct BoundaryJacobianKernel {
  using State = StateOf<Equation, double>;

  Exterior exterior;
  FluxKind flux;
  Batched<double> levels;
  Jacobian jacobian;

  template <int N>
  CORRAL_INLINE static Vec<Lanes, N> spread(const Vec<double, N>& x) {
    return Vec<Lanes, N>::from([&](int i) { return x[i]; });
  }

  CORRAL_PHASE void operator()(int item) const {
    const Boundary& boundary = exterior.boundary;
    const int index = item / boundary.points;
    const int point = item % boundary.points;
    const BoundaryFace face = boundary.faces(index);
    if (!jacobian.is_stale(face.cell)) return;
    const BoundaryTrace<Equation> at = exterior.trace_at(face, point);
    const Lanes level = flux == FluxKind::hybrid ? levels(face.cell, 0) : 0;
    jacobian.set_face(face.cell, face.side * boundary.points + point, at.trace, [&](State u) {
      u = jacobian.at.floored<Equation>(face.cell, u);
      const State beyond = exterior_state(exterior.equation, boundary, index, point, u, at.unit,
                                          [&] { return at.inside; });
      const auto out = flux_between_states(exterior.equation, flux, level, spread(u),
                                           spread(beyond), spread(at.unit));
      return State::from([&](int i) { return at.weight * lane_min(out[i]); });
    });
  }
};

}  // namespace corral
