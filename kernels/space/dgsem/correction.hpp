#pragma once

#include "kernels/portable/point_teams.hpp"
#include "kernels/space/dgsem/cell_writer.hpp"

namespace corral::dgsem {

/// Shifts the marked cells onto the means stored in the field, then scales them into the admissible
/// set. With no marks, it takes the values as they are and only derives the rest of the field.
template <class Equation, class Shape>
struct CorrectionKernel : CellWriter<Equation, Shape> {
  using Base = CellWriter<Equation, Shape>;
  using State = typename Base::State;
  using Team = PointTeam<Shape::nodes, Base::joined_words * Shape::nodes>;

  Correction correction;

  CORRAL_PHASE void operator()(int item) const { run(OneThread<Shape::nodes>{}, item); }
  CORRAL_INLINE void operator()(const Team& team) const { run(team, team.item()); }

  template <class AnyTeam>
  CORRAL_INLINE void run(const AnyTeam& team, int item) const {
    const int cell = item * lanes;
    const FieldView& field = correction.field;
    const MaskOf<Lanes> is_marked = correction.is_marked(cell);
    if (!team.any(is_marked)) return;

    State values[AnyTeam::held];
    for (int k = 0; k < team.count(); ++k) values[k] = field.values.get<State>(cell, team.point(k));
    State mean = this->average(team, cell, values).mean;
    if (correction.has_marks()) {
      const State old_mean = mean;
      mean = field.means.get<State>(cell, 0);
      const MaskOf<Lanes> keeps_shape = correction.keeps_shape(old_mean);
      for (int k = 0; k < team.count(); ++k) {
        const State u = values[k];
        values[k] = select(is_marked, select(keeps_shape, mean + (u - old_mean), mean), u);
      }
    }
    const MaskOf<Lanes> may_scale = is_marked && Lanes(count(correction.has_marks())) > 0;
    const CellReport report = this->write(team, cell, mean, may_scale, values, field);
    if (team.leads()) correction.record(report, this->scheme.reports(item));
    this->write_indicators(team, cell, mean, values, field);
  }
};

}  // namespace corral::dgsem
