// The tables that say how to solve the problem: limiter, time and output.

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <numeric>

#include "src/base/text.hpp"
#include "src/case/reader.hpp"
#include "src/time/methods.hpp"

namespace corral {
namespace {

constexpr int max_outputs = 100000;

std::vector<double> numbers_of(const Entry& entry) {
  std::vector<double> numbers;
  for (const Entry& item : entry.list()) numbers.push_back(item.number());
  return numbers;
}

/// `a` is the whole square matrix, or its rows up to the diagonal, with or without the empty first.
Tableau read_tableau(Section& time) {
  const Entry a = time.get("a");
  const Entry b = time.get("b");
  Tableau tableau{{}, numbers_of(b)};
  const std::size_t stages = tableau.b.size();
  if (stages < 1 || stages > max_terms) b.fail(fmt::format("needs 1 to {} weights", max_terms));
  const double sum = std::reduce(tableau.b.begin(), tableau.b.end());
  if (std::abs(sum - 1) > 1e-9) {
    b.fail(fmt::format("the weights must sum to 1, not {}; write a fraction as \"1/6\"", sum));
  }
  for (double& weight : tableau.b) weight /= std::abs(sum - 1) > 1e-15 ? sum : 1;

  const std::vector<Entry> rows = a.list();
  if (rows.size() + 1 == stages) tableau.a.emplace_back();
  for (const Entry& entry : rows) {
    const std::size_t k = tableau.a.size();
    std::vector<double> row = numbers_of(entry);
    if (row.size() < k || row.size() > stages) {
      entry.fail(fmt::format("row {} needs from {} to {} entries", k + 1, k, stages));
    }
    if (std::any_of(row.begin() + static_cast<long>(k), row.end(),
                    [](double x) { return x != 0; })) {
      entry.fail(fmt::format(
          "row {} must be zero on and above the diagonal, for an explicit method", k + 1));
    }
    if (std::reduce(row.begin(), row.end()) < -1e-14) {
      entry.fail(fmt::format("row {} sums to a negative time, which cannot be limited", k + 1));
    }
    row.resize(k);
    tableau.a.push_back(row);
  }
  if (tableau.a.size() != stages) {
    a.fail(fmt::format("needs {} rows, as time.b has that many weights", stages));
  }
  return tableau;
}

void read_method(Section& time, Case& result) {
  std::vector<std::string> names = method_names();
  names.insert(names.end(), {"adams-bashforth", "tableau"});
  TimeSettings& settings = result.time;
  settings.name = names[time.get("method").choice(names)];
  const auto reserve = [&](const char* key, const std::string& owner) {
    if (settings.name == owner || (time.is_override("method") && !time.is_override(key))) return;
    time.forbid(key, fmt::format("needs time.method = \"{}\"", owner));
  };
  reserve("a", "tableau");
  reserve("b", "tableau");
  reserve("order", "adams-bashforth");

  if (settings.name == "adams-bashforth") {
    settings.method = adams_bashforth(time.get("order").integer(2, max_adams_order));
    settings.name += fmt::format(" of order {}", settings.method.adams_order);
  } else {
    settings.method = {settings.name == "tableau" ? program_of(read_tableau(time))
                                                  : named_method(settings.name)};
  }
}

void read_entropy_constants(Section& section, LimiterSettings& limiter) {
  const auto entry = section.find("entropy_constants");
  if (!entry) return;
  const std::vector<double> constants = numbers_of(*entry);
  if (constants.empty() || constants.size() > max_entropies) {
    entry->fail(fmt::format("needs 1 to {} values", max_entropies));
  }
  if (!limiter.has_entropy_inequality && !section.is_override("constraints")) {
    entry->fail("needs \"entropy-inequality\" in limiter.constraints");
  }
  std::copy(constants.begin(), constants.end(), limiter.entropy_constants.values);
  limiter.entropy_constants.count = static_cast<int>(constants.size());
}

/// If both `step` and `cfl` are given, the command line wins over the file, and else `step` wins.
void read_step(Section& time, Case& result) {
  TimeSettings& settings = result.time;
  const double limit = stability_radius(settings.method, result.space.degree == 0) /
                       spectral_radius(result.space, result.dim());
  if (time.has("step") && (time.is_override("step") || !time.is_override("cfl"))) {
    const Entry step = time.get("step");
    settings.step = step.number_above(0);
    if (time.has("cfl") && time.is_override("cfl") == time.is_override("step")) {
      result.warnings.push_back(step.origin() + ": the fixed step is used, and time.cfl is not");
    }
    return;
  }
  const Entry cfl = time.get("cfl", fmt::format("{:.2g}", limit));
  settings.cfl = cfl.number_above(0);
  if (settings.cfl > 2 * limit && result.limiter.mode != LimiterMode::low_order) {
    result.warnings.push_back(
        fmt::format("{}: the high-order scheme may be unstable at {}; the default is {:.2g}",
                    cfl.origin(), settings.cfl, limit));
  }
}

}  // namespace

void read_limiter(Reader& reader) {
  const EquationInfo& info = *reader.result.info;
  Section& section = reader.open(
      "limiter", {{"mode", "local", "local, global, off or low-order"},
                  {"low_order", "subcycled", "subcycled or finite-volume"},
                  {"constraints", fmt::format("[{}]", fmt::join(info.default_constraints, ",")),
                   "what is kept"},
                  {"entropy_constants", "", "the K of the entropies |u - K|"},
                  {"stages", "all", "all, or for a scalar law the last alone"},
                  {"beta", "", "acceleration factor"},
                  {"max_iterations", "", "passes in a stage"},
                  {"tolerance", "1e-8", "on the squared change in a pass, relative"}});
  LimiterSettings& limiter = reader.result.limiter;
  limiter.mode = section.get("mode").choice<LimiterMode>({{"local", LimiterMode::local},
                                                          {"global", LimiterMode::global},
                                                          {"off", LimiterMode::off},
                                                          {"low-order", LimiterMode::low_order}});
  limiter.low_order = section.get("low_order")
                          .choice<LowOrderKind>({{"subcycled", LowOrderKind::subcycled},
                                                 {"finite-volume", LowOrderKind::finite_volume}});
  for (const Entry& constraint : section.get("constraints").list()) {
    limiter.constraints.at(constraint.choice(info.constraints)) = true;
  }
  limiter.has_entropy_inequality = info.is_bounded && limiter.constraints[1];
  read_entropy_constants(section, limiter);
  if (!info.is_bounded && limiter.constraints[2] && !reader.result.source.empty()) {
    reader.result.warnings.push_back(
        section.get("constraints").origin() +
        ": a source that would lower entropy below its minimum is cut short");
  }
  const Entry stages = section.get("stages");
  limiter.limits_inner_stages = stages.choice<bool>({{"all", true}, {"last", false}});
  if (!limiter.limits_inner_stages && !info.is_bounded) {
    stages.fail("must be \"all\" for this equation, whose fluxes need admissible stages");
  }
  if (const auto beta = section.find("beta")) limiter.beta = beta->number_at_least(1);
  // The entropy inequality binds in many cells at once, where later passes gain very little.
  const char* passes = limiter.has_entropy_inequality ? "10" : "50";
  limiter.max_iterations = section.get("max_iterations", passes).integer(1, 1000000);
  limiter.tolerance = section.get("tolerance").number_at_least(0);
}

void read_time(Reader& reader) {
  Section& section = reader.open("time", {{"method", "ssprk33", "the method"},
                                          {"order", "3", "of Adams-Bashforth"},
                                          {"a", "", "the tableau's matrix"},
                                          {"b", "", "the tableau's weights"},
                                          {"end", "", "the final time"},
                                          {"cfl", "", "step * speed / cell width"},
                                          {"step", "", "a fixed step"},
                                          {"max_steps", "", "stop after this many steps"}});
  Case& result = reader.result;
  read_method(section, result);
  result.time.end = section.get("end").number_at_least(0);
  read_step(section, result);
  if (const auto steps = section.find("max_steps")) {
    result.time.max_steps = steps->integer(0, INT_MAX);
  }
  // The LO scheme has no stages.
  if (result.limiter.mode == LimiterMode::low_order) {
    result.time.name = "forward-euler";
    result.time.method = {named_method(result.time.name)};
  }
}

void read_output(Reader& reader) {
  Section& section = reader.open("output", {{"formats", "[vtu]", "any of vtu and csv"},
                                            {"cells", "subcells", "in VTU: subcells or lagrange"},
                                            {"interval", "", "time between VTU files"}});
  OutputSettings& output = reader.result.output;
  for (const Entry& format : section.get("formats").list()) {
    *format.choice<bool*>({{"vtu", &output.writes_vtu}, {"csv", &output.writes_csv}}) = true;
  }
  output.has_lagrange_cells =
      section.get("cells").choice<bool>({{"subcells", false}, {"lagrange", true}});
  if (const auto interval = section.find("interval")) {
    output.interval = interval->number_above(0);
    if (!reader.result.time.max_steps && reader.result.time.end > max_outputs * *output.interval) {
      interval->fail(fmt::format("this asks for more than {} outputs", max_outputs));
    }
  }
}

}  // namespace corral
