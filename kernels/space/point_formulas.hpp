#pragma once
// Evaluates a program at the points of a pack of cells, with the state there as its input.

#include "kernels/formula/block.hpp"
#include "kernels/physics/fluxes.hpp"
#include "kernels/portable/batched.hpp"

namespace corral {

/// The points of each cell. An array that no formula needs is null.
struct PointTable {
  int cells = 0;
  int points = 0;
  Batched<double> positions;
  Batched<double> weights;  ///< They sum to the cell's volume.
  Batched<double> numbers;  ///< Of the cells, in the input.
};

/// The state at point k of a cell is state `first + k stride` of `values`.
struct PointStates {
  Batched<double> values;
  int first = 0;
  int stride = 1;
  /// Null, or the cell's mean, which stands in for a state at which the fluxes are not defined.
  Batched<double> spare = {};
  /// A scalar is held between these. If `values` is null, it is the lower one.
  double lower = -largest_double;
  double upper = largest_double;

  template <class Equation, class State>
  CORRAL_INLINE State at(int cell, int point) const {
    if (values.data == nullptr) return State::filled(lower);
    const State u = values.stream<State>(cell, first + point * stride);
    if constexpr (Equation::is_scalar) {
      if (spare.data == nullptr) return {{clamp(u[0], lower, upper)}};
      // As far to each side of the mean, so that a cell on a bound has no slope.
      const Lanes mean = clamp(spare.get<State>(cell, 0)[0], lower, upper);
      const Lanes room = min(mean - lower, upper - mean);
      return {{min(max(u[0], mean - room), mean + room)}};
    }
    if (spare.data == nullptr) return u;
    return select(Equation::is_defined(Equation::constrained(u)), u, spare.get<State>(cell, 0));
  }
};

template <class Equation>
struct PointFormulas {
  using State = StateOf<Equation, Lanes>;

  Equation equation;
  formula::ProgramView program;
  PointTable table;
  double time;
  Batched<double> gradients = {};  ///< [point][variable][axis], if the program reads any.

  /// The position of a point, and then its weight; 0 for what the program does not read.
  using Place = Vec<Lanes, Equation::dim + 1>;

  /// Evaluates `count` items. Item i is at place_of(i), and has the state state_of(i). Calls
  /// use(i, result) for each in turn, where result(j) is that of formula j.
  template <class PlaceOf, class StateAt, class Use>
  CORRAL_INLINE void evaluate(int cell, int count, const PlaceOf& place_of, const StateAt& state_of,
                              const Use& use) const {
    formula::Block block;
    for (int k = 0; k < formula::block_size; ++k) {
      block(formula::time_input, k) = time;
      if (program.inputs.has(formula::cell_input))
        block(formula::cell_input, k) = table.numbers.get<Vec<Lanes, 1>>(cell, 0)[0];
    }
    for (int first = 0; first < count; first += formula::block_size) {
      CORRAL_UNROLL
      for (int k = 0; k < formula::block_size; ++k) {
        const int item = first + k < count ? first + k : first;
        load_place(place_of(item), block, k);
        if (program.inputs.has_state()) load_state(state_of(item), block, k);
        if (gradients.data != nullptr) load_gradient(cell, item, block, k);
      }
      block.run(program);
      for (int k = 0; k < formula::block_size && first + k < count; ++k)
        use(first + k, [&](int i) { return block(program.results[i], k); });
    }
  }

  /// At all points of the table.
  template <class Use>
  CORRAL_INLINE void evaluate(int cell, const PointStates& states, const Use& use) const {
    evaluate(
        cell, table.points, [&](int point) { return place(cell, point); },
        [&](int point) { return states.at<Equation, State>(cell, point); }, use);
  }

  CORRAL_INLINE Lanes weight(int cell, int point) const {
    return table.weights.stream<Vec<Lanes, 1>>(cell, point)[0];
  }

  CORRAL_INLINE Place place(int cell, int point) const {
    using Point = Vec<Lanes, Equation::dim>;
    const Point position = program.inputs.has_position()
                               ? table.positions.stream<Point>(cell, point)
                               : Point::filled(0);
    const Lanes size = program.inputs.has(formula::weight_input) ? weight(cell, point) : 0;
    return Place::from([&](int i) { return i < Equation::dim ? position[i] : size; });
  }

  CORRAL_INLINE static void load_place(const Place& place, formula::Block& block, int k) {
    CORRAL_UNROLL
    for (int d = 0; d < Equation::dim; ++d) block(formula::x_input + d, k) = place[d];
    block(formula::weight_input, k) = place[Equation::dim];
  }

  CORRAL_INLINE void load_state(const State& u, formula::Block& block, int k) const {
    CORRAL_UNROLL
    for (int i = 0; i < State::size; ++i) block(formula::first_conserved_input + i, k) = u[i];
    if (!program.inputs.has(formula::first_primitive_input, formula::max_results)) return;
    const State w = primitive_of(u);
    CORRAL_UNROLL
    for (int i = 0; i < State::size; ++i) block(formula::first_primitive_input + i, k) = w[i];
  }

  CORRAL_INLINE void load_gradient(int cell, int point, formula::Block& block, int k) const {
    for (int i = 0; i < State::size; ++i) {
      const auto gradient =
          gradients.stream<Vec<Lanes, Equation::dim>>(cell, point * State::size + i);
      CORRAL_UNROLL
      for (int d = 0; d < Equation::dim; ++d)
        block(formula::first_gradient_input + max_dim * i + d, k) = gradient[d];
    }
  }

  /// Other systems convert only doubles.
  CORRAL_INLINE State primitive_of(const State& u) const {
    if constexpr (Equation::is_scalar) {
      return u;
    } else if constexpr (Equation::is_gas) {
      PrimitiveOf<Equation, Lanes> w;
      equation.set_primitive(w, u);
      return State::from([&](int i) {
        return i == 0 ? u[0] : i <= Equation::dim ? w.velocity[i - 1] : w.pressure;
      });
    } else {
      State w = u;
      for (int lane = 0; lane < lanes; ++lane) {
        const auto one = equation.to_primitive(
            StateOf<Equation, double>::from([&](int i) { return lane_of(u[i], lane); }));
        for (int i = 0; i < State::size; ++i) set_lane(w[i], lane, one[i]);
      }
      return w;
    }
  }
};

}  // namespace corral
