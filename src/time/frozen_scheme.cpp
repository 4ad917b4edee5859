#include "src/time/frozen_scheme.hpp"

namespace corral {

FrozenScheme::FrozenScheme(SpaceScheme& scheme, const CellGraph& graph, const Limits& limits,
                           Complete complete)
    : scheme_(scheme), limits_(limits), complete_(std::move(complete)), work_(scheme.make_work()) {
  const Batched<double> values = work_.values.view();
  if (scheme.has_exact_derivative())
    tangent_ = {"corral::implicit::tangent", values.cells, values.components};
  asked_.blending = {"corral::implicit::asked", graph.rows_with_ghosts(), 1};
  if (work_.levels.view().data != nullptr)
    asked_.levels = {"corral::implicit::asked", graph.rows_with_ghosts(), 1};
}

Evaluation FrozenScheme::request(const Iterate& at, int node, Batched<double> rhs,
                                 Batched<double> side_fluxes) const {
  Evaluation own{at, view_of(work_), rhs, side_fluxes, node};
  complete_(own);
  return own;
}

RightHandSide FrozenScheme::right_hand_side() const {
  RightHandSide function{
      scheme_.unknowns(),
      [this](const Iterate& at, int node, Batched<double> rhs, Batched<double> side_fluxes) {
        evaluate(at, node, rhs, side_fluxes);
      },
      [this](int node, const Jacobian& jacobian, Batched<double> scratch) {
        scheme_.linearise(request(jacobian.at, node, scratch, {}), limits_, jacobian);
      },
      {},
      work_.blending.view(),
      work_.levels.view()};
  if (!scheme_.has_exact_derivative()) return function;
  function.differentiate = [this](const Iterate& at, int node, Batched<double> result) {
    scheme_.differentiate(request(at, node, result, {}), tangent_.view());
  };
  return function;
}

void FrozenScheme::evaluate(const Iterate& at, int node, Batched<double> rhs,
                            Batched<double> side_fluxes) const {
  scheme_.evaluate(request(at, node, rhs, side_fluxes), limits_);
}

void FrozenScheme::evaluate(const Field& field, const Field& rhs) const {
  Evaluation own = request({}, 0, rhs.values.view(), rhs.integrated_flux.view());
  own.work = view_of(field);
  own.work.blending = work_.blending.view();
  own.work.levels = work_.levels.view();
  scheme_.evaluate(own, limits_);
}

const Field& FrozenScheme::asked_by(const Field& state, bool is_steady) const {
  scheme_.indicate(state, limits_, is_steady, view_of(asked_));
  return asked_;
}

}  // namespace corral
