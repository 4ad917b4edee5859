// The tables that say how to solve the problem: space, limiter, time and output.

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
  names.emplace_back("tableau");
  TimeSettings& settings = result.time;
  const Entry method = time.get("method");
  settings.method = names[method.choice(names)];
  if (settings.method == "tableau") {
    settings.program = program_of(read_tableau(time));
    return;
  }
  if (!method.value().is_override) {
    for (const char* key : {"a", "b"}) time.forbid(key, "needs time.method = \"tableau\"");
  }
  settings.program = named_method(settings.method);
}

/// If both `step` and `cfl` are given, the command line wins over the file, and else `step` wins.
void read_step(Section& time, const Value* table, Case& result) {
  TimeSettings& settings = result.time;
  const double limit =
      stability_radius(settings.program) / spectral_radius(result.space, result.dim());
  const auto is_override = [&](const char* key) {
    return time.has(key) && table->find(key)->is_override;
  };
  if (time.has("step") && (is_override("step") || !is_override("cfl"))) {
    const Entry step = time.get("step");
    settings.step = step.number_above(0);
    if (time.has("cfl") && is_override("cfl") == is_override("step")) {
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

void read_space(Reader& reader) {
  const EquationInfo& info = *reader.result.info;
  Section& section = reader.open(
      "space", {{"method", "dgsem", "the discretisation"},
                {"degree", "3", "of the polynomials"},
                {"volume_flux", info.entropy_conservative_flux, "between the nodes of a cell"},
                {"face_flux", "rusanov", "between cells"},
                {"shock_capturing", "subcell", "subcell or none"},
                {"subcell_weight", "0.3", "the largest share of the subcell scheme"}});
  SpaceSettings& space = reader.result.space;
  section.get("method").choice({"dgsem"});

  const Entry degree = section.get("degree");
  space.degree = degree.integer(1, max_degree);
  const std::vector<int> built = built_degrees();
  if (std::count(built.begin(), built.end(), space.degree) == 0) {
    degree.fail(fmt::format("this build has only degree {}; see the CMake option CORRAL_DEGREES",
                            fmt::join(built, ", ")));
  }

  std::vector<std::pair<std::string, FluxKind>> fluxes = {
      {"central", FluxKind::central}, {"entropy-conservative", FluxKind::entropy_conservative}};
  if (info.entropy_conservative_flux != fluxes.back().first) {
    fluxes.emplace_back(info.entropy_conservative_flux, FluxKind::entropy_conservative);
  }
  space.volume_flux = section.get("volume_flux").choice(fluxes);
  fluxes.insert(fluxes.begin(),
                {{"rusanov", FluxKind::rusanov}, {info.riemann_flux, FluxKind::riemann}});
  space.face_flux = section.get("face_flux").choice(fluxes);

  const Entry weight = section.get("subcell_weight");
  if (weight.number_above(0) > 1) weight.fail("must be at most 1");
  space.subcell_weight =
      section.get("shock_capturing").choice<double>({{"subcell", weight.number()}, {"none", 0}});
}

void read_limiter(Reader& reader) {
  const EquationInfo& info = *reader.result.info;
  Section& section = reader.open(
      "limiter",
      {{"mode", "local", "local, global, off or low-order"},
       {"low_order", "subcycled", "subcycled or finite-volume"},
       {"constraints", fmt::format("[{}]", fmt::join(info.constraints, ",")), "what is kept"},
       {"stages", "all", "all, or for a scalar law the last alone"},
       {"beta", "", "acceleration factor"},
       {"max_iterations", "50", "passes in a stage"},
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
  const Entry stages = section.get("stages");
  reader.result.limits_inner_stages = stages.choice<bool>({{"all", true}, {"last", false}});
  if (!reader.result.limits_inner_stages && !info.is_bounded) {
    stages.fail("must be \"all\" for this equation, whose fluxes need admissible stages");
  }
  if (const auto beta = section.find("beta")) limiter.beta = beta->number_at_least(1);
  limiter.max_iterations = section.get("max_iterations").integer(1, 1000000);
  limiter.tolerance = section.get("tolerance").number_at_least(0);
}

void read_time(Reader& reader) {
  Section& section = reader.open("time", {{"method", "ssprk33", "the Runge-Kutta method"},
                                          {"a", "", "the tableau's matrix"},
                                          {"b", "", "the tableau's weights"},
                                          {"end", "", "the final time"},
                                          {"cfl", "", "step * speed / cell width"},
                                          {"step", "", "a fixed step"},
                                          {"max_steps", "", "stop after this many steps"}});
  Case& result = reader.result;
  read_method(section, result);
  result.time.end = section.get("end").number_at_least(0);
  read_step(section, reader.document.find("time"), result);
  if (const auto steps = section.find("max_steps")) {
    result.time.max_steps = steps->integer(0, INT_MAX);
  }
  // The LO scheme has no stages.
  if (result.limiter.mode == LimiterMode::low_order) {
    result.time.method = "forward-euler";
    result.time.program = named_method(result.time.method);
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
