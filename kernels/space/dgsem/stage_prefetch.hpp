#pragma once
// What a stage on a CPU asks of the memory, and when. A core drops the requests of a long burst, so
// each phase of the stage has its share, which it spreads over its loop.

#include "kernels/portable/prefetch.hpp"
#include "kernels/space/combination.hpp"
#include "kernels/space/dgsem/scheme.hpp"

namespace corral::dgsem {

/// A batch is fetched again so many batches before its turn. Its neighbours in a row read it before
/// that, in 3D those of the row before too.
inline constexpr int own_prefetch_lead = 5;

template <int Variables, class Shape>
struct StagePrefetch {
  static constexpr int state = Variables * batch_width;
  static constexpr int half_block = Shape::nodes * state / 2;

  /// The small arrays with which this batch ends.
  Prefetcher<2, Shape::sides * state, Shape::nodes> at_nodes = {};
  /// The traces below the next batch in the last direction, which were last read long ago.
  Prefetcher<1, Shape::lines * state, Shape::nodes> behind = {};
  /// The two halves of the fields of a later batch.
  Prefetcher<4, half_block, Shape::pairs> in_volume = {};
  Prefetcher<4, half_block, Shape::sides* Shape::lines> on_faces = {};

  CORRAL_INLINE StagePrefetch(const Scheme& scheme, const StageArguments& stage, int cell)
      : next_(scheme.geometry.cell_of_next_batch(cell)),
        far_(scheme.geometry.cell_far_ahead(cell)) {
    // The input is first read as a neighbour, a whole row or plane of the mesh before its turn, by
    // when it may have left the cache. A stage also reads up to two more fields, and writes one.
    int found = 0;
    const auto add = [&](const double* block) {
      in_volume.blocks[found] = block;
      on_faces.blocks[found++] = block + half_block;
    };
    add(&stage.input.values(far_, 0));
    add(&stage.input.values(cell, 0) + 2L * half_block * own_prefetch_lead);
    if (!stage.next.values.outgrows_cache() || stage.is_residual_only)
      add(&stage.next.values(next_, 0));
    for (int t = 0; t < stage.next_sum.term_count && found < 4; ++t) {
      const Batched<double> term = stage.next_sum.terms[t].values;
      if (term.data != stage.input.values.data) add(&term(next_, 0));
    }
    const long below = scheme.geometry.neighbours.offset(next_, Shape::sides - 2)[lanes - 1];
    behind = {{stage.input.values.data + below / batch_width * batch_width}};
    if (stage.is_residual_only) return;
    at_nodes = {{&stage.input.integrated_flux(cell, 0), &stage.next.integrated_flux(cell, 0)}};
    prefetch<state>(&stage.next.means(cell, 0));
    prefetch<state>(&stage.start_means(cell, 0));
    prefetch<1>(&scheme.reports(cell / lanes));
  }

  /// What the next batch needs first.
  CORRAL_INLINE void fetch_tables(const Geometry& geometry, const FieldView& input) const {
    geometry.neighbours.prefetch_batch<Shape::sides>(next_, 1);
    prefetch<metric_size(Shape::dim) * batch_width>(geometry.metrics_of<Shape::dim>(next_).first);
    for (const Batched<double>* numbers : {&input.blending, &input.levels}) {
      if (numbers->data != nullptr) prefetch<batch_width>(numbers->data + far_);
    }
  }

 private:
  int next_;
  int far_;
};

}  // namespace corral::dgsem
