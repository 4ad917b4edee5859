#pragma once
// The volume term, by flux differencing.
// The `residual` is -J du/dt. On a line, node i is at primitives[i * step].

#include "kernels/physics/fluxes.hpp"
#include "kernels/portable/span.hpp"
#include "kernels/space/dgsem/element.hpp"
#include "kernels/space/dgsem/geometry.hpp"

namespace corral::dgsem {

/// Adds weight * sum_k 2 D_ik F(u_i, u_k, (n_i + n_k) / 2). F is symmetric, so each pair is
/// evaluated once, after a call of `before_pair`.
template <bool Curved, class Flux, class Equation, class Primitive, class State, int N, class Hook>
CORRAL_INLINE void difference_line(const Equation& equation, const Operators& operators,
                                   const Metrics<Equation::dim>& metrics, Lanes weight, Line line,
                                   const Primitive* primitives, int step, State (&residual)[N],
                                   const Hook& before_pair) {
  auto normal =
      Normal<Lanes, Equation::dim>::unmeasured(weight * metrics.normal(0, line.direction));
  CORRAL_UNROLL
  for (int i = 0; i < N - 1; ++i) {
    CORRAL_UNROLL
    for (int k = i + 1; k < N; ++k) {
      if constexpr (Curved) {
        normal.vector = 0.5 * weight *
                        (metrics.normal(line.node(i), line.direction) +
                         metrics.normal(line.node(k), line.direction));
      }
      before_pair();
      const State flux = Flux{}(equation, primitives[i * step], primitives[k * step], normal);
      residual[i] += operators.split[i][k] * flux;
      residual[k] += operators.split[k][i] * flux;
    }
  }
}

/// Calls work(flux, is_curved), both as types, and first gives the points their logarithms if the
/// flux needs them. The curved form serves affine cells too, so only the usual fluxes have both.
template <class Equation, class Primitive, int N, class Work>
CORRAL_INLINE void with_volume_flux(const Equation& equation, FluxKind kind, bool is_curved,
                                    Primitive (&primitives)[N], const Work& work) {
  if (kind == FluxKind::central) return work(CentralFlux{}, std::true_type{});
  const auto run = [&](auto flux) {
    is_curved ? work(flux, std::true_type{}) : work(flux, std::false_type{});
  };
  if constexpr (Equation::is_gas) {
    if (kind == FluxKind::shima) return run(ShimaFlux{});
    if (kind == FluxKind::singh) return run(SinghFlux{});
  }
  if constexpr (Equation::has_logarithmic_means) {
    if (!equation.are_close(span_of(primitives))) {
      for (int i = 0; i < N; ++i) equation.add_logarithms(primitives[i]);
      if (kind == FluxKind::ranocha) return work(RanochaFlux<false>{}, std::true_type{});
      return run(EntropyConservativeFlux<false>{});
    }
    if (kind == FluxKind::ranocha) return work(RanochaFlux<true>{}, std::true_type{});
  }
  run(EntropyConservativeFlux<true>{});
}

/// Calls work(flux) with the volume flux of that kind. Unless `takes_series`, it is in the form
/// that needs logarithms.
template <class Equation, class Work>
CORRAL_INLINE void with_general_volume_flux(FluxKind kind, [[maybe_unused]] bool takes_series,
                                            const Work& work) {
  if (kind == FluxKind::central) return work(CentralFlux{});
  if constexpr (Equation::has_logarithmic_means && !CORRAL_GPU) {
    if (takes_series) return work(EntropyConservativeFlux<true>{});
  }
  if constexpr (Equation::is_gas) {
    if (kind == FluxKind::shima) return work(ShimaFlux{});
    if (kind == FluxKind::singh) return work(SinghFlux{});
    if (kind == FluxKind::ranocha) return work(RanochaFlux<false>{});
  }
  work(EntropyConservativeFlux<false>{});
}

/// Gives a point its logarithms, if the volume flux of that kind has logarithmic means.
template <class Equation, class Primitive>
CORRAL_INLINE void add_needed_logarithms([[maybe_unused]] const Equation& equation,
                                         [[maybe_unused]] FluxKind kind,
                                         [[maybe_unused]] Primitive& w) {
  if constexpr (Equation::has_logarithmic_means) {
    if (kind == FluxKind::entropy_conservative || kind == FluxKind::ranocha)
      equation.add_logarithms(w);
  }
}

/// Returns whether the volume flux takes the series on a line, and otherwise gives its points their
/// logarithms. The threads of a GPU would diverge on that choice.
template <class Equation, class Primitive>
CORRAL_INLINE bool prepare_volume_flux(const Equation& equation, FluxKind kind,
                                       Span<Primitive> points) {
  if constexpr (Equation::has_logarithmic_means && !CORRAL_GPU) {
    if (kind == FluxKind::entropy_conservative && equation.are_close(points)) return true;
  }
  for (Primitive& w : points) add_needed_logarithms(equation, kind, w);
  return false;
}

/// Sets the residual from all lines of a cell. `ahead` is a Prefetcher with a slice for each pair.
template <class Shape, bool Curved, class Flux, class Equation, class Primitive, class State,
          class Ahead>
CORRAL_PHASE void difference_fluxes(const Equation equation, const Operators& operators,
                                    const Metrics<Shape::dim> metrics, const Lanes weight,
                                    const Primitive* __restrict__ primitives,
                                    State* __restrict__ residual, Ahead ahead) {
  constexpr int n = Shape::line_nodes;
  Prefetcher<1, Shape::nodes * metric_size(Shape::dim) * batch_width, Shape::pairs> next_metrics{
      {metrics.first + Shape::nodes * metrics.node_stride}};
  for (int direction = 0; direction < Shape::dim; ++direction) {
    for (int number = 0; number < Shape::lines; ++number) {
      const Line line = Shape::line(direction, number);
      State sums[n];
      CORRAL_UNROLL
      for (int i = 0; i < n; ++i) sums[i] = State::filled(-0.0);  // Adding to -0 costs nothing.
      difference_line<Curved, Flux>(equation, operators, metrics, weight, line,
                                    primitives + line.start, line.stride, sums, [&] {
                                      if (Curved) next_metrics.next_slice();
                                      ahead.next_slice();
                                    });
      if (direction > 0) {
        CORRAL_UNROLL
        for (int i = 0; i < n; ++i) sums[i] += residual[line.node(i)];
      }
      CORRAL_UNROLL
      for (int i = 0; i < n; ++i) residual[line.node(i)] = sums[i];
    }
  }
}

}  // namespace corral::dgsem
