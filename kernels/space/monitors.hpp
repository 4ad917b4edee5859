#pragma once
// What monitors measure on the device: integrals, states at points, and the loads on boundaries.

#include "kernels/space/field.hpp"
#include "kernels/space/point_formulas.hpp"

namespace corral {

/// One sum for each result of a program.
struct Integrals {
  Vec<double, formula::max_results> sums = {};
  CORRAL_INLINE void join(const Integrals& other) { sums += other.sums; }
};

struct IntegralTask {
  formula::ProgramView program;
  PointTable table;
  double time = 0;
  PointStates states;
  Batched<double> gradients;   ///< Null unless the program reads any.
  Array<Integrals> integrals;  ///< One per work item.
};

template <class Equation>
struct IntegralKernel {
  Equation equation;
  IntegralTask task;

  CORRAL_PHASE void operator()(int item) const {
    using Sums = Vec<Lanes, formula::max_results>;
    const int cell = item * lanes;
    const PointFormulas<Equation> formulas{equation, task.program, task.table, task.time,
                                           task.gradients};
    Sums sums = Sums::filled(0);
    formulas.evaluate(cell, task.states, [&](int point, const auto& result) {
      sums += formulas.weight(cell, point) * Sums::from(result);
    });
    Integrals found;
    for (int lane = 0; lane < lanes && cell + lane < task.table.cells; ++lane) {
      CORRAL_UNROLL
      for (int i = 0; i < Sums::size; ++i) found.sums[i] += lane_of(sums[i], lane);
    }
    task.integrals(item) = found;
  }
};

/// States at given points, each a weighted sum of those at the solution points of its cell.
struct Interpolation {
  Array<int> cells;
  Array<int> first_term;  ///< Point i has the terms from first_term(i) up to first_term(i + 1).
  Array<int> points;      ///< Per term.
  Array<double> weights;  ///< Per term.
  PointStates states;
  Batched<double> means;

  /// Between its nodes a polynomial may leave the admissible set. The cell's mean then stands in.
  template <class Equation>
  CORRAL_INLINE StateOf<Equation, double> at(int index) const {
    using State = StateOf<Equation, double>;
    State u = State::filled(0);
    for (int term = first_term(index); term < first_term(index + 1); ++term)
      u += weights(term) * states.values.get<State>(cells(index), states.first + points(term));
    return is_physical<Equation>(u) ? u : means.get<State>(cells(index), 0);
  }
};

/// Writes the primitive variables at each point, `max_results` numbers apart.
template <class Equation>
struct InterpolationKernel {
  Equation equation;
  Interpolation interpolation;
  Array<double> results;

  CORRAL_INLINE void operator()(int index) const {
    const auto w = equation.to_primitive(interpolation.at<Equation>(index));
    for (int i = 0; i < Equation::variables; ++i) results(index * formula::max_results + i) = w[i];
  }
};

/// What leaves through a boundary in a unit of time, and the moment of the momentum among it.
struct Load {
  Vec<double, formula::max_results> flux = {};
  Vec<double, 3> moment = {};
  Vec<double, viscous_loads> viscous = {};  ///< Of the present state.

  CORRAL_INLINE void join(const Load& other) {
    flux += other.flux;
    moment += other.moment;
    viscous += other.viscous;
  }
};

struct LoadPoint {
  Vec<double, 3> arm;  ///< From the reference point.
  Vec<double, 3> normal;
  double weight;
};

struct LoadTask {
  Interpolation traces;  ///< The points of one face after another.
  int points = 1;        ///< Per face.
  Array<int> sides;      ///< Per face.
  Array<int> numbers;    ///< Of the faces, among those of the boundary.
  Array<LoadPoint> geometry;
  Batched<double> integrated_flux;
  double step = 0;  ///< Over which that flux was integrated; 0 before the first.
  /// [boundary face][point][load], on a unit of area; empty without viscosity.
  Array<double> viscous = {};
};

/// The load on one face. The scheme's time-integrated flux gives its force, which acts at the
/// face's centroid. How the force is spread within the face adds a couple, which the traces give.
template <class Equation>
struct LoadOnFaceKernel {
  using State = StateOf<Equation, double>;
  using Vector = Vec<double, 3>;

  Equation equation;
  LoadTask task;

  CORRAL_INLINE static Vector moment_of(const Vector& arm, const State& flux) {
    return vector_product(arm, Vector::from([&](int d) {
                            return d < Equation::dim && 1 + d < State::size ? flux[1 + d] : 0;
                          }));
  }

  CORRAL_INLINE Vec<double, viscous_loads> viscous_at(int face, int point) const {
    const long first = (1L * task.numbers(face) * task.points + point) * viscous_loads;
    return Vec<double, viscous_loads>::from([&](int i) { return task.viscous(first + i); });
  }

  CORRAL_INLINE Load operator()(int face) const {
    State of_traces = State::filled(0);
    Vector centroid = Vector::filled(0);
    double size = 0;
    Load load;
    for (int index = face * task.points; index < (face + 1) * task.points; ++index) {
      const LoadPoint& point = task.geometry(index);
      PrimitiveOf<Equation, double> w;
      equation.set_primitive(w, task.traces.template at<Equation>(index));
      State flux = equation.flux(w, point.weight * leading<Equation::dim>(point.normal));
      if constexpr (Equation::is_gas) {
        if (task.viscous.extent(0) > 0) {
          const auto viscous = point.weight * viscous_at(face, index % task.points);
          for (int d = 0; d < Equation::dim; ++d) flux[1 + d] += viscous[d];
          load.viscous += viscous;
        }
      }
      of_traces += flux;
      load.moment += moment_of(point.arm, flux);
      centroid += point.weight * point.arm;
      size += point.weight;
    }
    const int cell = task.traces.cells(face * task.points);
    const State flux = task.step > 0 ? (1 / task.step) * task.integrated_flux.template get<State>(
                                                             cell, task.sides(face))
                                     : of_traces;
    load.moment += moment_of((1 / size) * centroid, flux - of_traces);
    for (int i = 0; i < State::size; ++i) load.flux[i] = flux[i];
    return load;
  }
};

}  // namespace corral
