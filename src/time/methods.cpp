#include "src/time/methods.hpp"

#include <array>
#include <cmath>
#include <stdexcept>

namespace corral {
namespace {

constexpr int sum_register = first_rhs_register;

/// The classical method, with its weighted right-hand sides summed in one register.
StageTable classical_rk4() {
  const auto stage = [](int input, double time, int target, double next_time, double weight) {
    WeightedSum sum{sum_register, {}, weight};
    if (input != start_register) sum.terms.push_back({sum_register, 1});
    return Stage{input, time, {target, {{start_register, 1}}, next_time}, next_time, sum};
  };
  const Stage last{1, 1, {2, {{start_register, 1}, {sum_register, 1}}, 1.0 / 6}, 1, std::nullopt};
  return {{stage(start_register, 0, 1, 0.5, 1.0 / 6), stage(1, 0.5, 2, 0.5, 1.0 / 3),
           stage(2, 0.5, 1, 1, 1.0 / 3), last}};
}

/// Carpenter and Kennedy (1994), five stages, fourth order: d = A d + step du/dt, then u += B d.
StageTable carpenter_kennedy() {
  constexpr std::array<double, 5> a = {
      0, -567301805773.0 / 1357537059087, -2404267990393.0 / 2016746695238,
      -3550918686646.0 / 2091501179385, -1275806237668.0 / 842570457699};
  constexpr std::array<double, 5> b = {
      1432997174477.0 / 9575080441755, 5161836677717.0 / 13612068292357,
      1720146321549.0 / 2090206949498, 3134564353537.0 / 4481467310338,
      2277821191437.0 / 14882151754819};
  StageTable table;
  int input = start_register;
  double time = 0;
  double increment = 0;  // d for du/dt = 1, which gives the times
  for (int k = 0; k < 5; ++k) {
    increment = a[k] * increment + 1;
    const double next_time = k == 4 ? 1 : time + b[k] * increment;
    Stage stage{input, time, {1 + k % 2, {{input, 1}}, b[k]}, next_time, {{sum_register, {}, 1}}};
    if (k > 0) {
      stage.next.terms.push_back({sum_register, b[k] * a[k]});
      stage.saved->terms.push_back({sum_register, a[k]});
    }
    if (k == 4) stage.saved.reset();
    table.stages.push_back(stage);
    input = stage.next.target;
    time = next_time;
  }
  return table;
}

/// Ketcheson's (2008) optimal SSP methods are chains of forward-Euler substeps, each a sixth of the
/// step. Some of them are then averaged with the start of the step, or with a saved substep.
class EulerChain {
 public:
  static constexpr double substep = 1.0 / 6;

  /// Adds the stage u_next = start u^n + saved y + (1 - start - saved) (u + substep step du/dt).
  EulerChain& add(double start = 0, double saved = 0) {
    const int count = static_cast<int>(table_.stages.size());
    const int input = count == 0 ? start_register : table_.result();
    const double time = count == 0 ? 0 : table_.stages.back().next_time;
    // Rounded so that the weights sum to exactly 1. Otherwise a constant state drifts.
    const double own = 1 - (start + saved);
    WeightedSum next{1 + count % 2, {{input, own}}, own * substep};
    if (start > 0) next.terms.push_back({start_register, (1 - own) - saved});
    if (saved > 0) next.terms.push_back({sum_register, start > 0 ? saved : 1 - own});
    table_.stages.push_back({input, time, next, own * (time + substep) + saved * saved_time_, {}});
    return *this;
  }

  EulerChain& add_plain(int count) {
    for (int k = 0; k < count; ++k) add();
    return *this;
  }

  /// Saves the forward-Euler substep of the last stage as y.
  EulerChain& save() {
    Stage& stage = table_.stages.back();
    stage.saved = WeightedSum{sum_register, {{stage.input, 1}}, substep};
    saved_time_ = stage.input_time + substep;
    return *this;
  }

  StageTable finish() {
    table_.stages.back().next_time = 1;
    for (Stage& stage : table_.stages) {
      stage.input_time = std::min(stage.input_time, 1.0);
      stage.next_time = std::min(stage.next_time, 1.0);
    }
    return table_;
  }

 private:
  StageTable table_;
  double saved_time_ = 0;
};

TimeMethod implicit_method(const ImplicitStageTable& table) {
  return {{}, table, 0, {{}, {{1}}, {1}}};
}

/// Alexander's (1977) strongly S-stable methods of two and three stages.
Tableau alexander(int stages) {
  if (stages == 2) {
    const double g = 1 - std::sqrt(0.5);
    return {{{}, {1 - g}}, {1 - g, g}, {g, g}};
  }
  const double g = 0.43586652150845899942;  // The root of 6 g^3 - 18 g^2 + 9 g - 1 in (1/6, 1/2).
  const double second = (6 * g * g - 20 * g + 5) / 4;
  const double first = 1 - g - second;
  return {{{}, {(1 - g) / 2}, {first, second}}, {first, second, g}, {g, g, g}};
}

/// ESDIRK4(3)6L[2]SA of Kennedy and Carpenter (2003): L-stable, of order 4 and stage order 2.
Tableau kennedy_carpenter() {
  const std::vector<double> last = {82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672,
                                    -2260.0 / 8211};
  std::vector<double> b = last;
  b.push_back(0.25);
  return {{{},
           {0.25},
           {8611.0 / 62500, -1743.0 / 31250},
           {5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108},
           {15267082809.0 / 155376265600, -71443401.0 / 120774400, 730878875.0 / 902184768,
            2285395.0 / 8070912},
           last},
          b,
          {0, 0.25, 0.25, 0.25, 0.25, 0.25},
          {4586570599.0 / 29645900160, 0, 178811875.0 / 945068544, 814220225.0 / 1159782912,
           -3700637.0 / 11593932, 61727.0 / 225920}};
}

const std::vector<std::pair<std::string, TimeMethod>>& methods() {
  static const std::vector<std::pair<std::string, TimeMethod>> table = {
      {"forward-euler", method_of({{{}}, {1}})},
      {"ssprk22", method_of({{{}, {1}}, {0.5, 0.5}})},
      {"ssprk33", method_of({{{}, {1}, {0.25, 0.25}}, {1.0 / 6, 1.0 / 6, 2.0 / 3}})},
      {"ssprk93", {EulerChain().add().save().add_plain(4).add(0, 0.6).add_plain(3).finish()}},
      {"ssprk104",
       {EulerChain().add_plain(4).add(0.6).save().add_plain(4).add(0.04, 0.36).finish()}},
      {"rk4", {classical_rk4()}},
      {"carpenter-kennedy", {carpenter_kennedy()}},
      {"backward-euler", method_of({{{}}, {1}, {1}})},
      {"dirk22", method_of(alexander(2))},
      {"dirk33", method_of(alexander(3))},
      {"esdirk43", method_of(kennedy_carpenter())}};
  return table;
}

}  // namespace

std::vector<std::string> method_names() {
  std::vector<std::string> names;
  for (const auto& method : methods()) names.push_back(method.first);
  return names;
}

TimeMethod named_method(const std::string& name) {
  for (const auto& method : methods()) {
    if (method.first == name) return method.second;
  }
  throw std::invalid_argument("no time method is named " + name);
}

TimeMethod method_of(const Tableau& tableau) {
  if (tableau.diagonal.empty()) return {stage_table_of(tableau)};
  return implicit_method(implicit_stage_table_of(tableau));
}

TimeMethod adams(int order, bool is_implicit) {
  TimeMethod method = named_method(is_implicit ? "dirk33" : "ssprk33");
  method.adams_order = order;
  return method;
}

TimeMethod steady_method() {
  TimeMethod method = named_method("backward-euler");
  method.is_steady = true;
  return method;
}

TimeMethod time_dg(int degree, bool has_graph_viscosity) {
  TimeMethod method = implicit_method({{}, {time_dg_stage(degree, false)}});
  if (has_graph_viscosity) method.low_order = time_dg_stage(degree, true);
  return method;
}

}  // namespace corral
