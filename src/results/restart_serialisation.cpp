#include "src/results/restart_serialisation.hpp"

namespace corral {
namespace {

/// Calls visit(name, first number, count) for each stored list of a fixed length.
template <class Visit>
void for_each_list(RestartState& restart_state, const Visit& visit) {
  const auto one = [&](const std::string& name, auto& number) { visit(name, &number, 1); };
  const auto all = [&](const std::string& name, auto& numbers) {
    visit(name, numbers.data(), numbers.size());
  };
  Statistics& statistics = restart_state.statistics;
  one("time", statistics.time);
  one("steps", statistics.steps);
  one("retried_steps", statistics.retried_steps);
  one("stages", statistics.stages);
  one("residual_evaluations", statistics.residual_evaluations);
  one("step_seconds", statistics.step_seconds);
  one("conservation_defect", statistics.conservation_defect);
  all("minimum", statistics.extrema.lowest);
  all("maximum", statistics.extrema.highest);
  for (const auto& [name, count] : limiter_counts)
    one(std::string("limiter.") + name, statistics.counts.*count);
  for (const auto& [name, count] : solver_counts) {
    one(std::string("solver.") + name, statistics.solver.*count);
    one(std::string("solver.low_order_") + name, statistics.low_order_solver.*count);
  }
  one("step.rate", statistics.balance.rate);
  one("step.limit", restart_state.step.limit);
  one("survey.nodal_rate", restart_state.step.nodal_rate);
  one("survey.diffusion", restart_state.step.diffusion);
  one("survey.fraction", restart_state.step.fraction);
  one("survey.scattered_steps", restart_state.step.scattered_steps);
  one("survey.unstable", statistics.unstable_surveys);
  all("totals.present", statistics.balance.total);
  all("totals.expected", restart_state.expected_total);
  all("totals.size", restart_state.largest_size);
  all("data.minimum", restart_state.data.range.lowest);
  all("data.maximum", restart_state.data.range.highest);
  one("data.speed", restart_state.data.speed);
  one("data.slack", restart_state.data.slack);
  one("source.rate", restart_state.step.source.fastest);
  one("source.undamped_rate", restart_state.step.source.undamped);
  one("source.stiff_steps", statistics.stiff_steps);
  one("source.cut", statistics.counts.cut_sources);
  all("totals.scales", restart_state.scales);
  SteadyControl& steady = statistics.steady;
  one("steady.cfl", steady.cfl);
  one("steady.residual", steady.residual);
  one("steady.largest", steady.largest);
  one("steady.least_blending", steady.least_blending);
  one("steady.adaptations", steady.adaptations);
  one("steady.is_frozen", steady.is_frozen);
  one("steady.is_final", steady.is_final);
  one("steady.is_at_round_off", steady.is_at_round_off);
  one("steady.blended_cells", steady.blended_cells);
  all("steady.totals", steady.totals);
}

/// Calls visit(name, list) for the others.
template <class Visit>
void for_each_vector(RestartState& restart_state, const Visit& visit) {
  visit("step.past", restart_state.past_steps);
  visit("monitor.loads", restart_state.readings.loads);
  visit("monitor.integrals", restart_state.readings.integrals);
  visit("monitor.probes", restart_state.readings.probes);
}

}  // namespace

bool is_optional(const std::string& name) {
  const std::string group = name.substr(0, name.find('.'));
  return group == "survey" || group == "source" || group == "monitor" || group == "steady" ||
         name == "totals.scales";
}

NamedNumbers serialise(RestartState restart_state) {
  NamedNumbers numbers;
  for_each_vector(restart_state,
                  [&](const char* name, const std::vector<double>& list) { numbers[name] = list; });
  for_each_list(restart_state, [&](const std::string& name, const auto* first, std::size_t count) {
    numbers[name].assign(first, first + count);
  });
  return numbers;
}

RestartState deserialise(const std::function<std::vector<double>(const std::string&)>& find) {
  RestartState restart_state;
  for_each_vector(restart_state,
                  [&](const char* name, std::vector<double>& list) { list = find(name); });
  for_each_list(restart_state, [&](const std::string& name, auto* first, std::size_t count) {
    const std::vector<double> values = find(name);
    if (values.empty() && is_optional(name)) return;
    // Format version 1 has room for four variables.
    const bool is_older = name.rfind("totals.", 0) == 0 && values.size() == 4;
    if (values.size() != count && !is_older) throw std::range_error(name + " has the wrong length");
    std::copy(values.begin(), values.end(), first);
  });
  return restart_state;
}

}  // namespace corral
