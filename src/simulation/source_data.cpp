#include "src/simulation/source_data.hpp"

#include <fmt/format.h>

#include "src/base/errors.hpp"
#include "src/parallel/ranks.hpp"
#include "src/setup/sampling.hpp"
#include "src/setup/sources.hpp"
#include "src/simulation/solver.hpp"

namespace corral {

SourceData::SourceData(const Case& setup, Layout& layout, Solver& solver, DataRange& range)
    : setup_(setup),
      layout_(layout),
      solver_(solver),
      range_(range),
      formulas_(source_formulas(setup)),
      inputs_(compile(formulas_).inputs()),
      is_in_kernels_(source_settings(setup).program.has_value()) {
  if (formulas_.empty() || is_in_kernels_) return;
  ranks::together(
      [&] { solver_.set_source([&](int cell, CellValues& values) { fill(cell, values); }); });
  least_ = -ranks::largest(-least_);
  most_ = ranks::largest(most_);
}

void SourceData::reject(int variable, double value, Position point, double time) const {
  throw InputError(fmt::format("{}: must be finite, but is {}{}", formulas_[variable].origin(),
                               value, where(point, setup_.dim(), time)));
}

void SourceData::fill(int cell, CellValues& values) {
  const std::vector<Probe>& probes = layout_.probes(cell);
  values.assign(probes.size(), {});
  for (std::size_t node = 0; node < probes.size(); ++node) {
    for (int i = 0; i < static_cast<int>(formulas_.size()); ++i) {
      values[node][i] = sample(formulas_[i], probes[node], 0);
      if (!std::isfinite(values[node][i])) reject(i, values[node][i], probes[node].point, 0);
    }
    least_ = std::min(least_, values[node][0]);
    most_ = std::max(most_, values[node][0]);
  }
  layout_.condense(values);
}

/// By the comparison principle, a scalar's upper bound U moves as dU/dt = max S(x, t, U), and its
/// lower bound likewise. So a source such as -u leaves the bounds 0 and 1 as they are.
void SourceData::update(double time, double step) {
  if (formulas_.empty()) return;
  if (is_in_kernels_) solver_.set_source_time({time, step});
  if (!setup_.info->is_bounded) return;
  if (is_in_kernels_) {
    const std::array<double, 2> bounds = range_.bounds_before_step();
    std::tie(least_, most_) = solver_.source_range(bounds[0], time);
    if (inputs_.has_state()) {
      most_ = solver_.source_range(bounds[1], time).second;
      // Nor does a bound pass 0, if the source there does not push it across.
      const double to_zero[2] = {-bounds[0] / (source_margin * step),
                                 -bounds[1] / (source_margin * step)};
      if (to_zero[0] <= 0 && least_ < to_zero[0] && solver_.source_range(0, time).first == 0)
        least_ = to_zero[0];
      if (to_zero[1] >= 0 && most_ > to_zero[1] && solver_.source_range(0, time).second == 0)
        most_ = to_zero[1];
    }
  }
  range_.widen_for_source(step * least_, step * most_);
}

std::array<bool, 2> SourceData::crosses_bounds() const {
  if (formulas_.empty() || !setup_.info->is_bounded) return {};
  if (!is_in_kernels_) return {(least_ < 0), (most_ > 0)};
  const std::array<double, 2> bounds = range_.bounds_before_step();
  return {(solver_.source_range(bounds[0], 0).first < 0),
          (solver_.source_range(bounds[1], 0).second > 0)};
}

void SourceData::check() {
  const std::optional<BadSource> fault = solver_.take_source_fault();
  ranks::together([&] {
    if (!fault) return;
    const std::vector<Position>& points = layout_.quadrature(fault->cell).positions;
    reject(fault->variable, fault->value,
           points[std::min<std::size_t>(fault->point, points.size() - 1)], fault->time);
  });
}

SourceRates SourceData::start() {
  if (!is_in_kernels_) return {};
  const SourceRates rates = solver_.source_rates(false, 0, range_.limits());
  check();
  return rates;
}

SourceRates SourceData::check_attempt(double end) {
  if (!is_in_kernels_) return {};
  check();
  return solver_.source_rates(true, end, range_.limits());
}

void SourceData::accept(const StepResult& result) {
  if (setup_.info->is_bounded && inputs_.has_state()) range_.take_back_widening(result.extrema);
}

}  // namespace corral
