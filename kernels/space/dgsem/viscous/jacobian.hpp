#pragma once
// The viscous terms in the preconditioner, with mu held fixed. They are the diffusion along each
// line of a cell, and the penalty on the jump at each face. That form has the same energy as the
// scheme to within a factor that no mesh width changes, and couples cells only through their
// traces, as the inviscid flux does.

#include "kernels/space/dgsem/viscous/tables.hpp"
#include "kernels/space/jacobian.hpp"

namespace corral::dgsem {

/// Adds to the blocks and the faces that the inviscid kernels have written.
template <int Dim>
struct ViscousJacobianKernel {
  static constexpr int variables = Dim + 2;
  using Gas = ViscousGas<Dim>;
  using State = Vec<Lanes, variables>;
  using Diffused = Vec<Lanes, Dim + 1>;

  ViscousTables tables;
  ViscousArrays<Lanes> arrays;
  Jacobian jacobian;

  struct Node {
    Diffused q;
    Lanes inverse_density;
    Lanes weight;  ///< mu / J
    Vec<Lanes, Dim> normal;
  };

  CORRAL_PHASE void operator()(int item) const {
    if (jacobian.stale_lanes(item) == 0) return;
    const int cell = item * lanes;
    const Lattice<Dim> lattice{tables.degree};
    const auto metrics = tables.geometry.metrics_of<Dim>(cell);
    Node nodes[Operators::capacity];
    for (int direction = 0; direction < Dim; ++direction) {
      for (int number = 0; number < lattice.lines(); ++number) {
        const Line line = lattice.line(direction, number);
        for (int i = 0; i < lattice.line_nodes(); ++i) {
          const int node = line.node(i);
          const State u = arrays.states.get<variables>(cell, node);
          nodes[i] = {
              tables.gas<Dim>().diffused(u), 1 / u[0],
              metrics.inverse_jacobian(node) * arrays.viscosity(tables.viscosity, cell, node),
              metrics.normal(node, direction)};
        }
        add_line(cell, metrics, line, nodes);
        for (int end = 0; end < 2; ++end)
          add_face(cell, 2 * direction + end, number, nodes[end * tables.degree]);
      }
    }
  }

  /// w_i J du_i/dt = -sum over m of w_m D_mi G_m, with G_m = across(n_m, sum over k of D_mk q_k).
  CORRAL_INLINE void add_line(int cell, const Metrics<Dim>& metrics, Line line,
                              const Node* nodes) const {
    const Gas gas = tables.gas<Dim>();
    const Operators& operators = *tables.operators;
    const State steps = difference_step * jacobian.at.scales.get<State>(cell, 0);
    const State factors = arrays.fading(cell) * jacobian.entry_factors<State>(cell);
    Diffused fluxes[Operators::capacity];
    for (int k = 0; k <= tables.degree; ++k) {
      CORRAL_ROLLED
      for (int by = 0; by < variables; ++by) {
        const Diffused change =
            steps[by] * nodes[k].inverse_density * gas.derivative(nodes[k].q, by);
        for (int m = 0; m <= tables.degree; ++m) {
          fluxes[m] = 0.25 * operators.weights[m] * operators.split[m][k] * nodes[m].weight *
                      Gas::with_work(gas.across(nodes[m].normal, change), nodes[m].q);
        }
        for (int i = 0; i <= tables.degree; ++i) {
          Diffused sum = Diffused::filled(0);
          for (int m = 0; m <= tables.degree; ++m) sum -= operators.split[m][i] * fluxes[m];
          jacobian.add(
              cell, line.node(i), line.node(k) * variables + by,
              operators.inverse_weights[i] * metrics.inverse_jacobian(line.node(i)) * factors,
              headed(0, sum));
        }
      }
    }
  }

  CORRAL_INLINE void add_face(int cell, int side, int point, const Node& node) const {
    const Gas gas = tables.gas<Dim>();
    const Lattice<Dim> lattice{tables.degree};
    const SidePoint place = lattice.side_point(point);
    const Lanes other = Beyond<Lanes>(tables.records, arrays.traces, cell, side).at<1>(place)[0];
    const auto is_boundary = other < 0;
    Lanes held = temperature_held;
    Diffused worked_by = node.q;
    if (any(is_boundary)) {
      const State record = arrays.second_record<Dim>(tables, cell, side, place);
      held = select(is_boundary, record[0], held);
      worked_by = select(is_boundary, rest_of(record), worked_by);
    }
    // Between cells the jump is half of the change.
    const Lanes penalty = penalty_factor(Dim) * tables.operators->inverse_weights[0] *
                          lattice.line_weight(*tables.operators, point) * node.inverse_density *
                          arrays.fading(tables, cell, side) *
                          select(is_boundary, node.weight, 0.25 * (node.weight + other));
    const Lanes inverse_square = 1 / dot(node.normal, node.normal);
    CORRAL_ROLLED
    for (int by = 0; by < variables; ++by) {
      const Diffused change = gas.derivative(node.q, by);
      const Lanes normal = inverse_square * Gas::component(node.normal, change);
      const Diffused jump = Diffused::from([&](int i) {
        if (i == Dim) return select(held >= temperature_held, change[i], 0);
        return select(held >= velocity_held, change[i],
                      select(held >= normal_velocity_held, normal * node.normal[i % Dim], 0));
      });
      const Diffused flux = penalty * Gas::with_work(gas.across(node.normal, jump), worked_by);
      const long first = ((side * lattice.lines() + point) * variables + by) * variables + 1;
      for (int i = 0; i <= Dim; ++i) {
        jacobian.for_each_stale(cell, [&](int lane) {
          jacobian.faces(1L * (cell + lane) * jacobian.traces * variables * variables + first +
                         i) += lane_of(flux[i], lane);
        });
      }
    }
  }
};

}  // namespace corral::dgsem
