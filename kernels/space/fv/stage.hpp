#pragma once
// A stage of finite volumes, whose only unknown is the mean.

#include "kernels/space/combination.hpp"
#include "kernels/space/fv/reconstruction.hpp"
#include "kernels/space/zhang_shu.hpp"

namespace corral::fv {

/// What does not change during a run.
struct Scheme {
  FacePoints faces;
  Stencils stencils;
  Batched<double> traces;
  Batched<double> source;  ///< Its mean; null if there is none.
  Reports reports;
};

template <class Equation>
struct CellWriter {
  using State = StateOf<Equation, Lanes>;

  Equation equation;
  Scheme scheme;
  typename Equation::AdmissibleSet admissible;

  CORRAL_INLINE CellReport write(int cell, State mean, const FieldView& field) const {
    field.values.set(cell, 0, mean);
    field.means.set(cell, 0, mean);
    return zhang_shu_scale<Equation>(admissible, mean, Lanes(1) < Lanes(0),
                                     is_real(cell, scheme.faces.cells), {&mean, 1})
        .report;
  }
};

template <class Equation>
struct StageKernel : CellWriter<Equation> {
  using CellWriter<Equation>::scheme;
  using State = StateOf<Equation, Lanes>;

  StageArguments stage;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    const FacePoints& faces = scheme.faces;
    const Lanes inverse_volume = faces.inverse_volume(cell);
    State side_fluxes[2 * Equation::dim + 1];
    integrate_faces(this->equation, faces, scheme.traces, cell, side_fluxes, [](const auto&) {});
    side_fluxes[faces.sides] = State::filled(0);
    if (scheme.source.data != nullptr) {
      side_fluxes[faces.sides] = (-1 / inverse_volume) * scheme.source.template get<State>(cell, 0);
    }

    if (stage.is_residual_only) {
      State rhs = State::filled(0);
      for (int side = 0; side <= faces.sides; ++side) rhs -= inverse_volume * side_fluxes[side];
      return store_rhs<State>(stage, cell, {&rhs, 1}, span_of(side_fluxes, faces.sides + 1));
    }

    // The integrated flux defines the mean, so there are no values to sum.
    const State net_outflow =
        combine<State>(stage, cell, {nullptr, 0}, span_of(side_fluxes, faces.sides + 1), nullptr);
    const State mean =
        stage.start_means.template get<State>(cell, 0) - inverse_volume * net_outflow;
    const MeanCheck check(this->admissible, mean, false, is_real(cell, faces.cells));
    scheme.reports.add(item, check.add_to(this->write(cell, mean, stage.next)));
  }
};

/// Takes the means that the limiter left in the field; with no marks, the values that were written.
template <class Equation>
struct CorrectionKernel : CellWriter<Equation> {
  Correction correction;

  CORRAL_PHASE void operator()(int item) const {
    const int cell = item * lanes;
    if (!any(correction.is_marked(cell))) return;
    const FieldView& field = correction.field;
    const Batched<double> from = correction.has_marks() ? field.means : field.values;
    this->scheme.reports(item) =
        this->write(cell, from.get<StateOf<Equation, Lanes>>(cell, 0), field);
  }
};

}  // namespace corral::fv
