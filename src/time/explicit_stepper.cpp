#include "src/time/explicit_stepper.hpp"

#include "kernels/portable/launch.hpp"

namespace corral {

void include(Extrema& extrema, const CellReport& report) {
  Extrema seen;
  std::copy_n(report.lowest, max_quantities, seen.lowest.begin());
  std::copy_n(report.highest, max_quantities, seen.highest.begin());
  extrema.include(seen);
}

ExplicitStepper::ExplicitStepper(const TimeMethod& method, const LimiterSettings& limiter,
                                 SpaceScheme& scheme, MeanOperators& means)
    : planner_(method),
      limiter_(limiter),
      scheme_(scheme),
      means_(means),
      register_count_(method.registers()) {
  registers_.push_back(scheme.make_field(true));
}

void ExplicitStepper::prepare() {
  while (registers_.size() < register_count_) {
    registers_.push_back(scheme_.make_field(registers_.size() < first_rate_register));
  }
}

StepResult ExplicitStepper::attempt(double time, double step, const Forcing& forcing) {
  const Region region("corral::step");
  const Program& program = planner_.plan(step);
  const double reach = program.reach();
  bool has_low_order = false;
  StepResult result;
  for (const Stage& stage : program.stages) {
    ++result.stages;
    latest_ = stage.next.target;
    Limits limits = forcing(time + stage.input_time * step);
    if (!limiter_.limits_inner_stages && &stage != &program.stages.back()) {
      std::fill_n(limits.is_active, max_quantities, false);
    }
    CellReport report = scheme_.advance(arguments(stage, step), limits);

    if (needs_limiter(report, limits)) {
      if (!has_low_order && !means_.run_low_order(state(), reach * step, limits, result.counts)) {
        result.failure = StepFailure::too_many_substeps;
        break;
      }
      has_low_order = true;
      const Array<bool> marks =
          means_.limit(state(), latest(), stage.next_time / reach, limits, result.counts);
      report = scheme_.correct({view_of(latest()), marks, limiter_.mode == LimiterMode::low_order},
                               limits);
    }

    include(result.extrema, report);
    result.counts.scaled_cells += report.scaled;
    if (report.unphysical > 0) {
      result.failure = StepFailure::unphysical_state;
      break;
    }
  }
  return result;
}

void ExplicitStepper::accept() {
  std::swap(state(), registers_[latest_]);
  planner_.accept();
}

/// The entropy inequality is known only from the LO scheme, so a stage cannot check it alone.
bool ExplicitStepper::needs_limiter(const CellReport& report, const Limits& limits) const {
  if (limiter_.mode != LimiterMode::local) return limiter_.mode != LimiterMode::off;
  return report.means_outside > 0 || (limiter_.has_entropy_inequality && limits.is_active[1]);
}

Combination ExplicitStepper::combination(const WeightedSum& sum, double step) const {
  Combination combination;
  combination.rate_weight = sum.rate_weight * step;
  for (const WeightedSum::Term& term : sum.terms) {
    const FieldView field = view_of(registers_[term.source]);
    const bool is_start = term.source == start_register;
    combination.terms[combination.term_count++] = {
        field.values, is_start ? Batched<double>{} : field.transport, term.weight};
  }
  return combination;
}

StageArguments ExplicitStepper::arguments(const Stage& stage, double step) const {
  StageArguments arguments{};
  arguments.start_means = registers_[start_register].means.view();
  arguments.input = view_of(registers_[stage.input]);
  arguments.next_sum = combination(stage.next, step);
  arguments.next = view_of(registers_[stage.next.target]);
  if (stage.saved) {
    arguments.saved_sum = combination(*stage.saved, step);
    arguments.saved = view_of(registers_[stage.saved->target]);
  }
  arguments.scales = limiter_.mode == LimiterMode::local;
  arguments.is_limited = limiter_.mode != LimiterMode::off;
  return arguments;
}

}  // namespace corral
