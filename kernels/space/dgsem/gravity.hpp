#pragma once
// Gravity g = -grad(phi) on a gas, well balanced after Chandrashekar and Zenk (2017).
//
// An isothermal atmosphere has p = p_0 e, where e = exp(-beta phi) and beta = rho / p. So
// g = grad(e) / (beta e), for any beta. With the volume term's own derivative in place of grad, the
// source rho (0, g, v . g) then cancels that atmosphere's pressure gradient at every node.

#include "kernels/physics/shock_level.hpp"
#include "kernels/portable/exponential.hpp"
#include "kernels/portable/span.hpp"
#include "kernels/space/dgsem/cell_loops.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

struct Gravity {
  bool is_present = false;
  double vector[max_dim] = {};
  double nodes[Operators::capacity] = {};  ///< Of the Lobatto rule.
  /// Per node of a curved cell: phi, less the middle of its range over the cell.
  Batched<double> potential;
};

/// A polynomial cannot follow e over more than a few scale heights, and its derivative then
/// distorts g. So the balance gives way to plain g as a cell goes from this height to the next.
inline constexpr double balanced_height = 3;
inline constexpr double unbalanced_height = 4;

/// For the same reason it holds only where the pressure falls across the cell about as the
/// atmosphere's does: in full within the first of these factors, and not at all beyond the second.
inline constexpr double near_hydrostatic = 1.5;
inline constexpr double far_from_hydrostatic = 3;

/// Subcells are not balanced. They stay out of a cell that departs from the atmosphere by less than
/// the first of these fractions of its own stratification, and are free beyond the second.
inline constexpr double calm_departure = 0.01;
inline constexpr double disturbed_departure = 0.05;

/// Gravity in the cells of one work item.
template <class Equation, class Shape, class Team>
class CellGravity {
 public:
  using State = StateOf<Equation, Lanes>;
  using Vector = Vec<Lanes, Shape::dim>;
  static constexpr int n = Shape::line_nodes;

  CORRAL_INLINE CellGravity(const Team& team, const Equation& equation, const Gravity& gravity,
                            const Metrics<Shape::dim>& metrics, int cell)
      : team_(team),
        equation_(equation),
        gravity_(gravity),
        metrics_(metrics),
        cell_(cell),
        g_(Vector::from([&](int d) { return gravity.vector[d]; })) {
    if (metrics.is_curved()) {
      for (int k = 0; k < team.count(); ++k)
        range_ = max(2 * gravity.potential.stream<Vec<Lanes, 1>>(cell, team.point(k))[0], range_);
      range_ = team.greatest(range_);
    } else {
      CORRAL_UNROLL
      for (int d = 0; d < Shape::dim; ++d) {
        slopes_[d] = negated(dot(g_, metrics.tangent(0, d)));
        range_ += 2 * abs(slopes_[d]);
      }
    }
  }

  /// Adds the source to du/dt, and returns what it takes out of the thread's nodes.
  CORRAL_INLINE State add_to(const Operators& operators, Batched<double> values,
                             State* __restrict__ rhs) const {
    const Atmosphere atmosphere = fit(values);
    State loss = State::filled(0);
    const auto add = [&](int k, const Vector& g) {
      const int node = team_.point(k);
      const State u = values.get<State>(cell_, node);
      const Lanes weight = Shape::node_weight(operators, node) * metrics_.jacobian(node);
      Lanes work = 0;
      CORRAL_UNROLL
      for (int d = 0; d < Shape::dim; ++d) {
        rhs[k][1 + d] += u[0] * g[d];
        loss[1 + d] -= weight * (u[0] * g[d]);
        work += u[1 + d] * g[d];
      }
      rhs[k][Shape::dim + 1] += work;
      loss[Shape::dim + 1] -= weight * work;
    };
    if (!team_.any(atmosphere.weight > 0)) {
      for (int k = 0; k < team_.count(); ++k) add(k, g_);
    } else if (!Team::is_alone || metrics_.is_curved()) {
      on_any_cell(operators, atmosphere, add);
    } else if constexpr (Team::is_alone) {
      on_affine_cell(operators, atmosphere, add);
    }
    return loss;
  }

  /// 0 where the values are an isothermal atmosphere at rest, and 1 where they clearly are not.
  CORRAL_INLINE Lanes disturbance(const State* values) const {
    Lanes beta = 0;
    for (int k = 0; k < team_.count(); ++k)
      beta += (1.0 / Shape::nodes) * values[k][0] / pressure(values[k]);
    beta = team_.sum(beta);
    Lanes least = largest_double;
    Lanes most = -largest_double;
    Lanes departure = 0;
    for (int k = 0; k < team_.count(); ++k) {
      const State& u = values[k];
      const Lanes p = pressure(u);
      const Lanes level = log(p) + beta * potential(team_.point(k));
      least = min(level, least);
      most = max(level, most);
      const Lanes motion = norm(Vector::from([&](int d) { return u[1 + d]; })) / sqrt(u[0] * p);
      departure = max(max(abs(u[0] / (beta * p) - 1), motion), departure);
    }
    const auto all = team_.greatest(Vec<Lanes, 3>{{negated(least), most, departure}});
    const Lanes height = min(beta * range_, 1);
    return 1 - ramp(max(all[1] + all[0], all[2]) / height, disturbed_departure, calm_departure);
  }

 private:
  struct Atmosphere {
    Lanes beta;
    Lanes weight;  ///< Of the balanced form; plain g has the rest.
  };

  CORRAL_INLINE Lanes pressure(const State& u) const {
    return (equation_.gamma - 1) * equation_.compression_sensor(u, {});
  }

  CORRAL_INLINE Lanes stored_potential(int node) const {
    return gravity_.potential.get<Vec<Lanes, 1>>(cell_, node)[0];
  }

  CORRAL_INLINE Lanes potential(int node) const {
    if (metrics_.is_curved()) return stored_potential(node);
    Lanes sum = gravity_.nodes[node % n] * slopes_[0];
    CORRAL_UNROLL
    for (int d = 1; d < Shape::dim; ++d) sum += gravity_.nodes[Shape::index(node, d)] * slopes_[d];
    return sum;
  }

  /// From the corners. Along a diagonal from a to b, the atmosphere has
  /// (p_a - p_b) / (p_a + p_b) = tanh(z), with z = beta (phi_b - phi_a) / 2.
  CORRAL_INLINE Atmosphere fit(Batched<double> values) const {
    Lanes densities = 0;
    Lanes pressures = 0;
    Lanes contrasts[Shape::diagonals];
    Lanes rises[Shape::diagonals];
    CORRAL_UNROLL
    for (int diagonal = 0; diagonal < Shape::diagonals; ++diagonal) {
      const int first = Shape::corner(diagonal);
      const int last = Shape::nodes - 1 - first;
      const State a = values.get<State>(cell_, first);
      const State b = values.get<State>(cell_, last);
      densities += a[0] + b[0];
      pressures += pressure(a) + pressure(b);
      contrasts[diagonal] = (pressure(a) - pressure(b)) / (pressure(a) + pressure(b));
      rises[diagonal] = potential(last) - potential(first);
    }
    const Lanes beta = densities / pressures;
    Lanes found = 0;
    Lanes expected = 0;
    CORRAL_UNROLL
    for (int diagonal = 0; diagonal < Shape::diagonals; ++diagonal) {
      // tanh(z) is about z / (1 + z^2 / 3).
      const Lanes z = 0.5 * beta * rises[diagonal];
      found += contrasts[diagonal] * (1 + (1.0 / 3) * z * z) * z;
      expected += z * z;
    }
    const Lanes ratio = found / expected;
    const Lanes weight = min(min(ramp(ratio, 1 / far_from_hydrostatic, 1 / near_hydrostatic),
                                 ramp(ratio, far_from_hydrostatic, near_hydrostatic)),
                             ramp(beta * range_, unbalanced_height, balanced_height));
    return {select(weight > 0, beta, 1 / max(range_, tiny)), weight};
  }

  /// Sets e - 1 from phi(k). Most cells are so far below a scale height that 7 terms will do.
  template <class Potential>
  CORRAL_INLINE void set_excess(Lanes beta, const Potential& phi, Span<Lanes> excess) const {
    constexpr double thin = 0.04;
    if (!CORRAL_ON_DEVICE && all(beta * range_ <= thin)) {
      CORRAL_UNROLL_ON_CPU
      for (int k = 0; k < excess.size; ++k) excess[k] = expm1_series<7>(-beta * phi(k));
      return;
    }
    CORRAL_UNROLL_ON_CPU
    for (int k = 0; k < excess.size; ++k) excess[k] = expm1_up_to_two(-beta * phi(k));
  }

  /// There e is a product of a function of each reference coordinate, which spares one thread most
  /// of the exponentials.
  template <class Add>
  CORRAL_INLINE void on_affine_cell(const Operators& operators, const Atmosphere& atmosphere,
                                    const Add& add) const {
    Lanes pulls[Shape::dim][n];  // The derivative of e along each direction, over J beta e.
    CORRAL_UNROLL
    for (int d = 0; d < Shape::dim; ++d) {
      const Lanes plain = -metrics_.inverse_jacobian(0) * slopes_[d];
      for (Lanes& pull : pulls[d]) pull = plain;
      if (!any(abs(slopes_[d]) > 0)) continue;
      Lanes excess[n];
      set_excess(
          atmosphere.beta, [&](int i) { return gravity_.nodes[i] * slopes_[d]; }, span_of(excess));
      const Lanes factor = 0.5 * atmosphere.weight * metrics_.inverse_jacobian(0) / atmosphere.beta;
      CORRAL_UNROLL_ON_CPU
      for (int i = 0; i < n; ++i) {
        Lanes sum = 0;
        CORRAL_UNROLL_ON_CPU
        for (int k = 0; k < n; ++k) sum += operators.split[i][k] * excess[k];
        // The nodes are symmetric, so 1 / e is e at the mirrored node.
        pulls[d][i] = (1 - atmosphere.weight) * plain + factor * (1 + excess[n - 1 - i]) * sum;
      }
    }
    for (int line = 0; line < Shape::lines; ++line) {
      Vector across = Vector::filled(0);
      CORRAL_UNROLL
      for (int d = 1; d < Shape::dim; ++d)
        across += pulls[d][Shape::index(line * n, d)] * metrics_.normal(0, d);
      CORRAL_UNROLL_ON_CPU
      for (int i = 0; i < n; ++i) add(line * n + i, across + pulls[0][i] * metrics_.normal(0, 0));
    }
  }

  /// J grad(e) at node i is the sum over its lines of D_ik (e_k - 1) (n_i + n_k) / 2, as the metric
  /// identities make that of a constant 0.
  template <class Add>
  CORRAL_INLINE void on_any_cell(const Operators& operators, const Atmosphere& atmosphere,
                                 const Add& add) const {
    Lanes excess[Team::held];
    set_excess(
        atmosphere.beta, [&](int k) { return potential(team_.point(k)); },
        span_of(excess, team_.count()));
    const auto all = team_.share(excess);
    const Lanes factor = 0.25 * atmosphere.weight / atmosphere.beta;
    for_each_node<Shape>(team_, [&](int line, int i, int k) CORRAL_FUSED {
      const int node = line * n + i;
      Vector sum = Vector::filled(0);
      CORRAL_UNROLL
      for (int d = 0; d < Shape::dim; ++d) {
        const int own = d == 0 ? i : Shape::index(line * n, d);
        Lanes derivative = 0;
        CORRAL_UNROLL_ON_CPU
        for (int j = 0; j < n; ++j) {
          const int other = node + (j - own) * Shape::stride(d);
          const Lanes term = operators.split[own][j] * all[other];
          derivative += term;
          sum += term * metrics_.normal(other, d);
        }
        sum += derivative * metrics_.normal(node, d);
      }
      add(k, (1 - atmosphere.weight) * g_ +
                 factor * metrics_.inverse_jacobian(node) / (1 + excess[k]) * sum);
    });
  }

  const Team& team_;
  const Equation& equation_;
  const Gravity& gravity_;
  Metrics<Shape::dim> metrics_;
  int cell_;
  Vector g_;
  Vector slopes_ = Vector::filled(0);  // Of phi along the reference directions, on affine cells.
  Lanes range_ = 0;                    // Of phi over the cell.
};

}  // namespace corral::dgsem
