#include "src/simulation/step_control.hpp"

#include <algorithm>

namespace corral {
namespace {

/// A flow that is nearly at rest gives no time scale, and would step over a forcing that varies. So
/// if the run would take fewer than `least_steps` at a CFL of 1, it takes `forced_steps`.
constexpr double least_steps = 10;
constexpr double forced_steps = 200;
/// The least step, relative to the time. A smaller one keeps only three digits when it is added to
/// the time.
constexpr double least_relative_step = 1e-13;
/// A step is retried if it ends at more than this many times its CFL number. The default CFL number
/// is within this factor of the stable one.
constexpr double tolerated_speed_up = 2;
/// Forward Euler is stable up to this step, in units of 1 over the rate of a decay.
constexpr double stable_source_step = 2;
/// A step covers at most this part of a radian of a source's oscillation, or of an e-fold of its
/// growth. A method of third order then loses under 1% of an amplitude in ten periods.
constexpr double resolved_source_step = 0.125;
/// A source that is still cut at this fraction of the usual step would empty the cell at any step.
constexpr double least_step_for_source = 1e-3;
/// The factor by which the step limit grows with each accepted step. An explicit step is rejected
/// when the flow is speeding up, so it grows slowly; an implicit one when the solver stalls, which
/// soon passes.
constexpr double explicit_recovery = 1.1;
constexpr double implicit_recovery = 1.5;
/// A step is stretched by up to this part of itself, so that round-off leaves no tiny last step.
constexpr double landing_slack = 1e-6;

/// The waves of a jump in the data are faster than the data show, so the first automatic step is
/// this fraction of the usual one.
constexpr double first_step_fraction = 0.2;
/// The limit then grows by this factor in each step, as it does after a rejected one.
constexpr double automatic_recovery = 1.5;
/// An automatic step may end this far beyond the stable one. The fastest node varies by some
/// percent as a shock crosses it, and a mode gains little in one such step.
constexpr double tolerated_overstep = 1.15;
/// Within the stable step, it takes this many scattered steps in a row to count as unstable. A
/// shock that enters a cell scatters the stages there too, but only once.
constexpr int unstable_steps_in_a_row = 3;
/// Each unstable step lowers the automatic one by this factor. Below `least_courant` of the stable
/// step, the cause is not the step. The loss is made good over some hundred steps, as the cause may
/// pass.
constexpr double unstable_reduction = 0.85;
constexpr double least_courant = 0.5;
constexpr double fraction_recovery = 1.0005;

/// A step that follows its error aims at this part of the step that would just pass, and changes by
/// at most these factors. The error is of third or fourth order in the step.
constexpr double error_safety = 0.85;
constexpr double least_step_change = 0.2;
constexpr double largest_step_change = 5;
/// It keeps to at least this CFL number. No step resolves a shock, whose error is then that of the
/// mesh.
constexpr double least_error_cfl = 0.25;

}  // namespace

double StepControl::rate_of(const Survey& survey) const {
  return std::max(survey.rate,
                  survey.jump_rate * settings_.courant.waves / settings_.courant.jumps) +
         survey.diffusion * settings_.courant.waves / settings_.stable_diffusion;
}

void StepControl::start(const Survey& survey, double rate) {
  memory.nodal_rate = rate_of(survey);
  memory.limit = first_step_fraction * usual_step(rate);
}

double StepControl::usual_step(double rate) const {
  if (settings_.step) return *settings_.step;
  if (settings_.follows_error) {
    const double longest = std::min(settings_.end / (forcing_varies_ ? 2 * least_steps : 1),
                                    resolved_source_step / memory.source.undamped);
    return memory.limit < HUGE_VAL ? longest : std::min(1 / rate, longest);
  }
  // The rate of the means is the higher only where a boundary's state is faster than any node.
  const bool is_automatic = settings_.is_automatic();
  const double courant =
      is_automatic ? memory.fraction * settings_.safety * settings_.courant.waves : settings_.cfl;
  // The eigenvalues of the source add to those of the waves. Every explicit method is stable, and
  // keeps a decay positive, up to a step of 1 over the source's rate.
  const double of_source = settings_.method.is_implicit() ? 0 : courant * memory.source.fastest;
  const double of_scheme = is_automatic
                               ? std::max(memory.nodal_rate, rate)
                               : rate + courant * memory.diffusion / settings_.diffusion_number;
  const double step =
      std::min(courant / (of_scheme + of_source), resolved_source_step / memory.source.undamped);
  const bool lacks_time_scale =
      forcing_varies_ && step / std::max(courant, 1.0) > settings_.end / least_steps;
  return lacks_time_scale ? settings_.end / forced_steps : step;
}

bool StepControl::passes(double step, const Survey& survey) {
  const double courant = step * rate_of(survey) / settings_.courant.waves;
  if (courant > tolerated_overstep * std::max(settings_.safety, 1.0)) {
    reject(step);
    return false;
  }
  const bool is_scattered = survey.scatter > settings_.courant.scatter && courant > least_courant;
  memory.scattered_steps = is_scattered ? memory.scattered_steps + 1 : 0;
  if (memory.scattered_steps >= unstable_steps_in_a_row || was_unstable(step, survey)) {
    memory.scattered_steps = 0;
    memory.fraction *= unstable_reduction;
    memory.limit = unstable_reduction * step;
    return false;
  }
  memory.nodal_rate = rate_of(survey);
  memory.fraction = std::min(fraction_recovery * memory.fraction, 1.0);
  return true;
}

bool StepControl::passes(double step, double error, double rate) {
  const double least = rate > 0 ? least_error_cfl / rate : 0;
  const double factor = error_safety * std::cbrt(settings_.tolerance / error);
  // A step that was cut short for an output says little about a longer one.
  const double longest =
      std::max(largest_step_change * step, memory.limit < HUGE_VAL ? memory.limit : 0);
  memory.limit = std::max(std::clamp(factor * step, least_step_change * step, longest), least);
  // A step that is all but the least would be taken again in vain.
  return error <= settings_.tolerance || error_safety * step <= least;
}

bool StepControl::was_unstable(double step, const Survey& survey) const {
  return step * rate_of(survey) > settings_.courant.waves &&
         survey.scatter > settings_.courant.scatter;
}

bool StepControl::has_collapsed(double time, double step) const {
  return !(time + step > time) || (step != settings_.step && step < least_relative_step * time);
}

bool StepControl::exceeds_cfl(double step, double rate, double diffusion) const {
  return settings_.cfl > 0 && (step * rate > tolerated_speed_up * settings_.cfl ||
                               step * diffusion > tolerated_speed_up * settings_.diffusion_number);
}

bool StepControl::outruns_source(double step, const SourceRates& rates) const {
  return step * (settings_.method.is_implicit() ? rates.undamped : rates.fastest) >
         stable_source_step;
}

bool StepControl::may_spare_source(double step, double rate) const {
  return !settings_.step &&
         step > least_step_for_source * std::min(usual_step(rate), settings_.end);
}

void StepControl::accept() {
  if (settings_.follows_error) return;
  const double of_method = settings_.method.is_implicit() ? implicit_recovery : explicit_recovery;
  memory.limit *= settings_.is_automatic() ? automatic_recovery : of_method;
}

bool lands_on(double target, double time, double step) {
  return target - time <= (1 + landing_slack) * step;
}

}  // namespace corral
