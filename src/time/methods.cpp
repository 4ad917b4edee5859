#include "src/time/methods.hpp"

#include <array>
#include <complex>
#include <stdexcept>

namespace corral {
namespace {

constexpr int sum_register = first_rate_register;

/// The classical method, with its weighted rates summed in one register.
Program classical_rk4() {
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
Program carpenter_kennedy() {
  constexpr std::array<double, 5> a = {
      0, -567301805773.0 / 1357537059087, -2404267990393.0 / 2016746695238,
      -3550918686646.0 / 2091501179385, -1275806237668.0 / 842570457699};
  constexpr std::array<double, 5> b = {
      1432997174477.0 / 9575080441755, 5161836677717.0 / 13612068292357,
      1720146321549.0 / 2090206949498, 3134564353537.0 / 4481467310338,
      2277821191437.0 / 14882151754819};
  Program program;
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
    program.stages.push_back(stage);
    input = stage.next.target;
    time = next_time;
  }
  return program;
}

const std::vector<std::pair<std::string, Program>>& methods() {
  static const std::vector<std::pair<std::string, Program>> table = {
      {"forward-euler", program_of({{{}}, {1}})},
      {"ssprk22", program_of({{{}, {1}}, {0.5, 0.5}})},
      {"ssprk33", program_of({{{}, {1}, {0.25, 0.25}}, {1.0 / 6, 1.0 / 6, 2.0 / 3}})},
      {"rk4", classical_rk4()},
      {"carpenter-kennedy", carpenter_kennedy()}};
  return table;
}

/// The growth over one step of du/dt = z u / step.
double amplification(const Program& program, std::complex<double> z) {
  std::vector<std::complex<double>> registers(program.registers());
  registers[start_register] = 1;
  for (const Stage& stage : program.stages) {
    const std::complex<double> rate = z * registers[stage.input];
    const auto run = [&](const WeightedSum& sum) {
      std::complex<double> value = sum.rate_weight * rate;
      for (const auto& term : sum.terms) value += term.weight * registers[term.source];
      registers[sum.target] = value;
    };
    run(stage.next);
    if (stage.saved) run(*stage.saved);
  }
  return std::abs(registers[program.result()]);
}

/// Whether all roots of Adams-Bashforth's recurrence lie within `radius`, by Schur and Cohn's test.
bool roots_are_within(int order, std::complex<double> z, double radius) {
  std::vector<double> times;
  for (int l = 0; l < order; ++l) times.push_back(-l);
  std::vector<std::complex<double>> terms = {1};  // The highest power first.
  for (const double weight : adams_weights(times)) {
    terms.push_back(-((terms.size() == 1 ? 1.0 : 0.0) + weight * z) /
                    std::pow(radius, terms.size()));
  }
  while (terms.size() > 1) {
    const std::complex<double> ratio = terms.back() / std::conj(terms.front());
    if (std::abs(ratio) >= 1) return false;
    const std::vector<std::complex<double>> reversed(terms.rbegin(), terms.rend());
    terms.pop_back();
    for (std::size_t i = 0; i < terms.size(); ++i) terms[i] -= ratio * std::conj(reversed[i]);
  }
  return true;
}

bool grows_at_most(const TimeMethod& method, std::complex<double> z, double factor) {
  return method.adams_order > 0 ? roots_are_within(method.adams_order, z, factor)
                                : amplification(method.program, z) <= factor;
}

/// The model is a circle of diameter r for the damped modes, and the imaginary axis up to 0.3 r for
/// the resolved ones. Methods below third order amplify those at any step, so a little is allowed.
bool is_stable(const TimeMethod& method, bool is_first_order, double r) {
  constexpr int samples = 32;
  for (int i = 1; i <= samples; ++i) {
    const double part = static_cast<double>(i) / samples;
    const std::complex<double> damped = 0.5 * r * (std::polar(1.0, M_PI * part) - 1.0);
    if (!grows_at_most(method, damped, 1 + 1e-12)) return false;
    if (!is_first_order && !grows_at_most(method, {0, 0.3 * r * part}, 1 + 1e-3)) return false;
  }
  return true;
}

}  // namespace

std::vector<std::string> method_names() {
  std::vector<std::string> names;
  for (const auto& method : methods()) names.push_back(method.first);
  return names;
}

Program named_method(const std::string& name) {
  for (const auto& method : methods()) {
    if (method.first == name) return method.second;
  }
  throw std::invalid_argument("no time method is named " + name);
}

TimeMethod adams_bashforth(int order) { return {named_method("ssprk33"), order}; }

double stability_radius(const TimeMethod& method, bool is_first_order) {
  double r = 0.01;
  while (r < 100 && is_stable(method, is_first_order, 1.02 * r)) r *= 1.02;
  return r;
}

}  // namespace corral
