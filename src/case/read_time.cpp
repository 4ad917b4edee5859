// The table [time].

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <numeric>

#include "src/base/errors.hpp"
#include "src/base/text.hpp"
#include "src/case/reader.hpp"
#include "src/time/cfl.hpp"
#include "src/time/methods.hpp"
#include "src/time/stability.hpp"

namespace corral {
namespace {

/// The weights b must sum to 1 within this, which allows for decimals typed to ten digits.
constexpr double weight_sum_tolerance = 1e-9;
/// They are then divided by their sum, unless it is 1 to a few units of round-off.
constexpr double weight_sum_round_off = 1e-15;
/// A row that should sum to 0 may fall this far below by round-off.
constexpr double row_sum_round_off = 1e-14;

/// The default CFL number of an implicit method is at most this, as larger steps smear a moving
/// shock.
constexpr double implicit_default_cfl = 1;
/// The estimate of the stable CFL number is cautious, so a warning comes only at this multiple of
/// it.
constexpr double cfl_warning_factor = 2;

/// At the default CFL number, diffusion alone takes this part of its stable step.
constexpr double diffusion_safety = 0.85;

/// `a` is the whole square matrix, or its rows with or without their diagonal entries. An empty
/// first row may be left out.
Tableau read_tableau(Section& time) {
  const Entry a = time.get("a");
  const Entry b = time.get("b");
  Tableau tableau{{}, b.numbers()};
  const std::size_t stages = tableau.b.size();
  if (stages < 1 || stages > max_terms) b.fail(fmt::format("needs 1 to {} weights", max_terms));
  const double sum = std::reduce(tableau.b.begin(), tableau.b.end());
  if (std::abs(sum - 1) > weight_sum_tolerance) {
    b.fail(fmt::format("the weights must sum to 1, not {}; write a fraction as \"1/6\"", sum));
  }
  for (double& weight : tableau.b) weight /= std::abs(sum - 1) > weight_sum_round_off ? sum : 1;

  const auto is_nonzero = [](double x) { return x != 0; };
  const std::vector<Entry> rows = a.list();
  if (rows.size() + 1 == stages) tableau.a.emplace_back();
  for (const Entry& entry : rows) {
    const std::size_t k = tableau.a.size();
    std::vector<double> row = entry.numbers();
    if (row.size() < k || row.size() > stages) {
      entry.fail(fmt::format("row {} needs from {} to {} entries", k + 1, k, stages));
    }
    row.resize(std::max(row.size(), k + 1));
    if (std::any_of(row.begin() + static_cast<long>(k) + 1, row.end(), is_nonzero)) {
      entry.fail(
          fmt::format("row {} must be zero above the diagonal: the method must be explicit or "
                      "diagonally implicit",
                      k + 1));
    }
    if (row[k] < 0) entry.fail(fmt::format("row {} has a negative entry on the diagonal", k + 1));
    if (std::reduce(row.begin(), row.end()) < -row_sum_round_off) {
      entry.fail(fmt::format("row {} sums to a negative time, which cannot be limited", k + 1));
    }
    tableau.diagonal.resize(k);
    tableau.diagonal.push_back(row[k]);
    row.resize(k);
    tableau.a.push_back(row);
  }
  if (tableau.a.size() != stages) {
    a.fail(fmt::format("needs {} rows, as time.b has that many weights", stages));
  }
  if (std::none_of(tableau.diagonal.begin(), tableau.diagonal.end(), is_nonzero))
    tableau.diagonal.clear();
  return tableau;
}

/// Whether an explicit Runge-Kutta method could take the automatic step.
bool suits_automatic_step(const Case& result) {
  return result.space.scheme->spectrum != nullptr && result.limiter.mode != LimiterMode::low_order;
}

bool is_word(const Entry& entry, const std::string& word) {
  return entry.value().kind == Value::Kind::text && lower_case(entry.value().text) == word;
}

/// The many-stage methods pay only at their own long step. Of those, it is the cheapest that has
/// the order of the scheme.
std::string default_method(Section& time, const Case& result) {
  const bool is_given =
      time.has("step") || (time.has("cfl") && !is_word(time.get("cfl"), automatic_step));
  time.forget("cfl");
  if (is_given || !suits_automatic_step(result)) return "ssprk33";
  return result.space.degree < 3 ? "ssprk93" : "ssprk104";
}

void read_method(Section& time, Case& result) {
  const std::vector<std::string> names = time_method_names();
  TimeSettings& settings = result.time;
  settings.name = names[time.get("method", default_method(time, result)).choice(names)];
  const bool is_adams = settings.name.rfind("adams", 0) == 0;
  // A key of another method is an error, unless the command line changed the method and the key is
  // left over in the file.
  const auto forbid_unless = [&](const char* key, bool is_used, const char* owners) {
    if (is_used || (time.is_override("method") && !time.is_override(key))) return;
    time.forbid(key, fmt::format("needs time.method = \"{}\"", owners));
  };
  forbid_unless("a", settings.name == "tableau", "tableau");
  forbid_unless("b", settings.name == "tableau", "tableau");
  forbid_unless("order", is_adams, "adams-bashforth\" or \"adams-moulton");
  forbid_unless("degree", settings.name == "dg", "dg");

  if (is_adams) {
    settings.method =
        adams(time.get("order").integer(2, max_adams_order), settings.name == "adams-moulton");
    settings.name += fmt::format(" of order {}", settings.method.adams_order);
  } else if (settings.name == "dg") {
    const int degree = time.get("degree").integer(1, max_time_degree);
    settings.method = time_dg(degree, result.limiter.low_order == LowOrderKind::graph_viscosity);
    settings.name = fmt::format("DG in time of degree {}", degree);
  } else if (settings.name == "steady") {
    settings.method = steady_method();
  } else {
    settings.method =
        settings.name == "tableau" ? method_of(read_tableau(time)) : named_method(settings.name);
  }
}

/// In the mode `low-order` the result is the LO step, so the time method shrinks to one
/// forward-Euler stage, which supplies the source.
void use_low_order_only(Case& result) {
  TimeSettings& settings = result.time;
  const ImplicitStage low_order = settings.method.low_order;
  settings.method = named_method("forward-euler");
  if (low_order.coupling.empty() || result.limiter.may_subcycle()) {
    settings.name = "forward-euler";
    return;
  }
  settings.method.low_order = low_order;
  if (low_order.times.size() == 1) settings.name = "backward-euler";
}

void read_automatic_step(Section& time, const Entry& cfl, Case& result) {
  if (result.time.courant.waves == 0) {
    const std::string schemes =
        quoted_methods([](const SchemeInfo& scheme) { return scheme.spectrum != nullptr; });
    cfl.fail(fmt::format(
        "\"{}\" needs space.method = {}, an explicit Runge-Kutta method, and a "
        "limiter.mode other than \"low-order\"; give a number, or take time.method = \"esdirk43\"",
        automatic_step, schemes));
  }
  result.time.safety = time.get("safety").number_above(0);
}

/// If both `step` and `cfl` are given, the command line wins over the file, and else `step` wins.
void read_step(Section& time, bool is_method_overridden, Case& result) {
  TimeSettings& settings = result.time;
  const bool is_low_order_only = result.limiter.mode == LimiterMode::low_order;
  // Only in this case do the nodal values of explicit graph viscosity start the next step, so that
  // their stability limits it.
  const bool has_viscous_nodes =
      is_low_order_only && result.limiter.viscosity > 0 && !settings.method.is_implicit();
  const double ratio = result.space.scheme->holds_means ? 1 : result.info->point_speed_ratio;
  const double limit =
      has_viscous_nodes
          ? graph_viscosity_cfl(result.limiter.viscosity, result.space, result.dim(), ratio)
          : stable_cfl(settings.method, result.space, result.dim(), ratio);
  if (!is_low_order_only) settings.courant = courant_limits(settings.method, result.space);
  if (result.viscosity) settings.stable_diffusion = stability_radius(settings.method, true);
  if (time.has("step") && (time.is_override("step") || !time.is_override("cfl"))) {
    const Entry step = time.get("step");
    settings.step = step.number_above(0);
    if (time.has("cfl") && time.is_override("cfl") == time.is_override("step")) {
      result.warnings.push_back(step.origin() + ": the fixed step is used, and time.cfl is not");
    }
    return;
  }
  const bool has_estimate = !settings.method.implicit.error.empty() && !is_low_order_only;
  const bool can_be_automatic = settings.courant.waves > 0 || has_estimate;
  // A case that asks for the automatic step still serves another scheme or method from --set.
  if (!can_be_automatic && !time.is_override("cfl") && time.has("cfl") &&
      is_word(time.get("cfl"), automatic_step) && is_method_overridden) {
    time.ignore("cfl");
  }
  const bool has_long_steps =
      has_estimate || settings.name == "ssprk93" || settings.name == "ssprk104";
  const double usual =
      settings.method.is_implicit() ? std::min(limit, implicit_default_cfl) : limit;
  const Entry cfl =
      time.get("cfl", can_be_automatic && has_long_steps ? std::string(automatic_step)
                                                         : fmt::format("{:.2g}", usual));
  settings.follows_error = has_estimate && is_word(cfl, automatic_step);
  if (settings.follows_error) return;
  if (is_word(cfl, automatic_step)) return read_automatic_step(time, cfl, result);
  settings.cfl = cfl.number_above(0);
  if (settings.stable_diffusion < HUGE_VAL)
    settings.diffusion_number =
        diffusion_safety * settings.stable_diffusion * std::min(settings.cfl / usual, 1.0);
  if (settings.cfl > cfl_warning_factor * limit && (!is_low_order_only || has_viscous_nodes)) {
    result.warnings.push_back(
        fmt::format("{}: the {} scheme may be unstable at {}; the default is {:.2g}", cfl.origin(),
                    is_low_order_only ? "low-order" : "high-order", settings.cfl, limit));
  }
}

double read_tolerance(Section& time, const char* usual) {
  const Entry entry = time.get("tolerance", usual);
  if (entry.number_at_least(0) >= 1) entry.fail("is relative, and must be below 1");
  return entry.number();
}

/// A key that the method does not use may stay in a file that serves several methods.
void drop_unused(Section& time, const char* key, const char* reason, Case& result) {
  if (time.is_override(key) && !time.is_override("method"))
    result.warnings.push_back(
        fmt::format("{}: has no effect, as {}", time.get(key).origin(), reason));
  time.forget(key);
  time.ignore(key);
}

void read_steady(Reader& reader, Section& time) {
  Case& result = reader.result;
  if (result.limiter.mode == LimiterMode::low_order) {
    reader.limiter->get("mode").fail(
        "\"low-order\" has no steady run; take space.method = \"fv\" with space.degree = 0");
  }
  std::vector<Formula> data = result.source.conserved;
  for (const std::optional<BoundaryCondition>& condition : result.boundaries) {
    if (condition) data.insert(data.end(), condition->state.begin(), condition->state.end());
  }
  for (const Formula& formula : data) {
    if (formula.depends_on_time())
      throw InputError(formula.origin() + ": depends on t, which a steady run does not have");
  }
  for (const char* key : {"end", "cfl", "step", "safety"})
    drop_unused(time, key, "the run is steady", result);
  result.time.end = HUGE_VAL;
  result.time.tolerance = read_tolerance(time, steady_tolerance);
}

void read_unsteady(Reader& reader, Section& time) {
  Case& result = reader.result;
  result.time.end = time.get("end").number_at_least(0);
  read_step(time,
            time.is_override("method") || reader.space->is_override("method") ||
                result.limiter.mode == LimiterMode::low_order,
            result);
  if (!result.time.is_automatic() && time.has("safety")) {
    const Entry safety = time.get("safety");
    safety.number_above(0);
    time.forget("safety");
    if (safety.value().is_override)
      result.warnings.push_back(safety.origin() + ": has no effect, as the step is not automatic");
  }
  if (!result.time.follows_error)
    return drop_unused(time, "tolerance", "the step does not follow its error", result);
  time.get("tolerance", step_error_tolerance).number_above(0);
  result.time.tolerance = read_tolerance(time, step_error_tolerance);
}

}  // namespace

void read_time(Reader& reader) {
  Section& section = reader.open("time", time_keys());
  Case& result = reader.result;
  read_method(section, result);
  read_space_fluxes(reader);
  const bool is_steady = result.time.method.is_steady;
  is_steady ? read_steady(reader, section) : read_unsteady(reader, section);
  if (is_steady || section.has("max_steps"))
    result.time.max_steps = section.get("max_steps", steady_steps).integer(0, INT_MAX);
  if (const auto limit = section.find("wall_limit"))
    result.time.wall_limit = limit->number_above(0);
  if (result.limiter.mode == LimiterMode::low_order) use_low_order_only(result);
}

}  // namespace corral
