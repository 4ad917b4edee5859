#pragma once
// The equation of an implicit stage, for its nodes i in time, and its Jacobian:
//
//   x_i - base - step sum_j W_ij f(x_j) = 0,   I + W (shift - step df/du).
//
// Each cell has its own step, and its own shift, which is the term of pseudo-time. A steady state
// has neither x_i - base nor I.

#include "kernels/implicit/arrays.hpp"
#include "kernels/implicit/pseudo_step.hpp"
#include "kernels/space/jacobian.hpp"

namespace corral::implicit {

/// The unknowns of all nodes in time, one node after another.
struct NodeArrays {
  Batched<double> first;

  CORRAL_INLINE Batched<double> operator[](int node) const {
    return {first.data + std::size_t{1} * node * first.cells * first.components, first.components,
            first.cells};
  }
};

template <int Capacity>
struct NodeMatrix {
  int size;
  double entries[Capacity][Capacity];
};

/// The residual, in units of each cell's scales. If `moved` holds the derivative of f along v, or
/// with a `step_unit` f after a difference step along v, it gives the Jacobian times v instead. The
/// result may overwrite `moved`. It is zero in the cells that only fill a batch, so that norms do
/// not depend on how a mesh is divided.
template <int Capacity>
struct EquationKernel {
  int cells;
  NodeMatrix<Capacity> weights;
  Batched<double> scales;
  Batched<double> steps;  ///< The step, then the shift.
  NodeArrays rhs;
  NodeArrays result;
  NodeArrays unknowns;  ///< x, or v.
  Batched<double> base = {};
  NodeArrays moved = {};
  const double* step_unit = nullptr;  ///< On the device: a factor on the step.

  CORRAL_PHASE void operator()(int item) const {
    weights.size == 1 ? run(item * lanes, 1) : run(item * lanes, weights.size);
  }

  CORRAL_INLINE void run(int cell, int nodes) const {
    const bool is_product = moved.first.data != nullptr;
    const int variables = scales.components;
    const MaskOf<Lanes> is_real = lane_numbers() < cells - cell;
    const Lanes own_step = entry(steps, cell, 0);
    const Lanes shift = entry(steps, cell, 1);
    for (int variable = 0; variable < variables; ++variable) {
      const Lanes unit = 1 / ((step_unit != nullptr ? difference_step * *step_unit : 1) *
                              entry(scales, cell, variable));
      for (int c = variable; c < result.first.components; c += variables) {
        Lanes changes[Capacity];
        for (int j = 0; j < nodes; ++j) {
          changes[j] = entry(is_product ? moved[j] : rhs[j], cell, c);
          if (step_unit != nullptr) changes[j] -= entry(rhs[j], cell, c);
          changes[j] *= -own_step * unit;
          if (is_product) changes[j] += shift * entry(unknowns[j], cell, c);
        }
        for (int i = 0; i < nodes; ++i) {
          Lanes value = 0;
          if (base.data != nullptr) value = entry(unknowns[i], cell, c);
          if (base.data != nullptr && !is_product) value = unit * (value - entry(base, cell, c));
          for (int j = 0; j < nodes; ++j) value += weights.entries[i][j] * changes[j];
          set_entry(result[i], cell, c, select(is_real, value, 0));
        }
      }
    }
  }
};

inline void set_steps(double step, double shift, Batched<double> steps) {
  launch(
      "corral::implicit::set_steps", steps.cells, KOKKOS_LAMBDA(int cell) {
        steps.set(cell, 0, Vec<double, 2>{{step, shift}});
      });
}

/// The shift of a cell is one over its step in pseudo-time, and 0 if it has none.
struct ShiftLimits {
  double everywhere;  ///< The least in any cell,
  double where_cut;   ///< and in one whose update was cut.
  double largest;
};

inline void change_shifts(PseudoStepChange change, ShiftLimits limits, Batched<double> parts,
                          Batched<double> steps) {
  launch(
      "corral::newton::shifts", steps.cells, KOKKOS_LAMBDA(int cell) {
        const double part = parts(cell, 0);
        steps(cell, 1) = clamp(steps(cell, 1) / change.after(part),
                               part < 1 ? limits.where_cut : limits.everywhere, limits.largest);
      });
}

inline void divide_by_scales(int cells, Batched<double> from, Batched<double> scales,
                             Batched<double> to) {
  launch(
      "corral::implicit::divide_by_scales", cells, KOKKOS_LAMBDA(int cell) {
        for (int c = 0; c < to.components; ++c)
          to(cell, c) = from(cell, c) / scales(cell, c % scales.components);
      });
}

/// One over the largest absolute entry of a vector: the step along it that moves none by over 1.
struct UnitStep {
  double value = 1 / tiny;
  CORRAL_INLINE void join(const UnitStep& other) { value = min(other.value, value); }
};

CORRAL_INLINE Lanes largest_in(NodeArrays vector, int nodes, int cell) {
  Lanes largest = 0;
  for (int node = 0; node < nodes; ++node) {
    const Batched<double> values = vector[node];
    for (int c = 0; c < values.components; ++c) largest = max(abs(entry(values, cell, c)), largest);
  }
  return largest;
}

/// The UnitStep of each work item.
struct UnitStepKernel {
  int nodes;
  NodeArrays vector;

  CORRAL_PHASE UnitStep operator()(int item) const {
    return {1 / max(lane_max(largest_in(vector, nodes, item * lanes)), tiny)};
  }
};

struct Least {
  double value = 1;
  CORRAL_INLINE void join(const Least& other) { value = min(other.value, value); }
};

/// Takes the parts of one node's update into those of all nodes.
struct LeastPartKernel {
  Batched<double> of_node;
  Batched<double> of_all;
  bool is_first;

  CORRAL_INLINE Least operator()(int cell) const {
    of_all(cell, 0) = min(of_node(cell, 0), is_first ? 1 : of_all(cell, 0));
    return {of_all(cell, 0)};
  }
};

}  // namespace corral::implicit
