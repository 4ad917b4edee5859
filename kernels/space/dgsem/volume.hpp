#pragma once
// The volume term: flux differencing, and its first-order counterpart on subcells.
// Both add to `residual`, which is -J du/dt.

#include "kernels/physics/fluxes.hpp"
#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

/// Adds weight * sum_k 2 D_ik F(u_i, u_k, (n_i + n_k) / 2) along every line. F is symmetric, so
/// each pair is evaluated once.
template <class Shape, bool Curved, class Flux, class Equation, class Point, class State,
          class Ahead>
CORRAL_PHASE void difference_fluxes(const Equation equation, const Operators& operators,
                                    const Metrics<Shape::dim> metrics, const Lanes weight,
                                    const Point* __restrict__ points, State* __restrict__ residual,
                                    Ahead ahead) {
  using Direction = Normal<Lanes, Shape::dim>;
  constexpr int n = Shape::line_nodes;
  Prefetcher<1, Shape::nodes * metric_size(Shape::dim) * batch_width, Shape::pairs> next_metrics{
      {metrics.first + Shape::nodes * metrics.node_stride}};
  for (int direction = 0; direction < Shape::dim; ++direction) {
    const int stride = Shape::stride(direction);
    const auto affine = Direction::unmeasured(weight * metrics.normal(0, direction));
    for (int line = 0; line < Shape::lines; ++line) {
      const int start = Shape::line_start(direction, line);
      State sums[n];
      CORRAL_UNROLL
      for (int i = 0; i < n; ++i) sums[i] = residual[start + i * stride];
      CORRAL_UNROLL
      for (int i = 0; i < n - 1; ++i) {
        CORRAL_UNROLL
        for (int k = i + 1; k < n; ++k) {
          const int a = start + i * stride;
          const int b = start + k * stride;
          Direction normal = affine;
          if constexpr (Curved) {
            next_metrics.next_slice();
            normal.vector =
                0.5 * weight * (metrics.normal(a, direction) + metrics.normal(b, direction));
          }
          ahead.next_slice();
          const State flux = Flux{}(equation, points[a], points[b], normal);
          sums[i] += operators.split[i][k] * flux;
          sums[k] += operators.split[k][i] * flux;
        }
      }
      CORRAL_UNROLL
      for (int i = 0; i < n; ++i) residual[start + i * stride] = sums[i];
    }
  }
}

/// `ahead` is a Prefetcher with a slice for each pair.
template <class Shape, class Equation, class Point, class State, class Ahead>
CORRAL_INLINE void add_flux_differences(const Equation& equation, const Operators& operators,
                                        FluxKind kind, Metrics<Shape::dim> metrics, Lanes weight,
                                        Point (&points)[Shape::nodes], State* residual,
                                        const Ahead& ahead) {
  // The curved kernel serves affine cells too, so only the default flux has an affine one.
  if (kind == FluxKind::central) {
    difference_fluxes<Shape, true, CentralFlux>(equation, operators, metrics, weight, points,
                                                residual, ahead);
    return;
  }
  const auto run = [&](auto flux) {
    using Flux = decltype(flux);
    if (metrics.is_curved()) {
      difference_fluxes<Shape, true, Flux>(equation, operators, metrics, weight, points, residual,
                                           ahead);
    } else {
      difference_fluxes<Shape, false, Flux>(equation, operators, metrics, weight, points, residual,
                                            ahead);
    }
  };
  if constexpr (Equation::has_logarithmic_means) {
    if (!equation.are_close(points)) {
      for (Point& point : points) equation.add_logarithms(point);
      run(EntropyConservativeFlux<false>{});
      return;
    }
  }
  run(EntropyConservativeFlux<true>{});
}

/// Adds weight times first-order finite volumes on the Lobatto subcells. The normals between
/// subcells, n_0 + sum over l <= i of w_l (D n)_l, preserve a free stream (Hennemann et al., 2021).
template <class Shape, class Flux, class Equation, class Point, class State>
CORRAL_PHASE void add_subcell_fluxes(const Equation equation, const Operators& operators,
                                     const Flux flux_between, const Metrics<Shape::dim> metrics,
                                     const Lanes weight, const Point* __restrict__ points,
                                     State* __restrict__ residual) {
  using Direction = Normal<Lanes, Shape::dim>;
  for (int direction = 0; direction < Shape::dim; ++direction) {
    const int stride = Shape::stride(direction);
    Direction normal = Direction::along(metrics.normal(0, direction));
    for (int line = 0; line < Shape::lines; ++line) {
      const int start = Shape::line_start(direction, line);
      normal.vector = metrics.normal(start, direction);
      for (int i = 0; i < Shape::degree; ++i) {
        const int a = start + i * stride;
        if (metrics.is_curved()) {
          for (int k = 0; k < Shape::line_nodes; ++k) {
            normal.vector +=
                0.5 * operators.weights[i] * operators.split[i][k] *
                (metrics.normal(start + k * stride, direction) - metrics.normal(a, direction));
          }
          normal.length = norm(normal.vector);
        }
        const State flux = flux_between(equation, points[a], points[a + stride], normal);
        residual[a] += weight * operators.inverse_weights[i] * flux;
        residual[a + stride] -= weight * operators.inverse_weights[i + 1] * flux;
      }
    }
  }
}

}  // namespace corral::dgsem
